"""`counterexample`: `found` needs a failing weighting, and `none` a proof of "always"."""

from __future__ import annotations

from signherd.checker import claims
from signherd.checker.reading import led_problem_of, require, weakest
from signherd.checker.results.certify import witnessed
from signherd.model.finding import Json
from signherd.model.result import Evidence


def check(document: Json) -> Evidence:
    problem, verdict = led_problem_of(document), document["verdict"]
    require(verdict in ("found", "none", "unknown"), f"{verdict!r} is no verdict of this question")
    present = "counterexample" in document
    require(present == (verdict == "found"), "'counterexample' does not match the verdict")
    if verdict == "none":
        return claims.check_always(problem, document["certificate"])
    if verdict == "unknown":
        require("certificate" not in document, "an 'unknown' has no certificate")
        return Evidence.NONE
    parts = (
        [claims.check_never(problem, document["certificate"])] if "certificate" in document else []
    )
    witness = witnessed(problem, document["counterexample"], claims.check_fails, bool(parts))
    return weakest([*parts, witness])
