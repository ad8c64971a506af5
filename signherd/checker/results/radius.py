"""A radius: a proof of "always" at the tolerance `safe`, and a counterexample within `fails`."""

from __future__ import annotations

from dataclasses import replace

from signherd.checker.claims import check_always, check_fails
from signherd.checker.reading import led_problem_of, require, weakest
from signherd.model.finding import Json
from signherd.model.numbers import Exact, from_text
from signherd.model.result import Evidence, Verdict


def _drift(document: Json, key: str) -> Exact | None:
    value = None if document[key] is None else from_text(document[key])
    require(value is None or value >= 0, f"{key!r} is negative")
    return value


def check(document: Json) -> Evidence:
    problem, verdict = led_problem_of(document), document["verdict"]
    require(problem.tolerance is None, "a radius has no tolerance")
    safe, fails = _drift(document, "safe"), _drift(document, "fails")
    unbounded = verdict == Verdict.UNBOUNDED
    if unbounded:
        require(safe is None and fails is None, "an unbounded radius has no 'safe' or 'fails'")
    else:
        expected = Verdict.UNKNOWN if fails is None else Verdict.BOUNDED
        require(verdict == expected, f"the certificates support '{expected}', not {verdict!r}")
    require(safe is None or fails is None or safe < fails, "'safe' is not below 'fails'")
    proved = unbounded or safe is not None
    require(("certificate" in document) == proved, "the certificate does not match 'safe'")
    refuted = fails is not None
    require(("counterexample" in document) == refuted, "the counterexample does not match 'fails'")
    found = []
    if proved:
        found.append(check_always(replace(problem, tolerance=safe), document["certificate"]))
    if refuted:
        found.append(check_fails(replace(problem, tolerance=fails), document["counterexample"]))
    return weakest(found)
