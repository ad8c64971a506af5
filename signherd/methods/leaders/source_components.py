"""Sets of nodes that no arc enters. Each that holds a target needs a leader."""

from __future__ import annotations

from signherd.model.problem import Problem


def closed_sets(problem: Problem, leaders: frozenset[int]) -> list[frozenset[int]]:
    """Disjoint sets without leaders: the source components, when every node is a target."""
    reached: set[int] = set()
    _spread(problem.successors, sorted(leaders), reached)
    seen, roots = set(reached), []
    for v in problem.targets:
        if v not in seen:
            roots.append(v)
            _spread(problem.successors, [v], seen)
    # No root reaches a later one, so in reverse those upstream come first.
    found = []
    for v in reversed(roots):
        if v not in reached:
            ancestors: set[int] = set()
            _spread(problem.predecessors, [v], ancestors)
            _spread(problem.successors, list(ancestors), reached)
            found.append(frozenset(ancestors))
    return found


def _spread(arcs: list[list[tuple[int, int]]], order: list[int], seen: set[int]) -> None:
    seen.update(order)
    for u in order:
        for v, _ in arcs[u]:
            if v not in seen:
                seen.add(v)
                order.append(v)
