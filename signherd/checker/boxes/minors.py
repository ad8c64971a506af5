"""The `minors` step: a reachable vector of polynomials, whose signs are read on a box."""

from __future__ import annotations

from signherd.algebra.minors import Adjugates
from signherd.checker.reading import node, nodes, require, whole
from signherd.model.certificates import Minors
from signherd.model.core import Core
from signherd.model.problem import Problem


def cleared_by_minors(problem: Problem, step: Minors, adjugates: Adjugates) -> set[int]:
    core, network = Core.of(problem), problem.network
    place = {v: i for i, v in enumerate(core.nodes)}
    rows = tuple(sorted(place.get(v, -1) for v in nodes(network, step.zeros)))
    require(set(rows) <= set(core.live), "a minors step puts a zero at a node that is not live")
    columns = tuple(
        (whole(order, core.size, "a coefficient's order"), place.get(node(network, leader), -1))
        for leader, order in step.columns
    )
    require(all(leader >= core.size for _, leader in columns), "a column is not a leader's")
    require(len(columns) == len(rows) + 1, "a minors step needs one more column than zeros")
    signs = {v: adjugates(core).signs(core, rows, v, columns) for v in core.live if v not in rows}
    if {-1, 1} <= set().union(*signs.values()):
        return set()
    return {core.nodes[v] for v, possible in signs.items() if 0 not in possible}
