"""The state of a proof of "always" by peeling (docs/certificates/always.md).

A node is *live* while an obstruction might be nonzero there, and *free* once making it a leader
would change nothing. A reachable vector with one sign on the live nodes clears its support.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from signherd.algebra.transfer import upstream
from signherd.checker.reading import nodes, require
from signherd.model.problem import Problem

# What is known of a sum: which signs its terms may have, and whether one is surely nonzero.
PLUS, MINUS, NONZERO = 1, 2, 4
BOTH = PLUS | MINUS
Signs = dict[int, int]


def _times(a: int, b: int) -> int:
    flipped = (a & PLUS) << 1 | (a & MINUS) >> 1
    return (a & BOTH if b & PLUS else 0) | (flipped if b & MINUS else 0) | (a & b & NONZERO)


_PRODUCT = [[_times(a, b) for b in range(8)] for a in range(8)]


class Peeler:
    """The state of a proof, and the reachable vectors that its steps may use."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.free = set(problem.leaders)
        self.live = set(problem.targets) - self.free
        self.edges = [(PLUS if s > 0 else MINUS) | NONZERO if s else 0 for s in problem.signs]
        for k in (k for k, s in enumerate(problem.signs) if not s):
            can = problem.ranges[k].signs
            self.edges[k] = PLUS * (1 in can) | MINUS * (-1 in can)

    def advance(self, vector: Signs) -> Signs:
        """Multiply by A, and cancel the entries at free nodes."""
        image: Signs = {}
        successors, edges, free = self.problem.successors, self.edges, self.free
        for u, known in vector.items():
            times = _PRODUCT[known]
            for v, k in successors[u]:
                if v not in free:
                    image[v] = image.get(v, 0) | times[edges[k]]
        return image

    def cleared_by(self, vector: Signs) -> list[int]:
        """The live nodes that a reachable vector clears: none, if it may have both signs."""
        seen = 0
        for v, known in vector.items():
            if v in self.live:
                seen |= known
        if seen & BOTH == BOTH:
            return []
        return [v for v, known in vector.items() if known & NONZERO and v in self.live]

    def freed_by(self, vector: Signs) -> int | None:
        """The node whose unit vector this is a nonzero multiple of, if there is one."""
        if len(vector) == 1:
            ((v, known),) = vector.items()
            if known & NONZERO and known & BOTH != BOTH:
                return v
        return None

    def layers(self, source: int) -> Iterator[list[int]]:
        """Clear the nodes in the order that walks from `source` first reach them.

        A walk of length k ends in a node first reached at k, k - 2, and so on. While all the
        earlier ones are clear, only the shortest walks count, so one pass is enough.
        """
        reached: tuple[set[int], set[int]] = ({source}, set())
        front, blocked, parity = {source: PLUS | NONZERO}, [False, False], 0
        while front and not all(blocked):
            parity ^= 1
            front = {v: s for v, s in self.advance(front).items() if v not in reached[parity]}
            reached[parity].update(front)
            cleared = [] if blocked[parity] else self.cleared_by(front)
            self.live.difference_update(cleared)
            blocked[parity] |= not self.live.isdisjoint(front)
            yield cleared

    def cleared_by_signs(self, signs: dict[int, int]) -> list[int]:
        return self.cleared_by({v: (PLUS if s > 0 else MINUS) | NONZERO for v, s in signs.items()})

    def prune(self) -> None:
        """Free the nodes that have no effect on the live ones."""
        self.free = set(range(self.problem.size)) - upstream(self.problem, self.free, self.live)

    def clear(self, cleared: Iterable[int], names: list[str], rule: str) -> None:
        stated = set(nodes(self.problem.network, names))
        require(stated == set(cleared), f"a {rule} step does not clear the nodes that it lists")
        self.live -= stated
