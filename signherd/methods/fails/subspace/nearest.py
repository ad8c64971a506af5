"""Failures of ever smaller drift: each is followed while the tolerance around it shrinks."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction

from signherd.lazy import np
from signherd.methods.fails.newton.root_isolation import significant
from signherd.methods.fails.subspace.attempts import Attempt, attempts
from signherd.methods.fails.subspace.equations import Array
from signherd.methods.fails.subspace.search import exactly
from signherd.model.finding import Finding
from signherd.model.numbers import Exact
from signherd.model.problem import Problem

_FINEST = 0.001
"""The smallest share by which a tolerance is cut."""
_SMALLEST = Fraction(1, 10**12)


def nearest(problem: Problem, seed: int, effort: int) -> Iterator[Finding]:
    """Failing weightings, each within less drift than the last and than the problem's tolerance."""
    best, rng = problem.tolerance, np.random.default_rng([seed, effort])
    assert best is not None
    for attempt in attempts(problem, rng, effort + 1, 6 + 2 * effort):
        for tolerance, point in _descent(attempt, best)[::-1][:3]:
            within = replace(problem, tolerance=tolerance)
            if tolerance < best and (found := exactly(within, attempt, point)):
                best = tolerance
                yield found
                break


def _descent(attempt: Attempt, best: Exact) -> list[tuple[Exact, Array]]:
    """Falling tolerances, each with a solution. It gives up once `best` is out of reach."""
    tolerance, cut = significant(best * Fraction(attempt.rng.uniform(1, 2)), 4), 0.3
    if (point := attempt.solve(tolerance)) is None:
        return []
    path = [(tolerance, point)]
    while cut > _FINEST and tolerance > _SMALLEST:
        lower = significant(tolerance * Fraction(1 - cut), 4)
        if (moved := attempt.solve(lower, point)) is not None:
            tolerance, point = lower, moved
            path.append((tolerance, point))
        elif lower * Fraction(1 - cut) > best:
            return []
        else:
            cut /= 2
    # The least drift of a small network is often a simple fraction.
    simple = Fraction(tolerance).limit_denominator(int(20 / min(tolerance, 1)))
    if 0.995 < simple / tolerance < 1 and (moved := attempt.solve(simple, point)) is not None:
        path.append((simple, moved))
    return path
