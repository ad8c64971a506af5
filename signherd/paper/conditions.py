"""Every condition of the paper, by name. A new one needs only a row here."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from types import MappingProxyType

from signherd.paper import columns, corollaries, diagonal, layers, positive, selection, trees
from signherd.paper.outcome import Outcome
from signherd.paper.pair import Pair

_ROWS: tuple[tuple[Callable[[object, object], Outcome], str], ...] = (
    (positive.positive_vector, "the image of R has a strictly positive vector"),
    (columns.unisigned_columns, "unisigned columns of R cover all nodes but at most one"),
    (positive.block_triangular, "each layer block spans a strictly positive vector"),
    (columns.two_stage_cover, "two stages of unisigned columns of R cover all nodes"),
    (columns.greedy_peeling, "Algorithm 1 erases every row of R"),
    (layers.layer_count, "unisigned columns miss at most one row of each layer block"),
    (layers.layer_cover, "two stages of unisigned columns cover each layer block"),
    (positive.block_reduction, "the followers' pair (A22, A21) is herdable"),
    (corollaries.structural_balance, "strongly connected and balanced, with one class leading"),
    (corollaries.one_step_cover, "leaders reach all followers in one step, with one sign each"),
    (trees.unisigned_layers, "a tree whose edges into each layer share a sign"),
    (trees.star, "a star whose edges share a sign"),
    (trees.depth_two, "a tree of depth at most two that is herdable at its weights"),
    (trees.depth_two_signs, "a tree of depth at most two that is herdable at all weights"),
    (selection.leader_selection, "Algorithm 2, as intended, selects a leader"),
    (selection.leader_selection_as_printed, "Algorithm 2, as printed, selects a leader"),
    (diagonal.diagonal_pair, "a diagonal pair whose equal modes have inputs of one sign"),
)

CONDITIONS: Mapping[str, Callable[[object, object], Outcome]] = MappingProxyType(
    {test.__name__.replace("_", "-"): test for test, _ in _ROWS}
)
"""In the paper's order."""
SUMMARIES = dict(zip(CONDITIONS, (summary for _, summary in _ROWS), strict=True))

_NEED_ALL_OF_R = ("unisigned-columns", "two-stage-cover", "greedy-peeling")
_SLOW = ("block-triangular", "positive-vector", "block-reduction", *_NEED_ALL_OF_R)


def evaluate_all(
    network: object, leaders: object = None, *, input_matrix: object = None
) -> dict[str, Outcome]:
    """Test every condition, in the paper's order. They share one controllability matrix.

    >>> from signherd import Network
    >>> tree = Network.from_edges([(0, 1, 1), (0, 2, -1), (2, 3, 1)], directed=False)
    >>> [name for name, outcome in evaluate_all(tree, [0]).items() if outcome.every]
    ['depth-two-signs']
    """
    pair = Pair.of(network, leaders, input_matrix)
    return {name: test(pair, None) for name, test in CONDITIONS.items()}


def cheapest_first(network: object, leaders: object) -> Iterator[tuple[str, Outcome]]:
    """The items of `evaluate_all` one by one, so that a deadline loses only the costly ones."""
    pair = Pair.of(network, leaders)
    for name in *(name for name in CONDITIONS if name not in _SLOW), *_SLOW:
        yield name, CONDITIONS[name](pair, None)
