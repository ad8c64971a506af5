"""A smallest set of nodes that meets each of some sets, as an integer program for HiGHS."""

from __future__ import annotations

import random
from collections.abc import Iterator, Sequence
from itertools import islice

from signherd.lazy import np, scipy
from signherd.methods.leaders.hitting_set import Nodes, disjoint, greedy, groups, incidence

_SHALLOW, _BRANCHES = 20, 3000
"""A search tree up to this deep and this large takes less time than HiGHS needs to start."""


class Proposer:
    """Solves each independent group of sets once, as few groups change between calls."""

    def __init__(self, seed: int, effort: int) -> None:
        self.rng = random.Random(f"{seed} {effort}")
        self.splits = 50 * 2**effort
        self.solved: dict[frozenset[Nodes], tuple[Nodes, bool]] = {}

    def smallest(self, sets: Sequence[Nodes], needed: int = 0) -> tuple[Nodes, bool]:
        """Nodes that meet every set, and whether they are known to be the fewest that do.

        The caller knows that it takes at least `needed`.
        """
        if needed <= _SHALLOW:
            leaves = islice(self._leaves(list(sets), needed, frozenset()), _BRANCHES)
            if (found := next((nodes for nodes in leaves if nodes is not None), None)) is not None:
                return found, True
        answers = []
        for group in groups(sets):
            members = [sets[k] for k in group]
            if (key := frozenset(members)) not in self.solved:
                self.solved[key] = self._group(members)
            answers.append(self.solved[key])
        return frozenset(v for nodes, _ in answers for v in nodes), all(s for _, s in answers)

    def _leaves(self, unmet: list[Nodes], left: int, chosen: Nodes) -> Iterator[Nodes | None]:
        """Branch on the nodes of a smallest set. None stands for a dead end."""
        if not unmet or not left:
            yield None if unmet else chosen
            return
        options = min(unmet, key=len) if left > 1 else frozenset.intersection(*unmet)
        for v in self.rng.sample(sorted(options), len(options)):
            yield from self._leaves([s for s in unmet if v not in s], left - 1, chosen | {v})
        yield None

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
