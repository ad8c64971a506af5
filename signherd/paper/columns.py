"""The conditions on the signs in the controllability matrix R, for any pair (A, B)."""

from __future__ import annotations

from signherd.paper.outcome import Outcome, Unmet, fails, holds, statement
from signherd.paper.pair import Pair, uncovered


def _outside_unisigned(pair: Pair) -> set[int]:
    if zero := set(range(pair.size)).difference(*pair.columns):
        raise Unmet(f"R has a zero row for {pair.spell(zero)}")
    return uncovered(pair.columns, range(pair.size))


@statement
def unisigned_columns(
    network: object, leaders: object = None, *, input_matrix: object = None
) -> Outcome:
    """Herdable if R has no zero row, and its unisigned columns cover all rows but at most one.

    The first lemma (`lemmaA`). A unisigned vector is nonzero, and has no two entries of
    opposite signs.

    >>> unisigned_columns([[0, 0, 0], [1, 0, 0], [-1, 1, 0]], [0]).herdable
    True
    """
    pair = Pair.of(network, leaders, input_matrix)
    left = _outside_unisigned(pair)
    if len(left) > 1:
        return fails(f"the unisigned columns of R miss {pair.spell(left)}")
    but = f" but {pair.spell(left)}" if left else ""
    return holds(f"the unisigned columns of R cover every node{but}")


@statement
def two_stage_cover(
    network: object, leaders: object = None, *, input_matrix: object = None
) -> Outcome:
    """Herdable if the rows that R's unisigned columns miss are covered by columns unisigned there.

    The third lemma (`lemmaC`). R must have no zero row.

    >>> A = [[0, 0, 0], [0, 0, 0], [0, 0, 0]]
    >>> two_stage_cover(A, input_matrix=[[1, -1], [0, 1], [0, 1]]).herdable
    True
    """
    pair = Pair.of(network, leaders, input_matrix)
    if left := uncovered(pair.columns, _outside_unisigned(pair)):
        return fails(f"two stages of unisigned columns miss {pair.spell(left)}")
    return holds("two stages of unisigned columns cover every node")


@statement
def greedy_peeling(
    network: object, leaders: object = None, *, input_matrix: object = None
) -> Outcome:
    """Herdable if erasing the rows of a unisigned column of R, again and again, erases them all.

    Algorithm 1. A unisigned column stays unisigned or zero as rows go, so the order is immaterial.

    >>> B = [[1, -1, 0], [0, 1, -1], [0, 0, 1]]
    >>> greedy_peeling([[0] * 3] * 3, input_matrix=B).herdable
    True
    """
    pair = Pair.of(network, leaders, input_matrix)
    live = set(range(pair.size))
    while live:
        left = uncovered(pair.columns, live)
        if left == live:
            return fails(f"no column of R is unisigned on {pair.spell(live)}")
        live = left
    return holds("peeling unisigned columns of R erases every row")
