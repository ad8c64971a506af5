"""Deletion-based minimization, as for unsatisfiable cores: drop runs of nodes, long ones first."""

from __future__ import annotations

import random
from collections.abc import Callable

from signherd.model.problem import Problem

Nodes = frozenset[int]


def minimal(
    problem: Problem,
    nodes: Nodes,
    test: Callable[[Nodes], Nodes | None],
    rng: random.Random,
    work: int,
) -> Nodes:
    """`test` returns the part of a set that still fails, if any. `work` counts the arcs tested."""
    feeding = problem.predecessors
    # Nodes with many predecessors draw in many others, so they tend to go first.
    untried = sorted(sorted(nodes), key=lambda v: -rng.random() * len(feeding[v]))
    run = len(nodes) // 2
    while untried and len(nodes) > 1 and work > 0:
        run = max(1, min(run, len(untried) // 2))
        rest = nodes.difference(untried[:run])
        work -= 10 + sum(len(feeding[v]) for v in rest)
        if smaller := test(rest):
            nodes, untried, run = smaller, [v for v in untried if v in smaller], 2 * run
        elif run > 1:
            run //= 2
        else:
            del untried[0]
    return nodes
