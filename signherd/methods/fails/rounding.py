"""Makes a counterexample easier to read: whole numbers, small ones, and as many ±1 as will do."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from fractions import Fraction

from signherd.linear.exact import failure
from signherd.methods.fails.newton.search import rational
from signherd.model.finding import Finding
from signherd.model.numbers import Exact, sign, simplest
from signherd.model.problem import Problem

_WORK = 100_000
"""Each exact check uses up as much of this as the network has edges."""
_UGLY = 100
"""With a numerator or denominator above this, another search is worth its time."""


def rounder(problem: Problem, fails: Finding | None, seed: int) -> Iterator[Finding]:
    """Ever simpler counterexamples, from a rational one or else from the given weights."""
    method = fails.method if fails else "given-weights"
    weights = fails.rationals if fails else problem.given
    for found in _descend(problem, weights, method):
        weights = found.rationals
        yield found
    if problem.is_pattern and max(map(_height, weights), default=0) > _UGLY:
        other = rational(problem, seed, 0) or rational(problem, seed, 1)
        if other:
            *_, other = other, *_descend(problem, other.rationals, other.method)
            if _ugliness(other.rationals) < _ugliness(weights):
                yield other


def _height(weight: Exact) -> int:
    return max(abs(weight.numerator), weight.denominator)


def _ugliness(weights: Sequence[Exact]) -> float:
    """About the digits needed to write them, with a surcharge on fractions."""
    digits = sum(math.log(abs(w.numerator) * w.denominator**2 or 1) for w in weights)
    return digits + 2 * sum(w.denominator > 1 for w in weights)


def _descend(problem: Problem, weights: list[Exact], method: str) -> Iterator[Finding]:
    checks = _WORK // max(len(weights), 100)
    tried = {tuple(weights)}
    while True:
        current = _ugliness(weights)
        for trial in _moves(weights):
            if tuple(trial) in tried or _ugliness(trial) >= current:
                continue
            tried.add(tuple(trial))
            if len(tried) > checks:
                return
            allowed = all(w in limits for w, limits in zip(trial, problem.ranges, strict=True))
            if allowed and (found := failure(problem, trial, method)):
                weights = trial
                yield found
                break
        else:
            return


def _moves(weights: list[Exact]) -> Iterator[list[Exact]]:
    """Bold changes first: all to ±1, a common factor, then equal weights together, then each."""
    yield [sign(w) for w in weights]
    sizes = sorted({w * sign(w) for w in weights} - {0, 1}, key=_height, reverse=True)
    whole = Fraction(
        math.lcm(*(w.denominator for w in sizes)), math.gcd(*(w.numerator for w in sizes)) or 1
    )
    for factor in whole, Fraction(whole.numerator), *(Fraction(1, s) for s in sizes[-20:]):
        yield [simplest(w * factor) for w in weights]
        # Weights of ±1 are mostly ones that do not matter.
        yield [w if abs(w) == 1 else simplest(w * factor) for w in weights]
    singles = [[k] for k, w in enumerate(weights) if abs(w) not in (0, 1)]
    groups = [[k for k, w in enumerate(weights) if abs(w) == size] for size in sizes]
    for group in groups + singles:
        size = abs(Fraction(weights[group[0]]))
        for new in 1, 2, max(1, round(size)), size.limit_denominator(10) or 1:
            changed = dict.fromkeys(group, simplest(new))
            yield [sign(w) * changed[k] if k in changed else w for k, w in enumerate(weights)]
