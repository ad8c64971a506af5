"""What the methods have established about one problem, and the keys of a result that say it."""

from __future__ import annotations

from dataclasses import dataclass, replace

from signherd.checker.reading import weakest
from signherd.model.certificates import Obstruction, RobustObstruction
from signherd.model.errors import InternalError
from signherd.model.finding import Claim, Finding, implied
from signherd.model.problem import Problem
from signherd.model.result import Evidence, Json, Verdict

_CLASHES = (
    *({Claim.ALWAYS, other} for other in (Claim.FAILS, Claim.ROBUST, Claim.NEVER)),
    *({Claim.NEVER, other} for other in (Claim.WORKS, Claim.ALMOST)),
    {Claim.ALMOST, Claim.ROBUST},
)


@dataclass(frozen=True)
class Knowledge:
    """What is established, not yet verified."""

    always: Finding | None = None
    never: Finding | None = None
    works: Finding | None = None
    fails: Finding | None = None
    almost: Finding | None = None
    robust: Finding | None = None
    reason: str | None = None
    """Why something that was asked is still open."""

    @property
    def every(self) -> bool | None:
        return True if self.always else False if self.fails or self.never else None

    @property
    def some(self) -> bool | None:
        return False if self.never else True if self.works or self.always else None

    @property
    def almost_every(self) -> bool | None:
        return True if self.almost or self.always else False if self.robust or self.never else None

    @property
    def proof(self) -> Finding | None:
        return self.always or self.never

    @property
    def verdict(self) -> Verdict:
        if self.proof:
            return Verdict(self.proof.claim.value)
        return Verdict.DEPENDS if self.works and self.fails else Verdict.UNKNOWN

    @property
    def evidence(self) -> Evidence:
        return weakest(f.evidence for claim in Claim if (f := self.finding(claim)))

    def finding(self, claim: Claim) -> Finding | None:
        found: Finding | None = getattr(self, claim.name.lower())
        return found

    def plus(self, finding: Finding) -> Knowledge:
        """Add a finding. The first of each claim is kept."""
        if self.finding(finding.claim):
            return self
        known = replace(self, **{finding.claim.name.lower(): finding})  # type: ignore[arg-type]
        found = [f for claim in Claim if (f := known.finding(claim))]
        if any({f.claim for f in found} >= pair for pair in _CLASHES):
            raise InternalError(
                "methods disagree: " + ", ".join(f"{f.method} says {f.claim}" for f in found)
            )
        if isinstance(proof := finding.certificate, RobustObstruction):
            plain = replace(finding, claim=Claim.FAILS, certificate=Obstruction(proof.vector))
            return known.plus(plain)
        return known

    def open(self, every: bool, some: bool, almost: bool = False) -> set[Claim]:
        """The claims that would settle something that was asked."""
        claims: set[Claim] = set()
        if every and self.every is None:
            claims |= {Claim.ALWAYS, Claim.FAILS}
        if some and self.some is None:
            claims |= {Claim.NEVER, Claim.WORKS}
        if almost and self.almost_every is None:
            claims |= {Claim.ALMOST, Claim.ROBUST}
        return claims

    def details(self, problem: Problem, generic: bool = False) -> Json:
        """The keys of `certify`. With `generic`, the question is about almost every weighting."""
        proof = self.proof or (self.almost if generic else None)
        fails, holds = (self.robust, self.almost_every) if generic else (self.fails, self.every)
        # "Depends" is settled by whichever witness the given weights did not supply.
        witnesses = filter(None, [fails] if generic else [fails, self.works])
        decisive = proof or min(witnesses, key=lambda f: f.method == "given-weights", default=None)
        keys: Json = {"weightings": "almost-every"} if generic else {}
        keys |= {"every": self.every, "some": holds or self.some, "almost_every": self.almost_every}
        keys["method"] = decisive.method if decisive and not self.reason else None
        if proof:
            keys["certificate"] = proof.certificate
        if not generic and (not proof or proof.evidence is Evidence.SOLVER):
            if self.almost:
                keys["almost_every_certificate"] = self.almost.certificate
            if self.robust:
                keys["robust_counterexample"] = self.robust.witness(problem)
        if self.works or (self.some and not generic):
            keys["example"] = self.works.witness(problem) if self.works else implied(problem)
        if holds is False:
            keys["counterexample"] = fails.witness(problem) if fails else implied(problem)
        return keys | ({"reason": self.reason} if self.reason else {})
