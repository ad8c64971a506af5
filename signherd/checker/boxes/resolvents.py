"""The `resolvents` step: one input that herds at every weighting of a bounded box."""

from __future__ import annotations

from signherd.algebra.resolvents import floors
from signherd.checker.reading import Rejected, require
from signherd.model.certificates import Resolvents
from signherd.model.core import Core
from signherd.model.problem import Problem


def cleared_by_resolvents(problem: Problem, step: Resolvents) -> set[int]:
    core, names = Core.of(problem), problem.network.nodes
    require(core.size, "no leader reaches a live node")
    leaders = problem.names(core.nodes[core.size :])
    terms = []
    for term in step.terms:
        require(set(term.gains) <= set(leaders), "a gain is not for a leader of the live nodes")
        terms.append((term.pole, [term.gains.get(name, ("0", "0")) for name in leaders]))
    try:
        lowest = floors(core, terms)
    except ZeroDivisionError:
        raise Rejected("a pole is too near the eigenvalues of the box") from None
    for v, floor in zip(core.live, lowest, strict=True):
        require(floor > 0, f"the input may leave {names[core.nodes[v]]!r} negative")
    return {core.nodes[v] for v in core.live}
