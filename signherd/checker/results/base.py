"""What the results of all questions share. Each question adds its fields and its `check`."""

from __future__ import annotations

from typing import Any, ClassVar

from msgspec import field

from signherd.checker.reading import nodes, require
from signherd.model.certificates import Proof, Witness
from signherd.model.codec import Part
from signherd.model.network import Network
from signherd.model.numbers import from_text
from signherd.model.problem import Problem
from signherd.model.result import Evidence, Verdict


class Document(Part, frozen=True, kw_only=True):
    """A whole result. `check` must hold every field to account that `unchecked` does not name."""

    PROVED: ClassVar[str] = "the certificate proves the claim"

    format: str
    question: str
    verdict: str
    evidence: str
    reason: str | None = None
    output: str | None = None
    warnings: list[str] = field(default_factory=list)

    def check(self) -> Evidence:
        """Return what the claims rest on, or raise `Rejected`."""
        raise NotImplementedError

    def unchecked(self) -> tuple[str, ...]:
        return ("reason", "output", "warnings")

    def shortfall(self) -> str | None:
        """Why a result whose certificates all hold is still not proved, if it is not."""
        undecided = self.verdict == Verdict.UNKNOWN
        return "no verdict was reached; the partial claims hold" if undecided else None

    def require_verdict(self, *verdicts: str) -> None:
        require(self.verdict in verdicts, f"{self.verdict!r} is not a verdict of {self.question}")


class OnNetwork(Document, frozen=True, kw_only=True):
    network: dict[str, Any]
    """`Network.from_dict` reads it, and refuses any other key."""
    leaders: list[str] | None = None
    targets: list[str] | None = None

    def problem(self) -> Problem:
        network = Network.from_dict(self.network)
        only = None if self.targets is None else nodes(network, self.targets)
        require(only != (), "the list of targets is empty")
        return Problem(network, nodes(network, self.leaders or ()), only)

    def led_problem(self) -> Problem:
        require(self.leaders, "the result names no leader")
        return self.problem()


class OnPattern(OnNetwork, frozen=True, kw_only=True):
    """A result whose weights range over their signs, or over a `tolerance`."""

    tolerance: str | None = None
    self_loops: str | None = None

    def problem(self) -> Problem:
        problem = super().problem()
        network = problem.network
        if self.self_loops is not None:
            damped = self.self_loops == "negative" and network.with_self_loops("negative")
            require(damped == network, "the network does not have the self-loops that are stated")
        tolerance = None if self.tolerance is None else from_text(self.tolerance)
        require(tolerance is None or tolerance >= 0, "the tolerance is negative")
        return Problem(network, problem.leaders, problem.only, tolerance)


class OnWeightings(OnPattern, frozen=True, kw_only=True):
    """A result that may prove something of all weightings, or show one that fails."""

    method: str | None = None
    certificate: Proof | None = None
    counterexample: Witness | None = None

    def unchecked(self) -> tuple[str, ...]:
        return (*super().unchecked(), "method")


class OnFamily(Document, frozen=True, kw_only=True):
    """The record of a search through many networks."""

    family: str
    max_nodes: int
    leader_count: int
    undecided: list[dict[str, Any]]

    def unchecked(self) -> tuple[str, ...]:
        return (*super().unchecked(), "max_nodes", "undecided")
