"""Small sets of targets that can carry a hidden, nonnegative eigenvector.

Such a set shows both signs or none to each node outside it. Each node inside has an arc into it
with the eigenvalue's sign or, for the eigenvalue 0, sees both signs or none as well. The union of
two such sets is one, so deleting nodes finds the largest, and deleting more finds a minimal one.
"""

from __future__ import annotations

import random
from collections.abc import Iterable, Iterator

from signherd.model.problem import Problem


def carriers(problem: Problem, eigenvalue: int, rng: random.Random) -> Iterator[frozenset[int]]:
    """Disjoint minimal sets for an eigenvalue of this sign, going by the given weights' signs."""
    largest = _Carrier(problem, eigenvalue, set(problem.targets) - set(problem.leaders))
    while largest.members:
        small = _Carrier(problem, eigenvalue, largest.members)
        # Nodes with many predecessors draw in many others, so they tend to go first.
        chance = {v: rng.random() * len(problem.predecessors[v]) for v in sorted(small.members)}
        needed: set[int] = set()
        for v in sorted(chance, key=chance.__getitem__, reverse=True):
            if v in small.members:
                gone = small.remove([v], needed)
                if not small.members or not needed <= small.members:
                    small.count(gone, 1)
                    needed.add(v)
        yield frozenset(small.members)
        largest.remove(list(small.members), set())


class _Carrier:
    def __init__(self, problem: Problem, eigenvalue: int, nodes: set[int]) -> None:
        self.problem, self.eigenvalue = problem, eigenvalue
        self.links = problem.network.links
        self.members: set[int] = set()
        self.seen = [0] * problem.size, [0] * problem.size
        """How many negative and how many positive arcs lead from each node into the set."""
        self.count(nodes, 1)
        near = nodes.union(u for v in nodes for u, _ in problem.predecessors[v])
        self.remove([v for u in near for v in self._misfits(u)], set())

    def count(self, nodes: Iterable[int], change: int) -> None:
        for v in nodes:
            (self.members.add if change > 0 else self.members.remove)(v)
            for u, k in self.problem.predecessors[v]:
                self.seen[self.links[k][2] > 0][u] += change

    def _misfits(self, u: int) -> list[int]:
        """The members that cannot stay, given what u sees."""
        if self.eigenvalue and u in self.members:
            return [] if self.seen[self.eigenvalue > 0][u] else [u]
        if bool(self.seen[0][u]) == bool(self.seen[1][u]):
            return []
        return [v for v, _ in self.problem.successors[u] if v in self.members]

    def remove(self, pending: list[int], needed: set[int]) -> list[int]:
        """Remove these nodes and all that must follow, stopping early at a needed one."""
        gone = []
        while pending:
            if (v := pending.pop()) in self.members:
                self.members.remove(v)
                gone.append(v)
                for u, k in self.problem.predecessors[v]:
                    seen = self.seen[self.links[k][2] > 0]
                    seen[u] -= 1
                    if not seen[u]:
                        pending += self._misfits(u)
                if v in needed:
                    break
                pending += self._misfits(v)
        return gone
