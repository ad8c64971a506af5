"""Small sets of leaders from which short walks peel the whole network.

The ends of the walks from every node are held as bit masks, so judging a set takes a few
operations for each of its leaders. That makes a greedy cover quick on large networks.
"""

from __future__ import annotations

import heapq
import random
from collections.abc import Iterable, Iterator
from operator import or_

from signherd.methods.leaders import Nodes
from signherd.model.certificates import Peeling, PeelingStep, Walks
from signherd.model.problem import Problem

Table = list[list[tuple[int, int, int]]]
"""By length and source: where walks may end with a plus, may end with a minus, and surely end."""

_BITS = 2 * 10**9
"""The most that the masks of one table may hold."""


class GreedyCover:
    """The problem's own leaders lead throughout, beside those that are chosen."""

    def __init__(self, problem: Problem) -> None:
        self.problem, self.doubtful = problem, not all(problem.signs)
        can = problem.possible
        self.arcs = [[(u, v) for u, v, k in problem.arcs if side in can[k]] for side in (1, -1)]
        self.arcs.append([(u, v) for u, v, k in problem.arcs if problem.signs[k]])
        # In a dense network long walks have both signs everywhere, and are slow to check.
        useful = 3 if len(problem.arcs) > 5000 else 6
        self.longest = min(useful, _BITS // (3 * problem.size**2))
        """0 if the network is too large for masks."""
        self.targets = _mask(problem.targets) if self.longest else 0

    def _table(self, chosen: Iterable[int]) -> Table:
        """The ends of the walks that enter no leader."""
        led = {*chosen, *self.problem.leaders}
        rising, falling, certain = ([a for a in arcs if a[1] not in led] for arcs in self.arcs)
        plus = sure = [1 << v for v in range(self.problem.size)]
        minus, table = [0] * len(plus), []
        for _ in range(self.longest):
            up, down = [0] * len(plus), [0] * len(plus)
            for arcs, same, other in (rising, plus, minus), (falling, minus, plus):
                for u, v in arcs:
                    up[u] |= same[v]
                    down[u] |= other[v]
            if self.doubtful:
                ends = [0] * len(plus)
                for u, v in certain:
                    ends[u] |= sure[v]
            else:
                ends = list(map(or_, up, down))
            plus, minus, sure = up, down, ends
            table.append(list(zip(plus, minus, sure, strict=True)))
        return table

    def _left(
        self, table: Table, chosen: Nodes, live: int = -1, steps: list[PeelingStep] | None = None
    ) -> int:
        """The nodes that stay live. `steps` collects the proof."""
        names = self.problem.network.nodes
        led = sorted({*chosen, *self.problem.leaders})
        live, before = live & self.targets & ~_mask(led), 0
        waiting = [(v, length, *row[v]) for length, row in enumerate(table, 1) for v in led]
        while live and live != before:
            before, blocked = live, []
            for walk in waiting:
                v, length, plus, minus, sure = walk
                if plus & live and minus & live:
                    blocked.append(walk)
                elif sure & live:
                    if steps is not None:
                        steps.append(
                            Walks(names[v], length, [names[u] for u in _nodes(sure & live)])
                        )
                    live &= ~sure
            waiting = blocked
        return live

    def completed(self, chosen: Nodes, pool: Nodes, rng: random.Random) -> Nodes | None:
        """Add the nodes of the pool that clear most, until none is live. None if that fails."""
        table, size, live = self._table(chosen), len(chosen), -1
        while live := self._left(table, chosen, live):
            if not (options := sorted(pool - chosen)):
                return None
            credit = _credit(table, chosen.union(self.problem.leaders), live)
            gains = {v: (live ^ _after(table, v, live)).bit_count() for v in options}
            scored = [(gains[v] + credit.get(v, 0), rng.random(), v) for v in options]
            # Scoring afresh after every choice would be too slow on a large network.
            best = heapq.nlargest(1 + len(chosen) // 20, scored)
            for k, (_, _, v) in enumerate(best):
                after = _after(table, v, live)
                if not k or (live ^ after).bit_count() + credit.get(v, 0) > best[0][0] * 2 / 3:
                    chosen, live = chosen | {v}, after
            # A stale table only misses that walks are cancelled at the newer leaders.
            if live and (8 * len(chosen) > 9 * size or chosen >= pool):
                table, size = self._table(chosen), len(chosen)
        return chosen

    def trimmed(self, chosen: Nodes, order: Iterable[int]) -> Nodes:
        """Drop each of these nodes in turn, if the set still works without it."""
        table = self._table(chosen)
        for v in order:
            rest = chosen - {v}
            # The old table hides the walks through v, so it is only a filter.
            if not self._left(table, rest) and not self._left(fresh := self._table(rest), rest):
                chosen, table = rest, fresh
        return chosen

    def improved(
        self, start: Nodes, pool: Nodes, kept: Nodes, rng: random.Random
    ) -> Iterator[Nodes]:
        """Iterated greedy, after Ruiz and Stützle: take some leaders out, and complete the set.

        Yields the smallest set that works after each move, without end. Every set needs `kept`.
        """
        chosen, trial = pool, self.completed(start, pool, rng)
        while trial is not None:
            spare = sorted(trial - kept)
            trial = self.trimmed(trial, rng.sample(spare, min(25, len(spare))))
            yield (chosen := min(trial, chosen, key=len))
            spare = sorted(chosen - kept)
            gone = rng.sample(spare, min(len(spare), rng.randint(1, 3 + len(spare) // 6)))
            # With one of the old leaders barred, the greedy choice cannot just restore them.
            trial = self.completed(chosen - set(gone), pool - set(gone[:1]), rng) or chosen

    def proof(self, chosen: Nodes) -> Peeling:
        """For a set that works."""
        steps: list[PeelingStep] = []
        self._left(self._table(chosen), chosen, steps=steps)
        return Peeling(steps)


def _nodes(mask: int) -> Iterator[int]:
    while mask:
        yield (lowest := mask & -mask).bit_length() - 1
        mask ^= lowest


def _mask(nodes: Iterable[int]) -> int:
    return sum(1 << v for v in nodes)


def _after(table: Table, source: int, live: int) -> int:
    """What stays live once `source` leads too, going by its own walks."""
    live &= ~(1 << source)
    for row in table:
        plus, minus, sure = row[source]
        if not (plus & live and minus & live):
            live &= ~sure
    return live


def _credit(table: Table, leaders: Nodes, live: int) -> dict[int, float]:
    """Where a few live nodes block a leader's walks, each one's share of what that holds up."""
    credit: dict[int, float] = {}
    for row in table:
        for source in leaders:
            plus, minus, _ = row[source]
            few, many = sorted((plus & live, minus & live), key=int.bit_count)
            if 0 < (count := few.bit_count()) <= 16:
                share = (many & ~few).bit_count() / count
                for v in _nodes(few):
                    credit[v] = max(credit.get(v, 0), share)
    return credit
