"""Replays the steps of a proof by peeling."""

from __future__ import annotations

from collections.abc import Iterable

from signherd.checker.always import matchings
from signherd.checker.always.peeling import NONZERO, PLUS, Peeler
from signherd.checker.reading import Rejected, node, require, whole
from signherd.lazy import load
from signherd.model.certificates import (
    Combinations,
    Layers,
    Matchings,
    Orbit,
    Peeling,
    PeelingStep,
    Programmed,
    Projection,
    Prune,
    Walks,
)
from signherd.model.problem import Problem
from signherd.model.tree import Tree

_RULES: dict[type, str] = {
    Walks: "replay:walks",
    Layers: "replay:layers",
    Prune: "replay:prune",
    Matchings: "replay:in_tree",
    Projection: "replay:in_tree",
    Combinations: "combinations:replay",
    Orbit: "orbit:replay",
    Programmed: "vector:replay",
}


def check_peeling(problem: Problem, proof: Peeling) -> None:
    if live := replayed(problem, proof.steps).live:
        raise Rejected(f"the proof never clears {problem.network.nodes[min(live)]!r}")


def replayed(problem: Problem, steps: Iterable[PeelingStep]) -> Peeler:
    state = Peeler(problem)
    for step in steps:
        replay(state, step)
    return state


def replay(state: Peeler, step: PeelingStep) -> None:
    load(f"checker.always.{_RULES[type(step)]}")(state, step)


def _source(state: Peeler, name: str) -> int:
    source = node(state.problem.network, name)
    require(source in state.free, f"{name!r} is neither a leader nor freed")
    return source


def walks(state: Peeler, step: Walks) -> None:
    vector = {_source(state, step.source): PLUS | NONZERO}
    for _ in range(whole(step.length, 2 * state.problem.size + 1, "a walk's length")):
        vector = state.advance(vector)
    if step.frees is not None:
        freed = node(state.problem.network, step.frees)
        require(state.freed_by(vector) == freed, f"a step does not free {step.frees!r}")
        state.free.add(freed)
    state.clear(state.cleared_by(vector), step.clears, step.rule)


def layers(state: Peeler, step: Layers) -> None:
    cleared = [v for layer in state.layers(_source(state, step.source)) for v in layer]
    state.clear(cleared, step.clears, step.rule)


def prune(state: Peeler, _: Prune) -> None:
    state.prune()


def in_tree(state: Peeler, step: Matchings | Projection) -> None:
    tree = Tree.below(state.problem, _source(state, step.source), state.free)
    if tree is None:
        raise Rejected(f"the {step.rule} rule needs a tree with certain signs")
    if isinstance(step, Projection):
        signs = matchings.projection(tree)
    else:
        column = whole(step.column, state.problem.size, "a column")
        signs = matchings.matching_column(tree, column, state.live)
    state.clear(state.cleared_by_signs(signs), step.clears, step.rule)
