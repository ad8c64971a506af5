"""What `certify` and `counterexample` share in posing a problem and reporting on it."""

from __future__ import annotations

from dataclasses import replace

from signherd.model.errors import InputError
from signherd.model.finding import Claim, Finding, Json
from signherd.model.problem import Problem
from signherd.runtime import Budget


def pose(
    network: object, leaders: object, targets: object, tolerance: object, self_loops: str | None
) -> tuple[Problem, Json]:
    """The problem that a user's arguments state, and the keys that record it in a result."""
    if leaders is None:
        raise InputError("name at least one leader")
    problem = Problem.of(network, leaders, targets, tolerance)
    problem = replace(problem, network=problem.network.with_self_loops(self_loops))
    return problem, problem.details() | ({"self_loops": self_loops} if self_loops else {})


def searching(problem: Problem, budget: Budget) -> Budget:
    """The budget for the search, which leaves time to verify what it finds in a large network."""
    return budget.shifted(-min(budget.remaining / 4, len(problem.network.links) * 2e-5))


def implied(problem: Problem) -> Json:
    """The given weights as a witness, when a proof about all weightings covers them."""
    finding = Finding(Claim.WORKS, "given-weights", {"kind": "implied"}, tuple(problem.given))
    return finding.witness(problem)
