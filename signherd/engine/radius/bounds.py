"""The two sides of a radius: counterexamples of small drift, and proofs for large drift."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction

from signherd.engine.knowledge import Knowledge
from signherd.engine.portfolio import quick
from signherd.engine.radius.bracket import Bound, between, last_digit
from signherd.linear.exact import failure
from signherd.methods.always.boxes.bisection import prove
from signherd.methods.fails.subspace.nearest import nearest
from signherd.methods.fails.subspace.search import restored
from signherd.model.certificates import Irrational
from signherd.model.finding import Finding
from signherd.model.numbers import Exact, simplest
from signherd.model.problem import Problem

_CLOSE = Fraction(995, 1000)
_SMALLEST = Fraction(1, 10**12)
_WIDEST = 1000
"""The largest drift tried. Past 100% it only matters beside edges that have stated bounds."""


def extremes(problem: Problem, seed: int) -> list[Bound]:
    """The given weights, then every weighting, by the quick methods."""
    if given := failure(problem, problem.given, "given-weights"):
        return [(0, given)]
    return implied(problem, quick(problem, seed, some=False))


def implied(problem: Problem, known: Knowledge) -> list[Bound]:
    if known.always:
        return [(problem.tolerance, known.always)]
    return [_least(replace(problem, tolerance=None), known.fails)] if known.fails else []


def _is_scalable(problem: Problem) -> bool:
    return all(limits.is_cone for _, limits in problem.network.ranges)


def _ratios(problem: Problem, weights: Sequence[object]) -> list[Fraction]:
    """Each drifting weight over its given value. An irrational one is bracketed."""
    stated, ratios = dict(problem.network.ranges), []
    for k, (weight, given) in enumerate(zip(weights, problem.given, strict=True)):
        if k not in stated and isinstance(weight, Irrational):
            ratios += [Fraction(weight.approx * x) / given for x in (1 - 1e-6, 1 + 1e-6)]
        elif k not in stated and weight and isinstance(weight, int | Fraction):
            ratios.append(Fraction(weight) / given)
    return ratios or [Fraction(1)]


def _drift(problem: Problem, finding: Finding) -> Exact:
    """The largest drift of a weight, rounded up if it is not a simple fraction."""
    exact = max(abs(ratio - 1) for ratio in _ratios(problem, finding.weights))
    if exact.denominator <= 10**4:
        return simplest(exact)
    unit = last_digit(exact, 5)
    return simplest(math.ceil(exact / unit) * unit)


def _least(problem: Problem, fails: Finding) -> Bound:
    """A counterexample's drift, after scaling all weights alike where the ranges allow that."""
    weights = fails.rationals
    if not fails.irrational and _is_scalable(problem):
        ratios = _ratios(problem, weights)
        scale = 2 / (min(ratios) + max(ratios))
        if abs(scale - 1) > Fraction(1, 1000):
            fails = failure(problem, [simplest(w * scale) for w in weights], fails.method) or fails
    fails = restored(problem, fails)
    return _drift(problem, fails), fails


def counterexamples(
    problem: Problem, safe: Exact | None, fails: Exact | None, seed: int, effort: int
) -> Iterator[Bound]:
    """Counterexamples with their drifts, each less than the last and than `fails`."""
    widest = replace(problem, tolerance=fails or (1 if _is_scalable(problem) else _WIDEST))
    return (_least(problem, finding) for finding in nearest(widest, seed, effort))


def proofs(
    problem: Problem, safe: Exact | None, fails: Exact | None, seed: int, effort: int
) -> Iterator[Bound]:
    """Proofs of "always" with their tolerances, each larger than the last and than `safe`."""
    if safe is None:
        if not (proof := prove(replace(problem, tolerance=0), seed, effort)):
            return
        safe = 0
        yield safe, proof
    ceiling = high = fails or (1 if _is_scalable(problem) else _WIDEST)
    # Failing costs the most. So after the first round, try just below the ceiling, then ask
    # whether this effort gains anything at all, and only then bisect.
    hopes = [between(high * _CLOSE**2, high)] if fails else []
    hopes += [between(safe, safe * Fraction(106, 100))] if effort and safe else []
    while safe < high * _CLOSE and high > _SMALLEST:
        if high < ceiling * _CLOSE**2 and safe > high * Fraction(96, 100) and effort:
            return
        hopes = [hope for hope in hopes if safe < hope < high]
        tolerance = hopes.pop(0) if hopes else between(safe, high)
        if proof := prove(replace(problem, tolerance=tolerance), seed, effort):
            safe = tolerance
            yield safe, proof
        else:
            high = tolerance
