"""Weightings worth checking before any search: the given one, and small whole numbers."""

from __future__ import annotations

from signherd.linear.exact import evaluate
from signherd.model.finding import Finding
from signherd.model.problem import Problem


def given(problem: Problem, seed: int, effort: int) -> Finding:
    return evaluate(problem, problem.given, "given-weights")
