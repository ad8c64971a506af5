"""Z3's own answers, for `crosscheck`: all targets are encoded, with no peeling or other help.

An answer is reported as Z3 gave it, so that a wrong one can be caught.
"""

from __future__ import annotations

import random
from dataclasses import replace
from typing import NamedTuple

from signherd.methods.nonlinear import decision, models
from signherd.model.finding import Finding
from signherd.model.problem import Problem
from signherd.runtime import report
from signherd.smt import choice, textbook
from signherd.smt.solver import solve

_EFFORTS = 12
_MOST_EDGES = 20_000
_MOST_ENTRIES = 10_000
"""Of R, at the given weights."""
_LINEAR = ("simplify", "propagate-values", "solve-eqs", "simplify", "smt")


class Opinion(NamedTuple):
    status: str
    """One of "sat", "unsat" and "unknown"."""
    note: str
    """The encoding that was solved, or why there is no answer."""
    witness: Finding | None = None
    """The model's weighting, if exact arithmetic confirms it."""


_TOO_LARGE = Opinion("unknown", "the formula would be too large")
_GAVE_UP = Opinion("unknown", "Z3 gave up")


def given(problem: Problem, seed: int) -> Opinion:
    """Sat: the given weights work. Once they are put in, the textbook encoding is linear."""
    if problem.size**2 * len(problem.leaders) > _MOST_ENTRIES:
        return _TOO_LARGE
    exact = replace(problem, network=problem.network.reweighted(problem.given), tolerance=0)
    status = solve(textbook.some(exact).text, engine=_LINEAR, seed=seed, rlimit=20_000_000).status
    return _GAVE_UP if status == "unknown" else Opinion(status, "textbook")


def ask(problem: Problem, question: str, seed: int) -> Opinion:
    """For "every", sat means that a weighting fails. For "some", that one works."""
    if len(problem.network.links) > _MOST_EDGES:
        return _TOO_LARGE
    if question == "every":
        parts = choice.parts(problem, problem.targets)
    else:
        parts = [choice.compact(problem, problem.targets)]
    waiting = [part for part in parts if part]
    whole, encoding = len(waiting) == len(parts), waiting[0].encoding if waiting else "adjugate"
    for effort in range(_EFFORTS):
        report(f"asking Z3 about {question} weighting, round {effort + 1}")
        rng = random.Random(f"{seed} {effort}")
        for part in [part for part in waiting if part.monomials <= decision.monomials(effort)]:
            answer = next(decision.answers(part, question, rng, effort), None)
            if answer and answer.status == "sat":
                confirm = models.failing if question == "every" else models.working
                return Opinion("sat", encoding, confirm(part, answer.values))
            if answer:
                waiting.remove(part)
        if not waiting:
            return Opinion("unsat", encoding) if whole else _TOO_LARGE
    return _GAVE_UP
