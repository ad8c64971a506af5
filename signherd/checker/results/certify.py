"""`certify`: the verdict follows from `every` and `some`, and each of those from a certificate."""

from __future__ import annotations

from collections.abc import Callable
from typing import Literal

from signherd.checker import claims
from signherd.checker.reading import require, weakest
from signherd.checker.results.base import OnWeightings
from signherd.checker.results.critical import Critical
from signherd.model.certificates import Implied, Proof, Witness
from signherd.model.problem import Problem
from signherd.model.result import Evidence

_VERDICTS: dict[tuple[bool | None, bool | None], str] = {
    (True, True): "always",
    (False, True): "depends",
    (False, False): "never",
}


def verdict_from(every: bool | None, some: bool | None) -> str | None:
    require(some or not every, "'every' is true, but 'some' is not")
    require(every is False or some is not False, "'some' is false, but 'every' is not")
    return _VERDICTS.get((every, some))


class Certify(OnWeightings, frozen=True):
    every: bool | None
    some: bool | None
    almost_every: bool | None = None
    weightings: Literal["almost-every"] | None = None
    example: Witness | None = None
    almost_every_certificate: Proof | None = None
    robust_counterexample: Witness | None = None
    critical: Critical | None = None
    second_opinion: dict[str, str] | None = None
    elementary: bool | None = None

    def unchecked(self) -> tuple[str, ...]:
        return (*super().unchecked(), "second_opinion", "elementary")

    def check(self) -> Evidence:
        problem = self.led_problem()
        if self.weightings:
            return self._for_almost_every(problem)
        return weakest([self._for_every(problem), self._beside(problem)])

    def _for_every(self, problem: Problem) -> Evidence:
        every, some = self.every, self.some
        verdict = verdict_from(every, some) or "unknown"
        require(self.verdict == verdict, f"'every' and 'some' make the verdict {verdict!r}")
        require(bool(self.example) == (some is True), "'example' does not match 'some'")
        refuted, proved = every is False, every is True or some is False
        require(bool(self.counterexample) == refuted, "'counterexample' does not match 'every'")
        require(bool(self.certificate) == proved, "'certificate' does not match the verdict")
        parts = []
        if self.certificate:
            rule = claims.check_always if every else claims.check_never
            parts.append(rule(problem, self.certificate))
        if self.example:
            parts.append(witnessed(problem, self.example, claims.check_works, proved))
        if self.counterexample:
            parts.append(witnessed(problem, self.counterexample, claims.check_fails, proved))
        if self.critical:
            require(every, "only an 'always' has critical edges")
            parts.append(self.critical.check(problem))
        return weakest(parts)

    def _beside(self, problem: Problem) -> Evidence:
        """`almost_every` follows from the verdict, or has a certificate of its own."""
        almost, proof, witness = (
            self.almost_every,
            self.almost_every_certificate,
            self.robust_counterexample,
        )
        shown = {True} if proof or self.every else set()
        shown |= {False} if witness or self.some is False else set()
        silent = almost is None and not proof and not witness
        require(silent or shown == {almost}, "'almost_every' does not match the certificates")
        if proof:
            return claims.check_almost_always(problem, proof)
        return claims.check_fails_robustly(problem, witness) if witness else Evidence.NONE

    def _for_almost_every(self, problem: Problem) -> Evidence:
        almost, every, some = self.almost_every, self.every, self.some
        foreign = self.almost_every_certificate or self.robust_counterexample or self.critical
        require(not foreign, "a key does not belong to a result for almost every weighting")
        verdict = "almost-always" if almost else verdict_from(almost, some) or "unknown"
        require(self.verdict == verdict, f"'almost_every' and 'some' make the verdict {verdict!r}")
        allowed = (True, None) if almost else (almost,)
        require(every in allowed, "'every' does not match 'almost_every'")
        require(
            some is (True if almost or self.example else False if self.certificate else None),
            "'some' does not match the certificates",
        )
        refuted, proved = almost is False, almost is True or some is False
        require(bool(self.counterexample) == refuted, "'counterexample' belies 'almost_every'")
        require(bool(self.certificate) == proved, "'certificate' does not match the verdict")
        parts = []
        if self.certificate:
            rule = claims.check_almost_always if almost else claims.check_never
            parts.append((claims.check_always if every else rule)(problem, self.certificate))
        if self.example:
            parts.append(claims.check_works(problem, self.example))
        if fails := self.counterexample:
            parts.append(witnessed(problem, fails, claims.check_fails_robustly, proved))
        return weakest(parts)


def witnessed(
    problem: Problem, witness: Witness, rule: Callable[[Problem, Witness], Evidence], proved: bool
) -> Evidence:
    """Check a witness. `proved` says that its claim was shown for every allowed weighting."""
    if not isinstance(witness.certificate, Implied):
        return rule(problem, witness)
    require(proved, "no proof implies the claim about the weighting shown")
    claims.allowed_weights(problem, witness)
    return Evidence.NONE
