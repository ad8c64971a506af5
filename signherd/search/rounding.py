"""Makes a counterexample easier to read."""

from __future__ import annotations

from signherd.linear.exact import evaluate
from signherd.model.finding import Claim, Finding
from signherd.model.problem import Problem


def rounded(problem: Problem, fails: Finding | None, seed: int) -> Finding | None:
    if problem.is_pattern:
        unit = evaluate(problem, problem.signs, "unit-weights")
        if unit.claim is Claim.FAILS:
            return unit
    return fails
