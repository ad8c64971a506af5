"""The three propositions on undirected trees with one leader (Assumption 2)."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable

from signherd.model.numbers import Exact
from signherd.paper.outcome import Outcome, Status, Unmet, fails, holds, refutes, statement
from signherd.paper.pair import Column, Pair, one_sign


def _alike_below(pair: Pair, nodes: Iterable[int]) -> bool:
    return one_sign([w for u in nodes for w in pair.below[u].values()])


def _leader_edges(pair: Pair, deepest: int) -> Column:
    edges = pair.below[min(pair.leaders)]
    if (depth := len(pair.layers) - 1) > deepest:
        raise Unmet(f"the tree has depth {depth}, more than {deepest}")
    return edges


@statement
def unisigned_layers(network: object, leaders: object) -> Outcome:
    """A tree is always herdable if the edges from each layer to the next share a sign.

    The first proposition on trees (`p1`). It is sufficient, and far from necessary.

    >>> from signherd import Network
    >>> tree = Network.from_edges([(0, 1, 1), (0, 2, -1), (2, 3, 1)], directed=False)
    >>> unisigned_layers(tree, [1]).every, unisigned_layers(tree, [0]).reason
    (True, 'the edges into layer 1 (1, 2) have both signs')
    """
    pair = Pair.of(network, leaders)
    _leader_edges(pair, pair.size)
    for k, layer in enumerate(pair.layers, start=1):
        if not _alike_below(pair, layer):
            return fails(f"the edges into layer {k} ({pair.spell(pair.layers[k])}) have both signs")
    return holds("the edges into each layer share a sign", every=pair.signs_certain)


@statement
def star(network: object, leaders: object) -> Outcome:
    """A star led from its centre is herdable exactly when its edges share a sign.

    The second proposition on trees (`p2`). The magnitudes play no part.

    >>> from signherd import Network
    >>> star(Network.from_edges([(0, 1, 1), (0, 2, -3)], directed=False), [0]).some
    False
    """
    pair = Pair.of(network, leaders)
    if one_sign(_leader_edges(pair, 1).values()):
        return holds("the edges of the star share a sign", every=pair.signs_certain)
    return refutes("the edges of the star have both signs", every=pair.signs_certain)


def _clash(pair: Pair, edges: Column, groups: Iterable[list[int]]) -> str | None:
    """The first group of the leader's neighbours whose edges up, or down, have both signs."""
    for group in groups:
        if not one_sign([edges[v] for v in group]):
            return f"the leader's edges to {pair.spell(group)} have both signs"
        if not _alike_below(pair, group):
            return f"the edges below {pair.spell(group)} have both signs"
    return None


@statement
def depth_two(network: object, leaders: object) -> Outcome:
    """Decide a tree of depth at most two, at the given weights.

    The third proposition on trees (`p3`). Group the leader's neighbours by the sum of the squared
    weights below them. The tree is herdable exactly when, in each group, the edges from the leader
    share a sign and so do the edges below.

    >>> from signherd import Network
    >>> def tree(w):
    ...     edges = [("L", "a", 1), ("L", "b", -1), ("a", "c", 1), ("b", "d", w)]
    ...     return Network.from_edges(edges, directed=False)
    >>> depth_two(tree(2), ["L"]).herdable, depth_two(tree(1), ["L"]).herdable
    (True, False)
    """
    pair = Pair.of(network, leaders)
    edges = _leader_edges(pair, 2)
    groups: dict[Exact, list[int]] = defaultdict(list)
    for v in edges:
        groups[sum(w * w for w in pair.below[v].values())].append(v)
    if clash := _clash(pair, edges, groups.values()):
        return refutes(f"among branches with equal sums of squares, {clash}")
    return holds("branches with equal sums of squares agree in sign")


@statement
def depth_two_signs(network: object, leaders: object) -> Outcome:
    """Decide a tree of depth at most two, for every weighting.

    This is `depth_two` (`p3`) with the weights left free. The leaves next to the leader always
    form one group. The other neighbours can be put all in one group, which decides `every`, or
    each in its own, which decides `some`.

    >>> from signherd import Network
    >>> edges = [("L", "a", 1), ("L", "b", -1), ("a", "c", 1), ("b", "d", 2)]
    >>> outcome = depth_two_signs(Network.from_edges(edges, directed=False), ["L"])
    >>> outcome.every, outcome.some
    (False, True)
    """
    pair = Pair.of(network, leaders)
    edges = _leader_edges(pair, 2)
    if not pair.problem.is_pattern:
        raise Unmet("some weights have stated ranges, or may be zero")
    leaves = [v for v in edges if not pair.below[v]]
    inner = [v for v in edges if pair.below[v]]
    if clash := _clash(pair, edges, [leaves, *([v] for v in inner)]):
        return refutes(clash, every=True)
    if clash := _clash(pair, edges, [inner]):
        return Outcome(Status.FAILS, clash, every=False, some=True)
    return holds("branches that can have equal sums of squares agree in sign", every=True)
