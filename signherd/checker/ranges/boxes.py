"""Replays a proof of "always" that divides the allowed weights into boxes.

Each box is itself a problem, whose targets are the nodes still live and whose leaders are the
nodes known to be free. docs/certificates/boxes.md gives the rules.
"""

from __future__ import annotations

from dataclasses import replace

from signherd.checker.always.peeling import Peeler
from signherd.checker.ranges.minors import Adjugates, cleared_by_minors
from signherd.checker.ranges.resolvents import cleared_by_resolvents
from signherd.checker.reading import Rejected, node, nodes, require
from signherd.model.core import ABSENT, Core
from signherd.model.finding import Json
from signherd.model.numbers import Exact, from_text
from signherd.model.problem import Problem
from signherd.model.ranges import Range


def residue(state: Peeler) -> Problem:
    """What peeling leaves to prove."""
    return replace(state.problem, leaders=tuple(sorted(state.free)), only=tuple(sorted(state.live)))


def without(box: Problem, cleared: set[int]) -> Problem:
    return replace(box, only=tuple(v for v in box.targets if v not in cleared))


def with_sign(limits: Range, sign: int) -> Range:
    """The values of a range that have this sign, which must be one of its `signs`."""
    if sign < 0:
        return Range(limits.low, 0 if limits.high is None else min(limits.high, 0))
    return Range(0 if limits.low is None else max(limits.low, 0), limits.high) if sign else ABSENT


def narrowed(box: Problem, parts: dict[int, Range]) -> Problem:
    """The problem with these ranges in place of its edges' own."""
    network, links = box.network, list(box.network.links)
    for k, part in parts.items():
        u, v, given = links[k]
        members = (w for w in (given, 1, -1, part.low, part.high) if w is not None and w in part)
        links[k] = (u, v, next(members))
    ranges = tuple(sorted((dict(network.ranges) | parts).items()))
    optional = network.optional.difference(parts)
    network = replace(network, links=tuple(links), ranges=ranges, optional=optional)
    return replace(box, network=network)


def edge_between(problem: Problem, ends: list[object]) -> int:
    """The edge with these ends, in the order in which the network lists them."""
    pair = tuple(node(problem.network, name) for name in ends)
    for k, link in enumerate(problem.network.links):
        if link[:2] == pair:
            return k
    raise Rejected(f"the network has no edge {ends!r}")


def halves(box: Problem, edge: int, at: Exact) -> list[Problem]:
    """Boxes that cover `box`, in increasing order of the edge's weight. Zero gets its own."""
    limits = box.ranges[edge]
    if at:
        inside = at in limits and at not in (limits.low, limits.high) and len(limits.signs) == 1
        require(inside, "a split is not inside a range of one sign")
        parts = [Range(limits.low, at), Range(at, limits.high)]
    else:
        parts = [with_sign(limits, sign) for sign in sorted(limits.signs)]
    return [narrowed(box, {edge: part}) for part in parts]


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
        box = residue(state)
        for step in part.get("steps", []):
            box = _after(box, step, adjugates)
        if "split" in part:
            split = part["split"]
            boxes = halves(box, edge_between(box, split["edge"]), from_text(split["at"]))
            require(len(boxes) == len(split["parts"]), "a split does not prove each of its parts")
            pending += zip(boxes, split["parts"], strict=True)
        elif box.targets:
            raise Rejected(f"the proof never clears {network.nodes[box.targets[0]]!r}")
