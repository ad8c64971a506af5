"""Proves "always" by SAT: no signs fit an obstruction and its images under A^T.

Peeling follows one reachable vector at a time. This also reasons by cases, such as "if y is
positive here then it must be there too".
"""

from __future__ import annotations

import random

from signherd.checker.always import orbit
from signherd.checker.always.peeling import Peeler
from signherd.methods.always.peeling import peeled
from signherd.model.finding import Claim, Finding, Json
from signherd.model.problem import Problem
from signherd.smt.cdcl import Clause, Refutation, solve

_SIZE = 4000
"""The most arcs times steps at effort 0."""
_WORDS = {meaning: word for word, meaning in orbit.WORDS.items()}


def prove(problem: Problem, seed: int, effort: int) -> Finding | None:
    steps = min(problem.size, 8 + 4 * effort)
    if effort > 4 or steps * len(problem.arcs) > _SIZE * 4**effort:
        return None
    proof, state = peeled(problem)
    if state.live:
        last = _refutation(state, steps, random.Random(seed), 300 * 4**effort)
        if last is None:
            return None
        proof.append(last)
    return Finding(Claim.ALWAYS, "orbit", {"kind": "peeling", "steps": proof})


def _refutation(state: Peeler, steps: int, rng: random.Random, conflicts: int) -> Json | None:
    problem, width = state.problem, 2 * state.problem.size
    clauses = [
        Clause([-truth * (power * width + entry + 1) for power, entry, truth in assumptions])
        for assumptions in orbit.rules(state, steps)
    ]
    outcome = solve(clauses, rng, conflicts, lambda _: None)
    if not isinstance(outcome, Refutation):
        return None

    def denied(literal: int) -> list[object]:
        power, entry = divmod(abs(literal) - 1, width)
        meaning = -1 if entry % 2 else 1, -1 if literal > 0 else 1
        return [power, problem.network.nodes[entry // 2], _WORDS[meaning]]

    lemmas = [clause.literals for clause in outcome.clauses if clause.order and clause.literals]
    cases = [[denied(literal) for literal in sorted(lemma, key=abs)] for lemma in lemmas]
    clears = problem.names(sorted(state.live))
    return {"rule": "orbit", "steps": steps, "cases": cases, "clears": clears}
