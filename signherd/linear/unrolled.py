"""The states that a few steps end at, from any start: a positive one, or an obstruction.

They include every reachable state. In most sparse networks only modes at zero are hidden, and
these die out within a few steps, so the two sets are equal. That avoids the hidden subspace, whose
basis can have thousands of digits an entry. Floats propose here, and whole numbers confirm.
"""

from __future__ import annotations

from contextlib import suppress
from fractions import Fraction
from typing import NamedTuple

from signherd.algebra.pair import Pair, Vector, combine, dot, integral
from signherd.algebra.unrolling import final_state
from signherd.lazy import np
from signherd.linear.descent import Floats, Unrolled, descent
from signherd.linear.simplex import positive_solution
from signherd.linear.tableau import Tableau, TooMuchWork

_SUSPECTS = 16, 128, 1024
"""An obstruction is sought among this many of the lowest readings."""
_ALLOWANCE = 1_000_000


class Trajectory(NamedTuple):
    start: Vector
    steps: list[Vector]
    end: Vector


def search(pair: Pair, readings: dict[int, Vector], depth: int) -> Trajectory | Vector | None:
    """A trajectory of `depth` steps that ends with every reading positive, or None.

    Or else an obstruction: a positive combination of readings that is zero at every end.
    """
    matrix, targets = Unrolled(pair, list(readings.values()), depth), list(readings)
    tried: set[frozenset[int]] = set()
    for values, ends in descent(matrix):
        if ends.min() > 0:
            found = _exact(pair, values * matrix.columns, matrix.units)
            if all(dot(reading, found.end) > 0 for reading in readings.values()):
                return found
        # In the limit, the shortfall 1 − ends is an obstruction if there is one.
        lowest = [targets[i] for i in np.argsort(ends)[: np.count_nonzero(ends < 0.999)].tolist()]
        counts = _SUSPECTS if len(lowest) <= _SUSPECTS[-1] else _SUSPECTS[:-1]
        for suspects in (frozenset(lowest[:count]) for count in counts):
            if suspects not in tried:
                tried.add(suspects)
                if conflict := _obstruction(pair, {v: readings[v] for v in suspects}, depth):
                    return conflict
    return None


def _exact(pair: Pair, values: Floats, units: list[int]) -> Trajectory:
    whole = integral({j: Fraction(x) / 2 ** units[j] for j, x in enumerate(values.tolist())})
    start = {v: whole[j] for j, v in enumerate(pair.columns) if j in whole}
    width = len(pair.inputs)
    steps = [
        {k: whole[first + k] for k in range(width) if first + k in whole}
        for first in range(pair.size, len(units), width)
    ]
    return Trajectory(start, steps, final_state(pair, start, steps))


def _obstruction(pair: Pair, suspects: dict[int, Vector], depth: int) -> Vector | None:
    """Some y ≥ 0 on these readings C with yᵀC[Aᵏ, Aᵏ⁻¹B, ..., B] = 0, if one is quickly found."""
    columns: dict[tuple[int, int], Vector] = {}
    for v, row in suspects.items():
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
