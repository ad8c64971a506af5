"""Signs for the last few states before a positive one, or a proof that there are none.

Every reachable state has a past: x⁰ = Ax¹ + Bu, x¹ = Ax² + Bu', and so on. A follower's state is
a sum over its arcs, so it shares its sign with one of the terms. That is a set of clauses.
"""

from __future__ import annotations

import random
from collections.abc import Sequence
from dataclasses import dataclass

from signherd.methods.some.dulmage_mendelsohn import Crowd
from signherd.model.finding import Json
from signherd.model.problem import Problem
from signherd.model.support import Support
from signherd.smt.cdcl import Clause, Refutation, solve


@dataclass(frozen=True)
class Past:
    """A solution: the sign of each state."""

    size: int
    true: set[int]

    def sign(self, back: int, node: int) -> int:
        return -1 if -variable(self.size, back, node) in self.true else 1


def variable(size: int, back: int, node: int) -> int:
    return back * size + node + 1


def find(
    problem: Problem, support: Support, crowd: Crowd, rng: random.Random, conflicts: int
) -> Past | None:
    """Signs that fit and, in an undirected network, that shared weights can supply."""

    def objection(true: set[int]) -> Clause | None:
        if problem.network.directed:
            return None
        return _starved(support, crowd.targets, Past(problem.size, true))

    outcome = solve(_clauses(problem.size, support, crowd), rng, conflicts, objection)
    return Past(problem.size, outcome) if isinstance(outcome, set) else None


def refute(
    problem: Problem, support: Support, crowd: Crowd, rng: random.Random, conflicts: int
) -> Json | None:
    """A "sign-cases" proof that no signs fit."""
    outcome = solve(_clauses(problem.size, support, crowd), rng, conflicts, lambda _: None)
    return _proof(problem, crowd.steps, outcome) if isinstance(outcome, Refutation) else None


def _clauses(n: int, support: Support, crowd: Crowd) -> list[Clause]:
    clauses = [Clause([variable(n, 0, v)], note=v) for v in crowd.targets]
    for back, v in crowd.states:
        if all(sign for _, _, sign in support.terms[v]):
            terms = [sign * variable(n, back + 1, u) for u, _, sign in support.terms[v]]
            if back:
                clauses.append(Clause([variable(n, back, v), *(-x for x in terms)]))
            clauses.append(Clause([-variable(n, back, v), *terms], note=None if back else v))
    return clauses


def supply(support: Support, targets: Sequence[int], past: Past) -> dict[int, int]:
    """In an undirected network, an edge for each target whose growth makes it positive.

    Such an edge may drain its other end, which then comes earlier in the order. Targets that can
    only drain each other are left out.
    """
    wanted = set(targets)
    supplied: dict[int, int] = {}
    drains: dict[int, list[tuple[int, int]]] = {v: [] for v in targets}
    for v in targets:
        for u, edge, sign in support.terms[v]:
            if sign * past.sign(1, u) >= 0:
                if u in wanted and sign * past.sign(1, v) < 0:
                    drains[u].append((v, edge))
                else:
                    supplied.setdefault(v, edge)
    order = list(supplied)
    for u in order:
        for v, edge in drains[u]:
            if v not in supplied:
                supplied[v] = edge
                order.append(v)
    return supplied


def _starved(support: Support, targets: Sequence[int], past: Past) -> Clause | None:
    """A clause against a group of targets that only drain each other."""
    supplied = supply(support, targets, past)
    starved = [v for v in targets if v not in supplied]
    if not starved:
        return None
    group = min((_sources(support, past, v) for v in starved[:8]), key=len)
    blamed = {
        sign * variable(past.size, 1, u if sign * past.sign(1, u) < 0 else v)
        for v in group
        for u, _, sign in support.terms[v]
    }
    return Clause(sorted(blamed))


def _sources(support: Support, past: Past, start: int) -> set[int]:
    found, order = {start}, [start]
    for v in order:
        for u, _, sign in support.terms[v]:
            if sign * past.sign(1, u) > 0 and u not in found:
                found.add(u)
                order.append(u)
    return found


def _proof(problem: Problem, steps: int, refutation: Refutation) -> Json:
    names = problem.names(sorted({c.note for c in refutation.clauses if c.note is not None}))
    cases = [
        [_denied(problem, x) for x in sorted(clause.literals, key=abs)]
        for clause in refutation.clauses
        if clause.order and clause.literals
    ]
    return {"kind": "sign-cases", "nodes": names, "steps": steps, "cases": cases}


def _denied(problem: Problem, literal: int) -> list[object]:
    back, node = divmod(abs(literal) - 1, problem.size)
    return [back, problem.network.nodes[node], "-" if literal > 0 else "+"]
