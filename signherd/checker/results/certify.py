"""`certify`: the verdict follows from `every` and `some`, and each of those from a certificate."""

from __future__ import annotations

from collections.abc import Callable

from signherd.checker import claims
from signherd.checker.reading import led_problem_of, require, typed, weakest
from signherd.checker.results.critical import check_critical
from signherd.model.certificates import Witness
from signherd.model.finding import Json
from signherd.model.problem import Problem
from signherd.model.result import Evidence

_VERDICTS = {(True, True): "always", (False, True): "depends", (False, False): "never"}


def check(document: Json) -> Evidence:
    problem, every, some = led_problem_of(document), document["every"], document["some"]
    require(
        all(v is None or type(v) is bool for v in (every, some)), "'every' or 'some' is no bool"
    )
    require(some or not every, "'every' is true, but 'some' is not")
    require(every is False or some is not False, "'some' is false, but 'every' is not")
    verdict = _VERDICTS.get((every, some), "unknown")
    require(document["verdict"] == verdict, f"'every' and 'some' make the verdict {verdict!r}")
    require(("example" in document) == (some is True), "'example' does not match 'some'")
    present = "counterexample" in document
    require(present == (every is False), "'counterexample' does not match 'every'")
    proved = every is True or some is False
    require(("certificate" in document) == proved, "'certificate' does not match the verdict")

    parts = []
    if every:
        parts.append(claims.check_always(problem, document["certificate"]))
    if some is False:
        parts.append(claims.check_never(problem, document["certificate"]))
    if some:
        parts.append(witnessed(problem, document["example"], claims.check_works, every is True))
    if every is False:
        witness = document["counterexample"]
        parts.append(witnessed(problem, witness, claims.check_fails, some is False))
    if "critical" in document:
        require(every, "only an 'always' has critical edges")
        parts.append(check_critical(problem, document["critical"]))
    return weakest(parts)


def witnessed(
    problem: Problem, witness: Json, rule: Callable[[Problem, Json], Evidence], proved: bool
) -> Evidence:
    """Check a witness. `proved` says that its claim was shown for every allowed weighting."""
    if witness["certificate"]["kind"] != "implied":
        return rule(problem, witness)
    require(proved, "no proof implies the claim about the weighting shown")
    claims.allowed_weights(problem, typed(witness, Witness))
    return Evidence.NONE
