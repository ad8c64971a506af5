"""One network of a family, inside a worker. Nothing counts until the verifier accepts it."""

from __future__ import annotations

from functools import cached_property, partial

from signherd.checker import claims
from signherd.checker.reading import weakest
from signherd.engine.audit import verifying
from signherd.engine.knowledge import Knowledge
from signherd.engine.portfolio import decide, quick
from signherd.linear.exact import evaluate
from signherd.model.codec import to_json
from signherd.model.finding import Claim, Finding
from signherd.model.problem import Problem
from signherd.model.result import Evidence, Json
from signherd.paper.pair import Pair
from signherd.runtime import Budget

_RULES = {
    Claim.ALWAYS: claims.check_always,
    Claim.NEVER: claims.check_never,
    Claim.WORKS: claims.check_works,
    Claim.FAILS: claims.check_fails,
    Claim.ALMOST: claims.check_almost_always,
    Claim.ROBUST: claims.check_fails_robustly,
}
_KEYS = {
    Claim.WORKS: "example",
    Claim.FAILS: "counterexample",
    Claim.ROBUST: "robust-counterexample",
}


class Instance:
    def __init__(self, problem: Problem, budget: Budget) -> None:
        self.problem = problem
        self.budget = budget
        self.pair = Pair(problem)
        self.known = Knowledge()
        self.reason: str | None = None
        """Why something that was asked is still open."""
        self.certificates: Json = {}
        self.evidence = Evidence.NONE

    def settle(self, *, every: bool = False, some: bool = False, almost: bool = False) -> Knowledge:
        """Find out whether every weighting is herdable, whether some is, or almost every."""
        for ask in partial(quick, seed=self.budget.seed), partial(decide, budget=self.budget):
            every &= self.known.every is None
            some &= self.known.some is None
            almost &= self.known.almost_every is None
            if every or some or almost:
                self._learn(ask(self.problem, every=every, some=some, almost=almost))
        return self.known

    def almost_every(self) -> bool | None:
        return self.settle(almost=True).almost_every

    def _learn(self, found: Knowledge) -> None:
        self.reason = found.reason or self.reason
        for claim in Claim:
            if (finding := found.finding(claim)) and not self.known.finding(claim):
                self.known = self.known.plus(finding)
                self._verify(finding, _KEYS.get(claim, claim.value))

    def _verify(self, finding: Finding, key: str) -> None:
        data = finding.witness(self.problem) if finding.claim in _KEYS else finding.certificate
        self.certificates[key] = to_json(data)
        with verifying():
            evidence = _RULES[finding.claim](self.problem, self.certificates[key])
        self.evidence = weakest([self.evidence, evidence])

    @cached_property
    def herdable(self) -> bool:
        """At unit weights."""
        finding = evaluate(self.problem, self.problem.given, "given-weights")
        self._verify(finding, "herdable" if finding.claim is Claim.WORKS else "not-herdable")
        return finding.claim is Claim.WORKS
