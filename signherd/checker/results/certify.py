"""`certify`: the verdict follows from `every` and `some`, and each of those from a certificate."""

from __future__ import annotations

from collections.abc import Callable

from signherd.checker import claims
from signherd.checker.reading import require, weakest
from signherd.checker.results.base import OnWeightings
from signherd.checker.results.critical import Critical
from signherd.model.certificates import (
    Implied,
    Witness,
)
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
    example: Witness | None = None
    critical: Critical | None = None
    second_opinion: dict[str, str] | None = None

    def unchecked(self) -> tuple[str, ...]:
        return (*super().unchecked(), "second_opinion")

    def check(self) -> Evidence:
        problem, every, some = self.led_problem(), self.every, self.some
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


def witnessed(
    problem: Problem, witness: Witness, rule: Callable[[Problem, Witness], Evidence], proved: bool
) -> Evidence:
    """Check a witness. `proved` says that its claim was shown for every allowed weighting."""
    if not isinstance(witness.certificate, Implied):
        return rule(problem, witness)
    require(proved, "no proof implies the claim about the weighting shown")
    claims.allowed_weights(problem, witness)
    return Evidence.NONE
