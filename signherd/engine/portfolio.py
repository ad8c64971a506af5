"""Runs the methods, cheapest first, until a problem is settled or a limit is reached.

The quick methods run in one worker. What they leave open goes to two lanes, one seeking a proof
and one a witness against it. Only one of them can succeed, so racing them keeps the result the
same from run to run.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import closing
from dataclasses import dataclass, replace
from functools import partial

from signherd.engine.improve import checkable
from signherd.engine.table import ROUNDS, due
from signherd.model.errors import InternalError
from signherd.model.finding import Claim, Finding
from signherd.model.problem import Problem
from signherd.model.result import Verdict
from signherd.runtime import Budget, Ended, report, stream


@dataclass(frozen=True)
class Knowledge:
    """What is established, not yet verified."""

    always: Finding | None = None
    never: Finding | None = None
    works: Finding | None = None
    fails: Finding | None = None
    reason: str | None = None
    """Why something that was asked is still open."""

    @property
    def every(self) -> bool | None:
        return True if self.always else False if self.fails or self.never else None

    @property
    def some(self) -> bool | None:
        return False if self.never else True if self.works or self.always else None

    @property
    def proof(self) -> Finding | None:
        return self.always or self.never

    @property
    def verdict(self) -> Verdict:
        if self.proof:
            return Verdict(self.proof.claim.value)
        return Verdict.DEPENDS if self.works and self.fails else Verdict.UNKNOWN

    def plus(self, finding: Finding) -> Knowledge:
        """Add a finding. The first of each claim is kept."""
        if getattr(self, finding.claim.value):
            return self
        known = replace(self, **{finding.claim.value: finding})  # type: ignore[arg-type]
        if (known.always and (known.fails or known.never)) or (known.never and known.works):
            found = [f for f in (known.always, known.never, known.works, known.fails) if f]
            raise InternalError(
                "methods disagree: " + ", ".join(f"{f.method} says {f.claim}" for f in found)
            )
        return known

    def open(self, every: bool, some: bool) -> set[Claim]:
        """The claims that would settle something that was asked."""
        claims: set[Claim] = set()
        if every and self.every is None:
            claims |= {Claim.ALWAYS, Claim.FAILS}
        if some and self.some is None:
            claims |= {Claim.NEVER, Claim.WORKS}
        return claims


def _quick_findings(problem: Problem, seed: int, every: bool, some: bool) -> Iterator[Finding]:
    known = Knowledge()
    for method, effort in due(set(Claim), None):
        if method.settles & known.open(every, some) and (finding := method(problem, seed, effort)):
            known = known.plus(finding)
            yield finding


def quick(problem: Problem, seed: int, *, every: bool = True, some: bool = True) -> Knowledge:
    """Run the quick methods in this process, with no deadline."""
    known = Knowledge()
    for finding in _quick_findings(problem, seed, every, some):
        known = known.plus(finding)
    return known


def _lane(problem: Problem, seed: int, claims: set[Claim]) -> Iterator[tuple[Finding, bool]]:
    """Try the methods for these claims with ever more effort.

    Yields each finding, and whether it is final. Z3 may answer against the claim that it was
    asked for. That answer is only a fallback, or the result would follow the faster lane.
    """
    for round_ in range(ROUNDS):
        for method, effort in due(claims, round_):
            if method.settles & claims and method.handles(problem):
                report(f"{method.doing}, round {round_ + 1}")
                if finding := method(problem, seed, effort):
                    yield finding, finding.claim in method.settles
                    claims = (claims & {finding.claim}) - method.settles


def decide(problem: Problem, budget: Budget, *, every: bool = True, some: bool = True) -> Knowledge:
    """Settle whether every weighting is herdable, whether some is, or both."""
    known, reason = Knowledge(), None
    report("trying the quick methods")
    for _, event in stream(budget, partial(_quick_findings, problem, budget.seed, every, some)):
        if isinstance(event, Ended):
            reason = event.reason
        else:
            known = known.plus(event)
    for asked in (every, False), (False, some):
        if claims := known.open(*asked):
            finding, stopped = _race(problem, budget, claims)
            known = known.plus(checkable(problem, finding, budget)) if finding else known
            reason = reason or stopped
    if not known.open(every, some):
        return known
    return replace(known, reason=reason or "every method was tried, and none settled it")


def _race(
    problem: Problem, budget: Budget, claims: set[Claim]
) -> tuple[Finding | None, str | None]:
    """A finding for one of the claims, and why a lane stopped short, if one did."""
    shares = [{claim} for claim in sorted(claims)] if budget.workers > 1 else [claims]
    lanes = [partial(_lane, problem, budget.seed, share) for share in shares]
    best: Finding | None = None
    seen, reason, final = Knowledge(), None, False
    with closing(stream(budget, *lanes)) as events:
        for _, event in events:
            if isinstance(event, Ended):
                reason = reason or event.reason
                if final:
                    break
                continue
            # Only one finding is kept, but a wrong unsat must still clash with a witness.
            seen = seen.plus(event[0])
            if not final:
                best, final = event
    return best, reason
