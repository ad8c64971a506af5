"""Small sets of targets that can carry a hidden, nonnegative eigenvector (the PBH test).

Such a set shows both signs or none to each node outside it. Each node inside has an arc into it
with the eigenvalue's sign or, for the eigenvalue 0, sees both signs or none as well. To stay
hidden when the weights move, it must also be a dilation. The union of two such sets is one, so
deleting nodes finds the largest, and deleting more finds a minimal one.
"""

from __future__ import annotations

import random
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from signherd.methods.fails import eigenvector_weights
from signherd.methods.leaders import Nodes
from signherd.methods.leaders.deletion import minimal
from signherd.methods.leaders.hitting_set import connected
from signherd.methods.leaders.maximum_matching import Bipartite
from signherd.model.finding import Finding
from signherd.model.problem import Problem

_WORK = 300_000


@dataclass(frozen=True)
class Carriers:
    """For an eigenvalue of this sign, going by the given weights' signs."""

    problem: Problem
    eigenvalue: int
    bipartite: Bipartite | None = None
    """With this, only dilations count."""

    def disjoint(self, nodes: Iterable[int], rng: random.Random) -> Iterator[Nodes]:
        """Minimal sets among these nodes, first those whose nodes have few predecessors."""
        feeding, most = self.problem.predecessors, 1
        left = set(self.largest(nodes))
        while left and most < 2 * max(len(feeding[v]) for v in left):
            tier = self.largest(v for v in left if len(feeding[v]) <= most)
            for part in parts(self.problem, tier):
                while part:
                    yield (found := minimal(self.problem, part, self.largest, rng, _WORK))
                    left -= found
                    part = self.largest(part - found)
            most *= 2

    def largest(self, nodes: Iterable[int]) -> Nodes:
        members = self._balanced(set(nodes))
        while self.bipartite and members:
            _, dilation = self.bipartite.match(members)
            if len(dilation) == len(members):
                break
            members = self._balanced(dilation)
        return frozenset(members)

    def _balanced(self, members: set[int]) -> set[int]:
        """Delete members until every node sees the signs that it needs."""
        feeding, links = self.problem.predecessors, self.problem.network.links
        side = self.eigenvalue
        fed: dict[int, list[int]] = defaultdict(list)
        seen: dict[int, list[int]] = defaultdict(lambda: [0, 0])
        for v in members:
            for u, k in feeding[v]:
                fed[u].append(v)
                seen[u][links[k][2] > 0] += 1
        pending = [*fed, *(members if side else ())]
        while pending:
            counts = seen[u := pending.pop()]
            if side and u in members:
                misfits = [] if counts[side > 0] else [u]
            else:
                misfits = [] if all(counts) else fed.pop(u, [])
            for v in members.intersection(misfits):
                members.remove(v)
                pending += [v] if side else []
                for u, k in feeding[v]:
                    counts, sign = seen[u], links[k][2] > 0
                    counts[sign] -= 1
                    if not counts[sign]:
                        pending.append(u)
        return members


def hiding(piece: Problem, eigenvalue: int) -> Finding | None:
    """Weights that hide the eigenvector, for the piece around a set that can carry it."""
    inside = set(range(piece.size)).difference(piece.leaders)
    # An undirected edge inside has one weight, which may not suit both of its ends.
    shared = not piece.network.directed and any(u in inside for u, _, _ in piece.arcs)
    if piece.is_pattern and (eigenvalue or not shared):
        return eigenvector_weights.nonnegative(piece, inside, eigenvalue)
    return None


def parts(problem: Problem, nodes: Iterable[int]) -> Iterator[Nodes]:
    """Split a set where no arc and no common predecessor joins it."""
    around = {v: frozenset([v, *(u for u, _ in problem.predecessors[v])]) for v in sorted(nodes)}
    return map(frozenset, connected(around))
