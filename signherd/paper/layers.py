"""The conditions on the layer blocks Φₖ: the rows of AᵏB for the followers at distance k."""

from __future__ import annotations

from signherd.paper.outcome import Outcome, Unmet, fails, holds, statement
from signherd.paper.pair import Pair, uncovered


def zero_rows(pair: Pair) -> set[int]:
    """The followers whose shortest walks cancel. Assumption 1 does not rule them out."""
    return {v for layer, block in pair.blocks for v in set(layer).difference(*block)}


def short_layer(pair: Pair) -> set[int]:
    """The nodes that unisigned columns miss, in the first layer where they miss two or more."""
    missed = (uncovered(block, layer) for layer, block in pair.blocks if len(layer) > 1)
    return next((left for left in missed if len(left) > 1), set())


def _require_hypotheses(pair: Pair) -> None:
    if pair.leaders and (zero := zero_rows(pair)):
        raise Unmet(
            f"a layer block has a zero row: the shortest walks to {pair.spell(zero)} cancel"
        )


@statement
def layer_count(network: object, leaders: object) -> Outcome:
    """Herdable if the unisigned columns of each Φₖ cover all of its rows but at most one.

    The first layer-block condition (`pippo`). Every follower must be reachable, and no Φₖ may
    have a zero row. The paper takes the second for granted, so it is tested here.

    >>> from signherd import Network
    >>> arcs = [(1, 2, 1), (1, 3, 1), (2, 4, 1), (3, 4, -1)]
    >>> layer_count(Network.from_edges(arcs), [1]).reason
    'a layer block has a zero row: the shortest walks to 4 cancel'
    """
    pair = Pair.of(network, leaders)
    _require_hypotheses(pair)
    if left := short_layer(pair):
        return fails(f"the unisigned columns of one layer block miss {pair.spell(left)}")
    return holds("unisigned columns miss at most one node of each layer")


@statement
def layer_cover(network: object, leaders: object) -> Outcome:
    """Herdable if each Φₖ is covered in two stages, as `two_stage_cover` covers R.

    The second layer-block condition (`prop`), with the hypotheses of `layer_count`.

    >>> from signherd import Network
    >>> arcs = [("a", "x", 1), ("b", "x", -1), ("b", "y", 1), ("b", "z", 1)]
    >>> layer_cover(Network.from_edges(arcs), ["a", "b"]).herdable
    True
    """
    pair = Pair.of(network, leaders)
    _require_hypotheses(pair)
    for k, (layer, block) in enumerate(pair.blocks):
        if left := uncovered(block, uncovered(block, layer)):
            return fails(f"two stages of unisigned columns miss {pair.spell(left)} in layer {k}")
    return holds("two stages of unisigned columns cover each layer")
