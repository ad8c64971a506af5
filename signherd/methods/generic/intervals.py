"""Balancing within ranges: the condition of Oettli and Prager is linear in a vector y ≥ 0.

A source can balance y if its least weights give a sum below zero and its greatest a sum above.
Floats only propose y. The weights are then exact.
"""

from __future__ import annotations

import random
from fractions import Fraction
from typing import Any

from signherd.lazy import np, scipy
from signherd.model.numbers import Exact, simplest
from signherd.model.problem import Problem

_FAR = 1000
"""An open end of a range stands this many times beyond the column's other numbers."""
_SCALE = 100


def _ends(problem: Problem, column: dict[int, int]) -> dict[int, tuple[Exact, Exact]]:
    """Allowed weights at, or close to, both ends of each range."""
    limits = {k: problem.ranges[k] for k in column}
    sizes = [max(end, -end) for r in limits.values() for end in (r.low, r.high) if end] or [1]
    least, most = Fraction(min(sizes), _FAR), max(sizes) * _FAR
    return {
        k: (
            -most if r.low is None else r.low or least,
            most if r.high is None else r.high or -least,
        )
        for k, r in limits.items()
    }


def interior(problem: Problem, nodes: set[int], columns: list[dict[int, int]]) -> dict[int, int]:
    """A vector on as many of the nodes as possible, that each source can balance with room."""
    place = {v: i for i, v in enumerate(sorted(nodes))}
    sums = scipy.sparse.lil_array((2 * len(columns), len(place)))
    for j, column in enumerate(columns):
        ends = _ends(problem, column)
        for side, sign in (0, 1), (1, -1):
            unit = max(max(pair[side], -pair[side]) for pair in ends.values())
            for k, v in column.items():
                sums[2 * j + side, place[v]] = float(Fraction(sign * ends[k][side], unit))
    # The solutions form a cone, so each inequality that can be strict gets a slack of 1.
    rows = scipy.sparse.vstack([sums, -scipy.sparse.identity(len(place))])
    slacks = rows.shape[0]
    padded: Any = scipy.sparse.hstack([rows, scipy.sparse.identity(slacks)])
    answer = scipy.optimize.linprog(
        np.append(np.zeros(len(place)), -np.ones(slacks)),
        A_ub=padded,
        b_ub=np.zeros(slacks),
        bounds=[(0, None)] * len(place) + [(0, 1)] * slacks,
    )
    if answer.x is None:
        return {}
    return {v: round(_SCALE * answer.x[i]) for v, i in place.items() if answer.x[i] > 0.5}


def balanced(
    problem: Problem, column: dict[int, int], y: dict[int, int], rng: random.Random, spread: int
) -> dict[int, Exact]:
    """Go from random weights towards one end of all the ranges, until Σ weight × y is zero."""
    ends = _ends(problem, column)
    start = {
        k: low + (high - low) * Fraction(rng.randint(1, spread), spread + 1)
        for k, (low, high) in ends.items()
    }
    total = sum(start[k] * y[v] for k, v in column.items())
    goal = {k: pair[total < 0] for k, pair in ends.items()}
    gap = total - sum(goal[k] * y[v] for k, v in column.items())
    share = Fraction(total, gap) if gap else 0
    return {k: simplest(start[k] + share * (goal[k] - start[k])) for k in column}
