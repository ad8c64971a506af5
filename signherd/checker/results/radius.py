"""A radius: a proof of "always" at the tolerance `safe`, and a counterexample within `fails`."""

from __future__ import annotations

from dataclasses import replace

from signherd.checker import claims
from signherd.checker.reading import require, weakest
from signherd.checker.results.base import OnWeightings
from signherd.model.numbers import Exact, from_text
from signherd.model.result import Evidence, Verdict


class Radius(OnWeightings, frozen=True):
    safe: str | None
    fails: str | None

    def check(self) -> Evidence:
        problem, verdict = self.led_problem(), self.verdict
        require(problem.tolerance is None, "a radius has no tolerance")
        safe, fails = _drift(self.safe, "safe"), _drift(self.fails, "fails")
        unbounded = verdict == Verdict.UNBOUNDED
        if unbounded:
            require(safe is None and fails is None, "an unbounded radius has no 'safe' or 'fails'")
        else:
            expected = Verdict.UNKNOWN if fails is None else Verdict.BOUNDED
            require(verdict == expected, f"the certificates support '{expected}', not {verdict!r}")
        require(safe is None or fails is None or safe < fails, "'safe' is not below 'fails'")
        proved, refuted = unbounded or safe is not None, fails is not None
        require(bool(self.certificate) == proved, "the certificate does not match 'safe'")
        require(bool(self.counterexample) == refuted, "the counterexample does not match 'fails'")
        found = []
        if self.certificate:
            found.append(claims.check_always(replace(problem, tolerance=safe), self.certificate))
        if self.counterexample:
            found.append(claims.check_fails(replace(problem, tolerance=fails), self.counterexample))
        return weakest(found)


def _drift(text: str | None, key: str) -> Exact | None:
    value = None if text is None else from_text(text)
    require(value is None or value >= 0, f"{key!r} is negative")
    return value
