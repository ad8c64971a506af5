"""Checks which edges an "always" needs: each claim is about the network with one edge changed."""

from __future__ import annotations

from typing import Any

from signherd.checker import claims
from signherd.checker.reading import require, weakest
from signherd.model.certificates import (
    Proof,
    Witness,
)
from signherd.model.codec import Part, from_json
from signherd.model.problem import Problem
from signherd.model.result import Evidence
from signherd.model.subproblems import CHANGES, changed


class Changes(Part, frozen=True):
    """Whether flipping an edge's sign, and whether losing it, breaks "always"."""

    edge: list[str]
    flip: bool | None
    loss: bool | None
    certificates: dict[str, Any]
    """A `Witness` for a change that does, and a `Proof` for one that does not."""

    def __post_init__(self) -> None:
        # A witness has no `kind`, so the two cannot be read as one union.
        for change in self.certificates.keys() & CHANGES:
            shape = Witness if getattr(self, change) else Proof
            self.certificates[change] = from_json(self.certificates[change], shape)


class Critical(Part, frozen=True):
    edges: list[Changes]
    reason: str | None = None

    def unchecked(self) -> tuple[str, ...]:
        return ("reason",)

    def check(self, problem: Problem) -> Evidence:
        network, found = problem.network, [Evidence.CHECKED]
        require(len(self.edges) == len(network.links), "'critical' does not list each edge once")
        for k, row in enumerate(self.edges):
            name = network.edge_name(k)
            require(row.edge == problem.names(network.links[k][:2]), f"row {k} is not for {name}")
            decided = [change for change in CHANGES if getattr(row, change) is not None]
            matched = row.certificates.keys() == set(decided)
            require(matched, f"the claims and the certificates for {name} do not match")
            for change in decided:
                rule = claims.check_fails if getattr(row, change) else claims.check_always
                found.append(rule(changed(problem, k, change), row.certificates[change]))
        return weakest(found)
