"""Proofs by cases on one edge's sign, each a problem of its own (docs/certificates/boxes.md)."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from signherd.checker import claims
from signherd.checker.ranges.boxes import edge_between
from signherd.checker.reading import require
from signherd.model.finding import Json
from signherd.model.problem import Problem
from signherd.model.result import Evidence
from signherd.model.subproblems import NAMES, case, without_edges


def present(problem: Problem, listed: list[Any]) -> tuple[Problem, list[Any]]:
    """A witness's problem and weights, without the edges that it may leave out and does."""
    gone = {k for k, weight in enumerate(listed) if weight == "0" and problem.ranges[k].zero}
    return without_edges(problem, gone), [w for k, w in enumerate(listed) if k not in gone]


def check_always(problem: Problem, proof: Json) -> None:
    _check(problem, proof, claims.check_always)


def check_never(problem: Problem, proof: Json) -> None:
    _check(problem, proof, claims.check_never)


def _check(problem: Problem, proof: Json, rule: Callable[[Problem, Json], Evidence]) -> None:
    edge = edge_between(problem, proof["edge"])
    name, signs = problem.network.edge_name(edge), sorted(problem.ranges[edge].signs)
    require(len(signs) > 1, f"the sign of {name} is not in doubt")
    covered = proof["cases"].keys() == {NAMES[sign] for sign in signs}
    require(covered, f"the cases are not the signs that {name} can have")
    for sign in signs:
        evidence = rule(case(problem, {edge: sign}), proof["cases"][NAMES[sign]])
        require(evidence is Evidence.CHECKED, f"a case of {name} rests on the solver")
