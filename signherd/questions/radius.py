"""How far may the weights drift before herding fails?

Rounds of growing effort close a bracket from both sides at once: counterexamples lower `fails`,
and proofs raise `safe`. A side retires when its rounds stop helping.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import partial

from signherd.engine import radius as drift
from signherd.engine.audit import seal, searching
from signherd.engine.portfolio import Knowledge, decide, quick
from signherd.formats.objects.problem import pose
from signherd.model.finding import Claim, Finding, Json
from signherd.model.numbers import Exact, to_text
from signherd.model.problem import Problem
from signherd.model.result import Evidence, Result, Verdict
from signherd.runtime import Budget, Ended, LimitReached, call, report, stream

_ROUNDS = 5
_PATIENCE = 2
"""Rounds without progress after which a side retires."""
_SOLVER_EDGES, _SOLVER_SECONDS = 8, 3.0


@dataclass(frozen=True)
class _Bound:
    drift: Exact | None
    """None is for a proof that covers every weighting."""
    finding: Finding


@dataclass(frozen=True)
class _Bracket:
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

    def plus(self, bound: _Bound) -> _Bracket:
        new, finding = bound.drift, bound.finding
        if finding.claim is Claim.ALWAYS:
            better = new is None or self.safe is None or new > self.safe
            return replace(self, safe=new, proof=finding) if better else self
        better = self.fails is None or (new is not None and new < self.fails)
        return replace(self, fails=new, counterexample=finding) if better else self


_Side = Callable[[Problem, _Bracket, int, int], Iterator[_Bound]]


def radius(
    network: object,
    leaders: object,
    *,
    targets: object = None,
    self_loops: str | None = None,
    timeout: float | None = 60,
    seed: int = 0,
    workers: int | None = None,
    memory: int | None = None,
) -> Result:
    """Find how far all the weights may drift at once, each relative to its own size.

    Every weighting within `safe` is herdable, and `counterexample`, within `fails`, is not. The
    verdict is `unbounded` when no drift makes it fail. An edge with a stated range keeps that.

    >>> from signherd import Network
    >>> edges = [("L", "a", 1), ("L", "b", -1), ("a", "c", 1), ("b", "d", 2)]
    >>> result = radius(Network.from_edges(edges, directed=False), ["L"])
    >>> result.verdict.value, result.fails
    ('bounded', '1/3')
    """
    budget = Budget.start(timeout, seed, workers, memory)
    problem, stated = pose(network, leaders, targets, None, self_loops)
    # The search can run to its deadline, and its last proof still has to be checked.
    search = searching(problem, budget).shifted(-min(budget.remaining / 10, 3))
    bracket = _close(problem, search)
    verdict = Verdict.UNKNOWN if bracket.fails is None else Verdict.BOUNDED
    evidence = Evidence.CHECKED if bracket.proof or bracket.counterexample else Evidence.NONE
    if bracket.proof and bracket.proof.certificate["kind"] == "solver":
        evidence = Evidence.SOLVER
    verdict = Verdict.UNBOUNDED if bracket.is_unbounded else verdict
    details = stated | _details(problem, bracket)
    result = Result("radius", verdict, evidence, problem.network, details)
    return seal(result, budget, stated | _details(problem, _Bracket()))


def _details(problem: Problem, bracket: _Bracket) -> Json:
    drifts = {"safe": bracket.safe, "fails": bracket.fails}
    details: Json = {
        key: None if value is None else to_text(value) for key, value in drifts.items()
    }
    if bracket.proof:
        details |= {"method": bracket.proof.method, "certificate": bracket.proof.certificate}
    if bracket.counterexample:
        details["counterexample"] = bracket.counterexample.witness(problem)
    if not bracket.is_closed:
        details["reason"] = bracket.limit or "more effort stopped narrowing the gap"
    return details


def _close(problem: Problem, budget: Budget) -> _Bracket:
    bracket = _run(problem, budget, _Bracket(), [_extremes], 0)
    idle: dict[_Side, int] = {_lower_fails: 0, _raise_safe: 0}
    for effort in range(_ROUNDS):
        sides = [side for side, rounds in idle.items() if rounds < _PATIENCE]
        if bracket.is_closed or not sides:
            break
        before, bracket = bracket, _run(problem, budget, bracket, sides, effort)
        if effort == 0 and bracket.fails is None:
            bracket = _ask(problem, budget.within(budget.remaining / 2), bracket, None)
        lowered = _gained(bracket.fails, before.fails)
        idle[_lower_fails] = 0 if lowered else idle[_lower_fails] + 1
        idle[_raise_safe] = 0 if _gained(before.safe, bracket.safe) else idle[_raise_safe] + 1
    if len(problem.network.links) <= _SOLVER_EDGES:
        bracket = _bisect_with_solver(problem, budget, bracket)
    return bracket


def _gained(smaller: Exact | None, larger: Exact | None) -> bool:
    if smaller is None or larger is None:
        return smaller != larger
    return smaller < larger * Fraction(99, 100)


def _run(
    problem: Problem, budget: Budget, bracket: _Bracket, sides: list[_Side], effort: int
) -> _Bracket:
    jobs = [partial(side, problem, bracket, budget.seed, effort) for side in sides]
    for _, event in stream(budget, *jobs):
        if isinstance(event, Ended):
            bracket = replace(bracket, limit=bracket.limit or event.reason)
        else:
            bracket = bracket.plus(event)
            ends = ("?" if x is None else f"{float(x):.3%}" for x in (bracket.safe, bracket.fails))
            report("safe up to {}, fails at {}".format(*ends))
    return bracket


def _bounds(problem: Problem, known: Knowledge, tolerance: Exact | None) -> list[_Bound]:
    if known.always:
        return [_Bound(tolerance, known.always)]
    return [_Bound(*drift.least(problem, known.fails))] if known.fails else []


def _extremes(problem: Problem, bracket: _Bracket, seed: int, effort: int) -> Iterator[_Bound]:
    """The given weights, then every weighting, by the quick methods."""
    from signherd.linear.exact import evaluate

    given = evaluate(problem, problem.given, "given-weights")
    if given.claim is Claim.FAILS:
        yield _Bound(0, given)
    else:
        yield from _bounds(problem, quick(problem, seed, some=False), None)


def _lower_fails(problem: Problem, bracket: _Bracket, seed: int, effort: int) -> Iterator[_Bound]:
    for found in drift.counterexamples(problem, bracket.fails, seed, effort):
        yield _Bound(*found)


def _raise_safe(problem: Problem, bracket: _Bracket, seed: int, effort: int) -> Iterator[_Bound]:
    for found in drift.proofs(problem, bracket.safe, bracket.fails, seed, effort):
        yield _Bound(*found)


def _ask(problem: Problem, budget: Budget, bracket: _Bracket, tolerance: Exact | None) -> _Bracket:
    """Put one tolerance, or none, to every method there is."""
    known = decide(replace(problem, tolerance=tolerance), budget, some=False)
    try:
        bounds = call(budget.shifted(0.2), _bounds, problem, known, tolerance)
    except LimitReached as limit:
        return replace(bracket, limit=bracket.limit or str(limit))
    return bracket.plus(bounds[0]) if bounds else bracket


def _bisect_with_solver(problem: Problem, budget: Budget, bracket: _Bracket) -> _Bracket:
    """Z3 can close what is left on a small network, though its proofs cannot be checked."""
    while bracket.fails is not None and not bracket.is_closed and budget.remaining:
        middle = drift.between(bracket.safe or 0, bracket.fails)
        before, bracket = bracket, _ask(problem, budget.within(_SOLVER_SECONDS), bracket, middle)
        if bracket == before:
            break
    return bracket
