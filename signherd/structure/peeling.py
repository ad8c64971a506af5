"""Finds the sign-only steps of a proof of "always": the paper's Algorithm 1 without weights."""

from __future__ import annotations

from collections import deque

from signherd.checker.peeling import BOTH, NONZERO, PLUS, Peeler
from signherd.model.finding import Claim, Finding, Json
from signherd.model.problem import Problem

_LARGEST_MATCHING_TREE = 2000
"""The matchings rule costs the square of the tree's size."""


class _Search:
    def __init__(self, state: Peeler) -> None:
        self.state, problem = state, state.problem
        self.names = problem.network.nodes
        self.steps: list[Json] = []
        # Long walks are rationed, which keeps the whole search near linear.
        self.work = 300_000 + 10 * len(problem.arcs)

    def record(self, step: Json, cleared: list[int]) -> None:
        self.state.live.difference_update(cleared)
        self.steps.append(step | {"clears": [self.names[v] for v in sorted(cleared)]})

    def layers(self, source: int) -> None:
        if cleared := [v for layer in self.state.layers(source) for v in layer]:
            self.record({"rule": "layers", "from": self.names[source]}, cleared)

    def walks(self, source: int, longest: int) -> int | None:
        """Use the walks from `source` until one frees a node, and return that node."""
        state, vector = self.state, {source: PLUS | NONZERO}
        recent: deque[dict[int, int]] = deque(maxlen=6)
        for length in range(1, longest + 1):
            if length > 1 and (self.work < 0 or not state.live):
                break
            self.work -= sum(len(state.problem.successors[v]) for v in vector)
            vector = state.advance(vector)
            if vector in recent or all(known & BOTH == BOTH for known in vector.values()):
                break
            recent.append(vector)
            step = {"rule": "walks", "from": self.names[source], "length": length}
            cleared, freed = state.cleared_by(vector), state.freed_by(vector)
            if freed is not None:
                state.free.add(freed)
                self.record(step | {"frees": self.names[freed]}, cleared)
                return freed
            if cleared:
                self.record(step, cleared)
        return None

    def sweep(self, longest: int) -> bool:
        """Try walks from every free node, and say whether that helped."""
        before, sources = len(self.steps), sorted(self.state.free)
        for source in sources:
            if self.state.live and (freed := self.walks(source, longest)) is not None:
                sources.append(freed)
        return len(self.steps) > before

    def matchings(self) -> bool:
        before = len(self.steps)
        for column in range(1, len(self.names)):
            if cleared := self.state.cleared_by(self.state.matching_column(column)):
                self.record({"rule": "matchings", "column": column}, cleared)
        return len(self.steps) > before


def peeled(problem: Problem, state: Peeler | None = None) -> tuple[list[Json], Peeler]:
    """Peel as far as signs go. Returns the steps and the state that they leave."""
    state = state or Peeler(problem)
    search = _Search(state)
    for leader in problem.leaders[:8]:
        search.layers(leader)
    if state.live and state.tree:
        # In a tree, walks clear nothing that layers and matchings do not.
        while state.live and problem.size <= _LARGEST_MATCHING_TREE and search.matchings():
            pass
    else:
        while state.live and any(map(search.sweep, (1, 3, 2 * problem.size))):
            pass
    return search.steps, state


def peel(problem: Problem) -> tuple[list[Json], set[int]]:
    """The steps, and the nodes on which an obstruction may still be nonzero after them."""
    steps, state = peeled(problem)
    return steps, state.live


def prove(problem: Problem, seed: int, effort: int) -> Finding | None:
    steps, live = peel(problem)
    return None if live else Finding(Claim.ALWAYS, "peeling", {"kind": "peeling", "steps": steps})
