"""The `cactus` rule. Zone k holds the nodes at which (Aᵀ)ᵏy may be nonzero."""

from __future__ import annotations

from signherd.checker.always.peeling import BOTH, Peeler
from signherd.checker.reading import node, nodes, require, whole
from signherd.model.certificates import Cactus, Equations
from signherd.model.presence import Presence
from signherd.model.problem import Problem


def narrow(state: Peeler, rest: Problem, presence: Presence, step: Cactus) -> None:
    require(rest.network.directed, "the cactus rule needs a directed network")
    require(len(presence.surely_reached) == rest.size, "a node may be out of the leaders' reach")
    sources, covered = _arcs(rest, presence, step.pairs)
    require(sources <= covered | state.free, "a stem of the cactus starts at no free node")
    require(sum(map(len, step.cut)) <= len(covered), "the cut is larger than the cactus")
    zones, front = [], set(range(rest.size)) - state.free
    for layer in step.cut:
        zones.append(front.difference(nodes(rest.network, layer)))
        require(zones[-1].isdisjoint(state.free), "a walk from a leader avoids the cut")
        front = _before(rest, presence, zones[-1])
    require(zones and not zones[-1], "a walk avoids the cut")
    state.live &= zones[0]
    zones[0] = state.live
    for equations in step.equations:
        for back in range(1, len(zones)):
            zones[back] &= _before(rest, presence, zones[back - 1])
        _solve(state, rest, presence, zones, equations)


def _solve(
    state: Peeler, rest: Problem, presence: Presence, zones: list[set[int]], step: Equations
) -> None:
    """Each node outside the next zone is a linear equation on this one."""
    back = whole(step.back, len(zones) - 1, "the zone of some equations")
    require(not (back and step.signed), "only the obstruction itself has one sign")
    signed = nodes(rest.network, step.signed)
    sources, matched = _arcs(rest, presence, step.pairs)
    require(zones[back + 1].isdisjoint([*signed, *sources]), "a source lies in the next zone")
    for u in signed:
        column = {v: state.edges[k] for v, k in rest.successors[u] if state.edges[k] & BOTH}
        state.live.difference_update(state.cleared_by(column))
    zones[back] -= matched
    moved = (v for u in sources for v, k in rest.successors[u] if presence.possible[k])
    require(zones[back].isdisjoint(moved), "a source also moves a node that is not matched")


def _arcs(
    rest: Problem, presence: Presence, pairs: list[tuple[str, str]]
) -> tuple[set[int], set[int]]:
    """The sources and the targets of sure arcs into followers, no two of which share either."""
    network = rest.network
    for source, target in pairs:
        u, arcs = node(network, source), rest.predecessors[node(network, target)]
        sure = any(end == u and presence.sure[k] for end, k in arcs)
        require(sure, f"no sure arc leads from {source!r} to {target!r}")
    return set(nodes(network, (u for u, _ in pairs))), set(nodes(network, (v for _, v in pairs)))


def _before(rest: Problem, presence: Presence, zone: set[int]) -> set[int]:
    return {u for v in zone for u, k in rest.predecessors[v] if presence.possible[k]}
