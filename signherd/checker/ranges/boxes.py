"""Replays a proof of "always" that divides the allowed weights into boxes.

Each box is itself a problem, whose targets are the nodes still live and whose leaders are the
nodes known to be free. docs/certificates/boxes.md gives the rules.
"""

from __future__ import annotations

from signherd.algebra.minors import Adjugates
from signherd.checker.always.peeling import Peeler
from signherd.checker.ranges.minors import cleared_by_minors
from signherd.checker.ranges.resolvents import cleared_by_resolvents
from signherd.checker.reading import Rejected, node, nodes, require
from signherd.model.core import Core
from signherd.model.finding import Json
from signherd.model.numbers import from_text
from signherd.model.problem import Problem
from signherd.model.subproblems import halves, residue, without


def edge_between(problem: Problem, ends: list[object]) -> int:
    """The edge with these ends, in the order in which the network lists them."""
    pair = tuple(node(problem.network, name) for name in ends)
    for k, link in enumerate(problem.network.links):
        if link[:2] == pair:
            return k
    raise Rejected(f"the network has no edge {ends!r}")


def _after(box: Problem, step: Json, adjugates: Adjugates) -> Problem:
    rule = step["rule"]
    if rule == "minors":
        cleared = cleared_by_minors(box, step, adjugates)
    elif rule == "fixed":
        from signherd.checker.fixed import check_herdable

        require(not Core.of(box).varying, "a weight that matters is not fixed")
        check_herdable(box.system(), step["certificate"])
        cleared = set(box.targets)
    else:
        require(rule == "resolvents", f"there is no rule {rule!r} for boxes")
        cleared = cleared_by_resolvents(box, step)
    stated = set(nodes(box.network, step["clears"]))
    require(stated == cleared, f"a {rule} step does not clear the nodes that it lists")
    return without(box, cleared)


def check_always(problem: Problem, proof: Json) -> None:
    network, adjugates = problem.network, Adjugates()
    pending = [(problem, proof)]
    while pending:
        box, part = pending.pop()
        state = Peeler(box)
        for step in part.get("peeling", []):
            state.replay(step)
        box = residue(box, state.free, state.live)
        for step in part.get("steps", []):
            box = _after(box, step, adjugates)
        if "split" in part:
            split = part["split"]
            edge, at = edge_between(box, split["edge"]), from_text(split["at"])
            limits = box.ranges[edge]
            inside = at in limits and at not in (limits.low, limits.high) and len(limits.signs) == 1
            require(inside or not at, "a split is not inside a range of one sign")
            boxes = halves(box, edge, at)
            require(len(boxes) == len(split["parts"]), "a split does not prove each of its parts")
            pending += zip(boxes, split["parts"], strict=True)
        elif box.targets:
            raise Rejected(f"the proof never clears {network.nodes[box.targets[0]]!r}")
