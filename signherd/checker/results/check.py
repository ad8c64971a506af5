"""`check`: the verdict follows from a certificate about the network's own weights."""

from __future__ import annotations

from dataclasses import replace

from signherd.checker.fixed import check_herdable, check_obstruction
from signherd.checker.reading import node, problem_of, require
from signherd.model.finding import Json
from signherd.model.numbers import from_text
from signherd.model.result import Evidence
from signherd.model.system import System


def check(document: Json) -> Evidence:
    system, verdict = system_of(document), document["verdict"]
    if verdict == "not-herdable":
        return check_refusal(system, document)
    require("obstruction" not in document, "only 'not-herdable' has an obstruction")
    if verdict == "unknown":
        require("certificate" not in document, "an 'unknown' has no certificate")
        return Evidence.NONE
    require(verdict == "herdable", f"{verdict!r} is not a verdict of check")
    check_herdable(system, document["certificate"])
    return Evidence.CHECKED


def check_refusal(system: System, document: Json) -> Evidence:
    """The claims of a `not-herdable`."""
    certificate = document["certificate"]
    check_obstruction(system, certificate)
    support = [name for name, text in certificate["vector"].items() if from_text(text)]
    listed = document["obstruction"]
    matches = isinstance(listed, list) and sorted(listed) == sorted(support)
    require(matches, "'obstruction' does not list the nodes of the certificate's vector")
    return Evidence.CHECKED


def system_of(document: Json) -> System:
    """The pair that a result states with `network`, and `leaders` or `input_matrix`."""
    for key in ("tolerance", "self_loops"):
        require(key not in document, f"a result about fixed weights has no {key!r}")
    problem = problem_of(document)
    problem.network.require_weights()
    if "input_matrix" not in document:
        require(problem.leaders, "the result names no leader")
        return problem.system()
    require("leaders" not in document, "the result has both leaders and an input matrix")
    inputs = [
        {node(problem.network, name): from_text(text) for name, text in column.items()}
        for column in document["input_matrix"]
    ]
    return replace(problem.system(), inputs=inputs)
