"""A smallest set of nodes that meets each of some sets, as an integer program for HiGHS."""

from __future__ import annotations

import random
from collections.abc import Sequence

from signherd.lazy import np, scipy
from signherd.methods.leaders.hitting_set import Nodes, disjoint, greedy, groups, incidence


class Proposer:
    """Solves each independent group of sets once, as few groups change between calls."""

    def __init__(self, seed: int, effort: int) -> None:
        self.rng = random.Random(f"{seed} {effort}")
        self.splits = 50 * 2**effort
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
        if len(sets[0]) == len(sets) == 1:
            return sets[0], True
        guess = greedy(sets, self.rng)
        if len(guess) == len(disjoint(dict(enumerate(sets)))):
            return guess, True
        nodes = sorted(frozenset().union(*sets))
        self.rng.shuffle(nodes)
        answer = scipy.optimize.milp(
            np.ones(len(nodes)),
            integrality=np.ones(len(nodes), dtype=int),
            bounds=scipy.optimize.Bounds(0, 1),
            constraints=scipy.optimize.LinearConstraint(incidence(nodes, sets).T, lb=1),
            options={"node_limit": self.splits, "mip_rel_gap": 0},
        )
        if answer.x is None:
            return guess, False
        best = frozenset(v for v, x in zip(nodes, answer.x, strict=True) if x > 0.5)
        return min(guess, best, key=len), bool(answer.success)
