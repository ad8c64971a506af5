"""Replays a proof of "almost always".

After each step, at almost all weights in each choice of the optional edges, every obstruction is
zero outside the live nodes and is hidden from the free ones.
"""

from __future__ import annotations

from signherd.checker.always.peeling import BOTH, Peeler
from signherd.checker.always.replay import replay
from signherd.checker.generic import cactus
from signherd.checker.reading import Rejected, node, nodes, require
from signherd.lazy import load
from signherd.model.certificates import (
    Cactus,
    Generic,
    GenericStep,
    Image,
    Matching,
    Proof,
    Rank,
    Unrolled,
)
from signherd.model.presence import Presence
from signherd.model.problem import Problem
from signherd.model.subproblems import residue


def left_to_prove(problem: Problem, proof: Generic) -> list[tuple[Problem, Proof]]:
    state = Peeler(problem)
    for step in proof.steps:
        if not isinstance(step, GenericStep):
            replay(state, step)
            continue
        rest = residue(problem, state.free, state.live)
        match step:
            case Matching():
                _matching(state, rest, step)
            case Image():
                _image(state, rest, step)
            case Rank():
                _settle(state, load("checker.generic.rank:independent")(rest, step), step.rows)
            case Cactus():
                cactus.narrow(state, rest, _varying(rest, step.rule), step)
            case Unrolled():
                state.clear(load("checker.generic.rank:peeled")(rest, step), step.clears, step.rule)
    if proof.then is not None:
        require(state.live, "the proof goes on after every node is clear")
        return [(residue(problem, state.free, state.live), proof.then)]
    if state.live:
        raise Rejected(f"the proof never clears {problem.network.nodes[min(state.live)]!r}")
    return []


def _settle(state: Peeler, found: set[int], rows: str) -> None:
    state.live -= found
    if rows == "all":
        state.free |= found


def _varying(rest: Problem, rule: str) -> Presence:
    """Both rules need all weights to vary, or a nonzero eigenvalue could stay hidden."""
    presence = Presence.of(rest)
    for k in sorted(presence.fixed):
        raise Rejected(f"the {rule} rule cannot take the fixed edge {rest.network.edge_name(k)}")
    return presence


def _matching(state: Peeler, rest: Problem, step: Matching) -> None:
    network, presence = rest.network, _varying(rest, step.rule)
    sources = nodes(network, (u for u, _ in step.pairs))
    targets = nodes(network, (v for _, v in step.pairs))
    matched = set(targets)
    rows = state.live if step.rows == "live" else set(range(rest.size)) - state.free
    require(matched <= rows, f"a matched node is not among the {step.rows} rows")
    for u, v in zip(sources, targets, strict=True):
        arcs = rest.successors[u]
        silent = u in state.free or (step.rows == "all" and u in matched) or not network.directed
        if u not in presence.surely_reached or not silent:
            raise Rejected(f"{network.nodes[u]!r} cannot be a source in this matching")
        if not any(end == v and presence.sure[k] for end, k in arcs):
            raise Rejected(f"no sure arc leads from {network.nodes[u]!r} to {network.nodes[v]!r}")
        if any(presence.possible[k] and end in rows and end not in matched for end, k in arcs):
            raise Rejected(f"{network.nodes[u]!r} also moves a node that is not matched")
    _settle(state, matched, step.rows)


def _image(state: Peeler, rest: Problem, step: Image) -> None:
    require(not rest.network.directed, "the image rule needs an undirected network")
    presence = _varying(rest, step.rule)
    for name in step.sources:
        u = node(rest.network, name)
        require(u in presence.surely_reached, f"{name!r} may be out of the leaders' reach")
        column = {v: state.edges[k] for v, k in rest.successors[u] if state.edges[k] & BOTH}
        cleared = state.cleared_by(column)
        require(cleared, f"the edges at {name!r} clear no node")
        state.live.difference_update(cleared)
    state.free |= presence.surely_reached - state.live
