"""Replays a proof of "always" that divides the allowed weights into boxes.

Each box is itself a problem, whose targets are the nodes still live and whose leaders are the
nodes known to be free. docs/certificates/boxes.md gives the rules.
"""

from __future__ import annotations

from signherd.algebra.minors import Adjugates
from signherd.checker.always.replay import replayed
from signherd.checker.boxes.minors import cleared_by_minors
from signherd.checker.boxes.resolvents import cleared_by_resolvents
from signherd.checker.fixed import check_herdable
from signherd.checker.reading import Rejected, edge_between, nodes, require
from signherd.model.certificates import Box, Boxes, BoxStep, Minors, Resolvents, Split
from signherd.model.core import Core
from signherd.model.numbers import from_text
from signherd.model.problem import Problem
from signherd.model.subproblems import halves, residue, without


def check_boxes(problem: Problem, proof: Boxes) -> None:
    adjugates = Adjugates()
    pending: list[tuple[Problem, Box | Boxes]] = [(problem, proof)]
    while pending:
        box, part = pending.pop()
        state = replayed(box, part.peeling)
        box = residue(box, state.free, state.live)
        for step in part.steps:
            box = _after(box, step, adjugates)
        if part.split:
            pending += _divided(box, part.split)
        elif box.targets:
            raise Rejected(f"the proof never clears {box.network.nodes[box.targets[0]]!r}")


def _after(box: Problem, step: BoxStep, adjugates: Adjugates) -> Problem:
    if isinstance(step, Minors):
        cleared = cleared_by_minors(box, step, adjugates)
    elif isinstance(step, Resolvents):
        cleared = cleared_by_resolvents(box, step)
    else:
        require(not Core.of(box).varying, "a weight that matters is not fixed")
        check_herdable(box.system(), step.certificate)
        cleared = set(box.targets)
    stated = set(nodes(box.network, step.clears))
    require(stated == cleared, f"a {step.rule} step does not clear the nodes that it lists")
    return without(box, cleared)


def _divided(box: Problem, split: Split) -> list[tuple[Problem, Box]]:
    edge, at = edge_between(box.network, split.edge), from_text(split.at)
    limits = box.ranges[edge]
    inside = at in limits and at not in (limits.low, limits.high) and len(limits.signs) == 1
    require(inside or not at, "a split is not inside a range of one sign")
    boxes = halves(box, edge, at)
    require(len(boxes) == len(split.parts), "a split does not prove each of its parts")
    return list(zip(boxes, split.parts, strict=True))
