"""Finds the sign-only steps of a proof of "always": the paper's Algorithm 1 without weights."""

from __future__ import annotations

from collections import deque
from itertools import accumulate

from signherd.checker.always import matchings
from signherd.checker.always.peeling import BOTH, NONZERO, PLUS, Peeler
from signherd.model.finding import Claim, Finding, Json
from signherd.model.problem import Problem
from signherd.model.tree import Tree


class _Search:
    def __init__(self, state: Peeler) -> None:
        self.state, problem = state, state.problem
        self.names = problem.network.nodes
        self.steps: list[Json] = []
        # All but the shortest walks are rationed, which keeps the whole search near linear.
        self.work = 300_000 + 20 * len(problem.arcs)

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

    def prune(self) -> bool:
        state, before = self.state, len(self.state.free)
        if self.work < 0:
            return False
        self.work -= state.problem.size
        state.prune()
        if len(state.free) > before:
            self.steps.append({"rule": "prune"})
        return len(state.free) > before

    def trees(self) -> bool:
        """Use the trees that hang from free nodes, and say whether that helped."""
        state, before = self.state, len(self.steps)
        for source in sorted(state.free):
            if self.work < 0:
                break
            tree = Tree.below(state.problem, source, state.free)
            self.work -= len(tree.order) if tree else state.problem.size
            while tree and not state.live.isdisjoint(tree.order) and self.tree(tree):
                self.work -= len(tree.order)
                if self.work < 0:
                    break
        return len(self.steps) > before

    def tree(self, tree: Tree) -> bool:
        state, source = self.state, self.names[tree.order[0]]
        if column := _best_column(tree, [v for v in tree.order if v in state.live]):
            step: Json = {"rule": "matchings", "from": source, "column": column}
            signs = matchings.matching_column(tree, column, tree.order)
        else:
            step, signs = {"rule": "projection", "from": source}, matchings.projection(tree)
        if cleared := state.cleared_by_signs(signs):
            self.record(step, cleared)
        return bool(cleared)


def _best_column(tree: Tree, live: list[int]) -> int:
    """The coefficient with one sign that clears the most nodes, or 0 if there is none."""
    changes = {sign: [0] * (len(tree.order) + 2) for sign in (1, -1)}
    for v in live:
        columns, change = matchings.span(tree, v), changes[matchings.twisted(tree, v)]
        change[columns[0]] += 1
        change[columns[-1] + 2] -= 1
    best = 0, 0
    for parity in 0, 1:
        plus, minus = (accumulate(change[parity::2]) for change in changes.values())
        for half, counts in enumerate(zip(plus, minus, strict=True)):
            if any(counts) and not all(counts):
                best = max(best, (sum(counts), 2 * half + parity))
    return best[1]


def peeled(problem: Problem, state: Peeler | None = None) -> tuple[list[Json], Peeler]:
    """Peel as far as signs go. Returns the steps and the state that they leave."""
    state = state or Peeler(problem)
    search = _Search(state)
    for leader in problem.leaders[:8]:
        search.layers(leader)
    while state.live and (
        search.sweep(1)
        or search.sweep(3)
        or search.trees()
        or search.prune()
        or search.sweep(2 * problem.size)
    ):
        pass
    return search.steps, state


def peel(problem: Problem) -> tuple[list[Json], set[int]]:
    """The steps, and the nodes on which an obstruction may still be nonzero after them."""
    steps, state = peeled(problem)
    return steps, state.live


def prove(problem: Problem, seed: int, effort: int) -> Finding | None:
    steps, live = peel(problem)
    return None if live else Finding(Claim.ALWAYS, "peeling", {"kind": "peeling", "steps": steps})
