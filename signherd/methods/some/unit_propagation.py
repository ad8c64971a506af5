"""Proofs of "never" in linear time: a target out of reach, or targets that pull apart.

A positive state is one step from an earlier one, so each target needs a predecessor whose earlier
state has the sign of their arc. A target with one such candidate left forces that sign. On a
tree, some weighting is herdable unless this runs into a contradiction.
"""

from __future__ import annotations

from collections import defaultdict

from signherd.checker.never import is_balanced_forest
from signherd.model.finding import Claim, Finding
from signherd.model.problem import Problem
from signherd.model.support import Support


def rules(problem: Problem, seed: int = 0, effort: int = 0) -> Finding | None:
    """More effort finds nothing more."""
    if effort:
        return None
    support = Support.of(problem)
    for v in problem.targets:
        if v not in support.reached:
            proof = {"kind": "unreachable", "node": problem.network.nodes[v]}
            return Finding(Claim.NEVER, "reachability", proof)
    rivals = _rivals(problem, support)
    if not rivals:
        return None
    names = problem.names(rivals)
    if is_balanced_forest(support, rivals):
        return Finding(Claim.NEVER, "balanced-forest", {"kind": "balanced-forest", "nodes": names})
    cases = {"kind": "sign-cases", "nodes": names, "steps": 1, "cases": []}
    return Finding(Claim.NEVER, "sign-cases", cases)


def _rivals(problem: Problem, support: Support) -> list[int]:
    """Targets whose needs contradict each other by forced signs alone, if there are any."""
    terms = support.terms
    hopes = {v: len(terms[v]) for v in problem.targets if v not in support.leaders}
    needing: dict[tuple[int, int], list[int]] = defaultdict(list)
    for v in hopes:
        for u, _, sign in terms[v]:
            needing[u, sign].append(v)
    forced: dict[int, tuple[int, int]] = {}
    pending = [v for v, count in hopes.items() if count == 1]
    for v in pending:
        for u, _, sign in terms[v]:
            if sign and u not in forced:
                forced[u] = sign, v
                for other in needing[u, -sign]:
                    hopes[other] -= 1
                    if not hopes[other]:
                        return _causes(support, forced, other)
                    if hopes[other] == 1:
                        pending.append(other)
    return []


def _causes(support: Support, forced: dict[int, tuple[int, int]], starved: int) -> list[int]:
    found, order = {starved}, [starved]
    for v in order:
        for u, _, _ in support.terms[v]:
            if (cause := forced[u][1]) not in found:
                found.add(cause)
                order.append(cause)
    return sorted(found)
