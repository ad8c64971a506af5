"""A smallest set of nodes that meets each of some sets, as a MaxSAT problem for Z3."""

from __future__ import annotations

import random
from collections.abc import Sequence

from signherd.methods.leaders.hitting_set import Nodes, disjoint, greedy, groups
from signherd.smt.solver import maximize


class Proposer:
    """Solves each independent group of sets once, as few groups change between calls."""

    def __init__(self, seed: int, effort: int) -> None:
        self.rng = random.Random(f"{seed} {effort}")
        self.steps = min(2_000_000 * 2**effort, 2**31)
        self.solved: dict[frozenset[Nodes], tuple[Nodes, bool]] = {}

    def smallest(self, sets: Sequence[Nodes]) -> tuple[Nodes, bool]:
        """Nodes that meet every set, and whether they are known to be the fewest that do."""
        answers = []
        for group in groups(sets):
            members = [sets[k] for k in group]
            if (key := frozenset(members)) not in self.solved:
                self.solved[key] = self._group(members)
            answers.append(self.solved[key])
        return frozenset(v for nodes, _ in answers for v in nodes), all(s for _, s in answers)

    def _group(self, sets: list[Nodes]) -> tuple[Nodes, bool]:
        guess = greedy(sets, self.rng)
        if len(guess) == len(disjoint(dict(enumerate(sets)))):
            return guess, True
        best = self._optimum(sets)
        return (guess, False) if best is None else (min(guess, best, key=len), True)

    def _optimum(self, sets: list[Nodes]) -> Nodes | None:
        nodes = sorted(frozenset().union(*sets))
        self.rng.shuffle(nodes)
        lines = [f"(declare-const n{v} Bool) (assert-soft (not n{v}))" for v in nodes]
        lines += (f"(assert (or {' '.join(f'n{v}' for v in sorted(s))}))" for s in sets)
        true = maximize("\n".join(lines), self.steps)
        return None if true is None else frozenset(int(name[1:]) for name in true)
