"""The states that a few steps end at, from any start: a positive one, or an obstruction.

They include every reachable state. In most sparse networks only modes at zero are hidden, and
these die out within a few steps, so the two sets are equal. That avoids the hidden subspace, whose
basis can have thousands of digits an entry. Floats propose here, and whole numbers confirm.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from fractions import Fraction
from typing import Any, NamedTuple, TypeAlias

from signherd.algebra.pair import Pair, Vector, combine, integral
from signherd.algebra.unrolling import final_state
from signherd.lazy import np, scipy
from signherd.linear.simplex import positive_solution
from signherd.linear.tableau import Tableau, TooMuchWork

Floats: TypeAlias = "np.typing.NDArray[np.float64]"

MAX_NODES = 6000
"""The normal equations are dense."""
_RIDGES = (1e-2, 1e-5, 1e-8, 1e-11, 1e-13)
_NEWTON_STEPS = 12
_ALLOWANCE = 1_000_000


class Trajectory(NamedTuple):
    start: Vector
    steps: list[Vector]
    end: Vector


def search(pair: Pair, targets: Sequence[int], depth: int) -> Trajectory | Vector | None:
    """A trajectory of `depth` steps that ends positive, an obstruction, or None."""
    matrix, units = _unrolled(pair, targets, depth)
    matrix, factors = _balanced(matrix)
    tried: set[tuple[int, ...]] = set()
    for prices, ends in _descent((matrix @ matrix.T).toarray()):
        if ends.min() > 0:
            found = _exact(pair, matrix.T @ prices * factors, units)
            if all(found.end.get(v, 0) > 0 for v in targets):
                return found
        # As the ridge vanishes, the shortfall 1 − ends becomes an obstruction if there is one.
        for level in 0.5, 0.999:
            suspects = tuple(targets[i] for i in np.flatnonzero(ends < level).tolist())
            if suspects not in tried and (conflict := _obstruction(pair, suspects, depth)):
                return conflict
            tried.add(suspects)
    return None


def _unrolled(pair: Pair, targets: Sequence[int], depth: int) -> tuple[Any, list[int]]:
    """The targets' rows of [Aᵏ, Aᵏ⁻¹B, ..., B], and the power of 2 that divides each column."""
    place = {v: i for i, v in enumerate(pair.columns)}

    def bits(*columns: Vector) -> int:
        return max((w.bit_length() for column in columns for w in column.values()), default=0)

    def floats(columns: list[Vector], shifts: list[int]) -> Any:
        rows = [place[v] for column in columns for v in column]
        values = [w / 2**k for c, k in zip(columns, shifts, strict=True) for w in c.values()]
        starts = np.cumsum([0, *map(len, columns)])
        return scipy.sparse.csc_array((values, rows, starts), shape=(pair.size, len(columns)))

    rate, gains = bits(*pair.columns.values()), [bits(column) for column in pair.inputs]
    a, b = floats(list(pair.columns.values()), [rate] * pair.size), floats(pair.inputs, gains)
    matrix: Any = scipy.sparse.eye_array(pair.size, format="csr")
    units = [0] * pair.size
    for _ in range(depth):
        matrix = scipy.sparse.hstack([a @ matrix, b], format="csr")
        units = [unit + rate for unit in units] + gains
    return matrix[[place[v] for v in targets]], units


def _balanced(matrix: Any) -> tuple[Any, Floats]:
    """Rows and columns scaled to similar lengths, and the factor of each column."""

    def scales(axis: int) -> Floats:
        squares = (matrix * matrix).sum(axis=axis)
        return np.asarray(np.where(squares > 1e-200, squares, 1) ** -0.25)

    factors = np.ones(matrix.shape[1])
    for _ in range(8):
        matrix = scipy.sparse.diags_array(scales(1)) @ matrix
        factors *= (step := scales(0))
        matrix = matrix @ scipy.sparse.diags_array(step)
    return matrix, factors


def _descent(gram: Floats) -> Iterator[tuple[Floats, Floats]]:
    """Newton's method on ridge·|z|² + |max(0, 1 − Mz)|², with z = Mᵀp and a shrinking ridge.

    Yields p and Mz for each ridge. HiGHS takes many times longer, as its factors fill in.
    """
    prices, ends = np.zeros(len(gram)), np.zeros(len(gram))
    shares = 2 ** -np.arange(0, 24, 0.25)[:, None]
    for ridge in _RIDGES:
        for _ in range(_NEWTON_STEPS):
            short = np.flatnonzero(ends < 1)
            block = gram[np.ix_(short, short)]
            block[np.diag_indices_from(block)] += ridge
            try:
                factor = scipy.linalg.cho_factor(block.T, overwrite_a=True, check_finite=False)
            except scipy.linalg.LinAlgError:
                return
            goal = np.zeros(len(gram))
            goal[short] = scipy.linalg.cho_solve(factor, np.ones(len(short)), check_finite=False)
            p, x = prices + shares * (goal - prices), ends + shares * (gram @ goal - ends)
            best = np.argmin((ridge * p * x + np.maximum(0, 1 - x) ** 2).sum(axis=1))
            prices, ends = p[best], x[best]
            if best == 0 or ends.min() > 1e-2:
                break
        yield prices, ends


def _exact(pair: Pair, values: Floats, units: list[int]) -> Trajectory:
    whole = integral({j: Fraction(x) / 2 ** units[j] for j, x in enumerate(values.tolist())})
    start = {v: whole[j] for j, v in enumerate(pair.columns) if j in whole}
    width = len(pair.inputs)
    steps = [
        {k: whole[first + k] for k in range(width) if first + k in whole}
        for first in range(pair.size, len(units), width)
    ]
    return Trajectory(start, steps, final_state(pair, start, steps))


def _obstruction(pair: Pair, suspects: Sequence[int], depth: int) -> Vector | None:
    """Some y ≥ 0 on these nodes with yᵀ[Aᵏ, Aᵏ⁻¹B, ..., B] = 0, if one is quickly found."""
    columns: dict[tuple[int, int], Vector] = {}
    for v in suspects:
        row = {v: 1}
        for step in range(depth):
            for k, x in combine(pair.input_rows, row).items():
                columns.setdefault((step, k), {})[v] = x
            row = combine(pair.rows, row)
        for u, x in row.items():
            columns.setdefault((depth, u), {})[v] = x
    with suppress(TooMuchWork):
        tableau = Tableau(_ALLOWANCE)
        for column in sorted(columns.values(), key=len):
            tableau.add(column)
        return positive_solution(tableau.complement(suspects), suspects, _ALLOWANCE).conflict
    return None
