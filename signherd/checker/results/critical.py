"""Checks which edges an "always" needs: each claim is about the network with one edge changed."""

from __future__ import annotations

from signherd.checker.claims import check_always, check_fails
from signherd.checker.reading import require, weakest
from signherd.model.finding import Json
from signherd.model.problem import Problem
from signherd.model.result import Evidence
from signherd.model.subproblems import CHANGES, changed


def check_critical(problem: Problem, data: Json) -> Evidence:
    network, found = problem.network, [Evidence.CHECKED]
    require(len(data["edges"]) == len(network.links), "'critical' does not list each edge once")
    for k, row in enumerate(data["edges"]):
        name = network.edge_name(k)
        require(row["edge"] == problem.names(network.links[k][:2]), f"row {k} is not for {name}")
        decided = [change for change in CHANGES if row[change] is not None]
        matched = set(row["certificates"]) == set(decided)
        require(matched, f"the claims and the certificates for {name} do not match")
        for change in decided:
            require(isinstance(row[change], bool), f"{change!r} must be true, false or null")
            check = check_fails if row[change] else check_always
            found.append(check(changed(problem, k, change), row["certificates"][change]))
    return weakest(found)
