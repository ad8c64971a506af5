"""Rounds of growing effort close a bracket from both sides at once.

Counterexamples lower `fails`, and proofs raise `safe`. A side retires when its rounds stop helping.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import partial

from signherd.engine.portfolio import Knowledge, decide, quick
from signherd.engine.radius.bounds import Bound, between, counterexamples, least, proofs
from signherd.linear.exact import evaluate
from signherd.model.finding import Claim, Finding
from signherd.model.numbers import Exact
from signherd.model.problem import Problem
from signherd.runtime import Budget, Ended, LimitReached, call, report, stream

_ROUNDS = 5
_PATIENCE = 2
"""Rounds without progress after which a side retires."""
_SOLVER_EDGES, _SOLVER_SECONDS = 8, 3.0


@dataclass(frozen=True)
class Bracket:
    safe: Exact | None = None
    fails: Exact | None = None
    proof: Finding | None = None
    counterexample: Finding | None = None
    limit: str | None = None
    """The first limit that cut a search short."""

    @property
    def is_unbounded(self) -> bool:
        return self.proof is not None and self.safe is None

    @property
    def is_closed(self) -> bool:
        if self.fails is None:
            return self.is_unbounded
        return (self.safe or 0) >= self.fails * Fraction(99, 100)

    def plus(self, bound: Bound) -> Bracket:
        new, finding = bound
        if finding.claim is Claim.ALWAYS:
            better = new is None or self.safe is None or new > self.safe
            return replace(self, safe=new, proof=finding) if better else self
        better = self.fails is None or (new is not None and new < self.fails)
        return replace(self, fails=new, counterexample=finding) if better else self


_Side = Callable[[Problem, Exact | None, Exact | None, int, int], Iterator[Bound]]


def close(problem: Problem, budget: Budget) -> Bracket:
    bracket = _run(problem, budget, Bracket(), [_extremes], 0)
    idle: dict[_Side, int] = {counterexamples: 0, proofs: 0}
    for effort in range(_ROUNDS):
        sides = [side for side, rounds in idle.items() if rounds < _PATIENCE]
        if bracket.is_closed or not sides:
            break
        before, bracket = bracket, _run(problem, budget, bracket, sides, effort)
        if effort == 0 and bracket.fails is None:
            bracket = _ask(problem, budget.within(budget.remaining / 2), bracket, None)
        lowered = _gained(bracket.fails, before.fails)
        idle[counterexamples] = 0 if lowered else idle[counterexamples] + 1
        idle[proofs] = 0 if _gained(before.safe, bracket.safe) else idle[proofs] + 1
    if len(problem.network.links) <= _SOLVER_EDGES:
        bracket = _bisect_with_solver(problem, budget, bracket)
    return bracket


def _gained(smaller: Exact | None, larger: Exact | None) -> bool:
    if smaller is None or larger is None:
        return smaller != larger
    return smaller < larger * Fraction(99, 100)


def _run(
    problem: Problem, budget: Budget, bracket: Bracket, sides: list[_Side], effort: int
) -> Bracket:
    jobs = [
        partial(side, problem, bracket.safe, bracket.fails, budget.seed, effort) for side in sides
    ]
    for _, event in stream(budget, *jobs):
        if isinstance(event, Ended):
            bracket = replace(bracket, limit=bracket.limit or event.reason)
        else:
            bracket = bracket.plus(event)
            ends = ("?" if x is None else f"{float(x):.3%}" for x in (bracket.safe, bracket.fails))
            report("safe up to {}, fails at {}".format(*ends))
    return bracket


def _bounds(problem: Problem, known: Knowledge, tolerance: Exact | None) -> list[Bound]:
    if known.always:
        return [(tolerance, known.always)]
    return [least(problem, known.fails)] if known.fails else []


def _extremes(
    problem: Problem, safe: object, fails: object, seed: int, effort: int
) -> Iterator[Bound]:
    """The given weights, then every weighting, by the quick methods."""
    given = evaluate(problem, problem.given, "given-weights")
    if given.claim is Claim.FAILS:
        yield (0, given)
    else:
        yield from _bounds(problem, quick(problem, seed, some=False), None)


def _ask(problem: Problem, budget: Budget, bracket: Bracket, tolerance: Exact | None) -> Bracket:
    """Put one tolerance, or none, to every method there is."""
    known = decide(replace(problem, tolerance=tolerance), budget, some=False)
    try:
        bounds = call(budget.shifted(0.2), _bounds, problem, known, tolerance)
    except LimitReached as limit:
        return replace(bracket, limit=bracket.limit or str(limit))
    return bracket.plus(bounds[0]) if bounds else bracket


def _bisect_with_solver(problem: Problem, budget: Budget, bracket: Bracket) -> Bracket:
    """Z3 can close what is left on a small network, though its proofs cannot be checked."""
    while bracket.fails is not None and not bracket.is_closed and budget.remaining:
        middle = between(bracket.safe or 0, bracket.fails)
        before, bracket = bracket, _ask(problem, budget.within(_SOLVER_SECONDS), bracket, middle)
        if bracket == before:
            break
    return bracket
