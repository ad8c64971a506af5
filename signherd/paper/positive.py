"""The statements that ask whether a subspace holds a strictly positive vector.

They alone need a linear program, which `signherd.linear` solves exactly.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from signherd.formats.objects.matrices import matrix_columns
from signherd.lazy import load
from signherd.model.certificates import Obstruction
from signherd.model.errors import InputError
from signherd.model.network import Link
from signherd.model.numbers import Exact
from signherd.model.system import System
from signherd.paper.outcome import Outcome, Unmet, fails, holds, refutes, statement
from signherd.paper.pair import Column, Pair, one_sign


def _herdable(rows: Sequence[int], out: Sequence[Column], inputs: Iterable[Column]) -> bool:
    """Decide the pair that A and B leave on these rows. With no `out`, A is zero."""
    place = {v: i for i, v in enumerate(rows)}
    arcs: list[Link] = [
        (place[u], place[v], w) for u in rows if out for v, w in out[u].items() if v in place
    ]
    columns = [{place[v]: x for v, x in column.items() if v in place} for column in inputs]
    if not any(columns):
        return not rows
    system = System(tuple(map(str, rows)), arcs, columns, range(len(rows)))
    return not isinstance(load("linear.exact:decide")(system), Obstruction)


def _spans_positive(columns: Sequence[Column], rows: Sequence[int]) -> bool:
    if len(columns) == 1:
        entries = [columns[0].get(v, 0) for v in rows]
        return all(entries) and one_sign(entries)
    return _herdable(rows, (), columns)


@statement
def positive_vector(
    network: object, leaders: object = None, *, input_matrix: object = None
) -> Outcome:
    """Herdable exactly when the image of R = [B, AB, ..., Aⁿ⁻¹B] has a strictly positive vector.

    The paper's first proposition, after Ruf, Egerstedt and Shamma.

    >>> positive_vector([[1, 0], [0, 2]], input_matrix=[1, -1]).herdable
    True
    >>> positive_vector([[1, 0], [0, 1]], input_matrix=[1, -1]).herdable
    False
    """
    pair = Pair.of(network, leaders, input_matrix)
    if _herdable(range(pair.size), pair.out, pair.inputs):
        return holds("the image of R has a strictly positive vector")
    return refutes("the image of R has no strictly positive vector")


@statement
def block_triangular(
    network: object, leaders: object = None, *, input_matrix: object = None
) -> Outcome:
    """Herdable if the image of each layer block Φₖ has a strictly positive vector.

    This is the block triangular lemma (`lemmaB`), applied layer by layer as the paper's proofs
    do. `block_triangular_split` is the lemma for one split of any matrix.

    >>> block_triangular([[0, 0, 0], [-1, 0, 0], [-2, 0, 0]], [0]).herdable
    True
    """
    pair = Pair.of(network, leaders, input_matrix)
    for k, (layer, block) in enumerate(pair.blocks):
        if not _spans_positive(block, layer):
            return fails(f"the block of layer {k} ({pair.spell(layer)}) spans no positive vector")
    return holds("the block of each layer spans a positive vector")


@statement
def block_triangular_split(matrix: object, rows: Iterable[int], columns: Iterable[int]) -> Outcome:
    """Im Φ has a strictly positive vector if Φ₂₁ = 0, and Im Φ₁₁ and Im Φ₂₂ each have one.

    The block triangular lemma (`lemmaB`). `rows` and `columns` are the positions of Φ₁₁, counted
    from 0. In the outcome, `herdable` says that Im Φ has such a vector.

    >>> block_triangular_split([[1, -9], [0, 2], [0, 3]], rows=[0], columns=[0]).herdable
    True
    >>> block_triangular_split([[1, -9], [5, 2]], rows=[0], columns=[0]).reason
    'the lower left block is not zero'
    """
    height, whole = matrix_columns(matrix, "the matrix")
    top, left = _positions(rows, height, "rows"), _positions(columns, len(whole), "columns")
    if any(whole[j].keys() - top for j in left):
        raise Unmet("the lower left block is not zero")
    bottom, right = set(range(height)) - top, set(range(len(whole))) - left
    for name, down, across in ("upper left", top, left), ("lower right", bottom, right):
        if not _spans_positive([whole[j] for j in sorted(across)], sorted(down)):
            return fails(f"the {name} block spans no positive vector")
    return holds("both diagonal blocks span a positive vector")


def _positions(given: Iterable[int], limit: int, name: str) -> set[int]:
    listed = list(given) if isinstance(given, Iterable) else [None]
    if not all(position in range(limit) for position in listed):
        raise InputError(f"{name} must be a list of positions from 0 to {limit - 1}")
    return {int(position) for position in listed}


@statement
def block_reduction(network: object, leaders: object) -> Outcome:
    """Herdable exactly when the followers' pair (A₂₂, A₂₁) is, whatever enters the leaders.

    The block reduction (`ablocchi`). It holds when that pair meets the positive-vector
    criterion. `reduced_pair` gives the matrices.

    >>> block_reduction([[5, 7, -7], [1, 0, 0], [-1, 0, 0]], [0]).herdable
    False
    """
    pair = Pair.of(network, leaders)
    followers = [v for v in range(pair.size) if v not in pair.leaders]
    if _herdable(followers, pair.out, [pair.out[u] for u in sorted(pair.leaders)]):
        return holds("the followers' pair (A22, A21) is herdable")
    return refutes("the followers' pair (A22, A21) is not herdable")


def reduced_pair(network: object, leaders: object) -> tuple[list[list[Exact]], list[list[Exact]]]:
    """The matrices (A₂₂, A₂₁) of the block reduction (`ablocchi`), as lists of rows.

    Followers keep the network's order, and leaders the order given.

    >>> reduced_pair([[5, 7, -7], [1, 0, 0], [-1, 2, 0]], [0])
    ([[0, 0], [2, 0]], [[1], [-1]])
    """
    if leaders is None:
        raise InputError("name at least one leader")
    pair = Pair.of(network, leaders)
    pair.problem.network.require_weights()
    followers = [v for v in range(pair.size) if v not in pair.leaders]
    inner = [[pair.out[u].get(v, 0) for u in followers] for v in followers]
    return inner, [[pair.out[u].get(v, 0) for u in pair.problem.leaders] for v in followers]
