"""Deletion-based minimization, as for unsatisfiable cores: drop runs of nodes, long ones first."""

from __future__ import annotations

import random
from collections.abc import Callable, Mapping

from signherd.methods.leaders import Nodes
from signherd.model.problem import Problem

Test = Callable[[Nodes], Nodes | None]
"""Returns the part of a set that still fails, if any."""


def minimal(
    problem: Problem,
    nodes: Nodes,
    test: Test,
    rng: random.Random,
    work: int,
    popular: Mapping[int, int] | None = None,
) -> Nodes:
    """A small part of the nodes that still fails. `work` is about how many arcs may be tested.

    Nodes that are `popular` in other sets tend to go first, as a set without them tells most. So
    do, by default, nodes with many predecessors, which draw in many others.
    """
    feeding = problem.predecessors
    rank = {v: rng.random() * len(feeding[v]) for v in sorted(nodes)}
    untried = sorted(rank, key=lambda v: (popular[v] if popular else 0, rank[v]), reverse=True)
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
