"""`counterexample`: `found` needs a failing weighting, and `none` a proof of "always"."""

from __future__ import annotations

from signherd.checker import claims
from signherd.checker.reading import require, weakest
from signherd.checker.results.base import OnWeightings
from signherd.checker.results.certify import witnessed
from signherd.model.result import Evidence


class Counterexample(OnWeightings, frozen=True):
    def check(self) -> Evidence:
        self.require_verdict("found", "none", "unknown")
        problem, proof, witness = self.led_problem(), self.certificate, self.counterexample
        found = self.verdict == "found"
        require(bool(witness) == found, "'counterexample' does not match the verdict")
        if witness:
            parts = [claims.check_never(problem, proof)] if proof else []
            return weakest([*parts, witnessed(problem, witness, claims.check_fails, bool(proof))])
        require(bool(proof) == (self.verdict == "none"), "'certificate' does not match the verdict")
        return claims.check_always(problem, proof) if proof else Evidence.NONE
