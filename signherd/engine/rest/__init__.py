"""The searches of `press` and `hold`."""

from signherd.model.errors import InputError
from signherd.model.problem import Problem
from signherd.model.scenario import MOST_NODES
from signherd.runtime import Budget

EFFORTS = range(4)
"""Each round spends about four times the work of the one before on what is still open."""
EXHAUSTED = "the searches ended with neither a witness nor a refutation"


def require_size(problem: Problem, question: str) -> None:
    if problem.size > MOST_NODES:
        raise InputError(f"{question} takes up to {MOST_NODES:,} nodes, not {problem.size:,}")


def searching(budget: Budget) -> Budget:
    """The search can run to its deadline, and all that it found still has to be verified."""
    return budget.shifted(-min(budget.remaining / 3, 600))
