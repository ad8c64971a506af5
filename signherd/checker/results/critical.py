"""Checks which edges an "always" needs: each claim is about the network with one edge changed."""

from __future__ import annotations

from dataclasses import replace

from signherd.checker.claims import check_always, check_fails
from signherd.checker.ranges.cases import without_edges
from signherd.checker.reading import require, weakest
from signherd.model.finding import Json
from signherd.model.problem import Problem
from signherd.model.ranges import Range
from signherd.model.result import Evidence

CHANGES = ("flip", "loss")


def changed(problem: Problem, edge: int, change: str) -> Problem:
    """The problem with one edge's sign flipped, its range included, or with that edge gone."""
    if change == "loss":
        return without_edges(problem, {edge})
    links, stated = list(problem.network.links), dict(problem.network.ranges)
    u, v, weight = links[edge]
    links[edge] = (u, v, -weight)
    if limits := stated.get(edge):
        low, high = (None if end is None else -end for end in (limits.high, limits.low))
        stated[edge] = Range(low, high, limits.zero)
    network = replace(problem.network, links=tuple(links), ranges=tuple(stated.items()))
    return replace(problem, network=network)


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
