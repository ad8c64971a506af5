"""The fewest leaders, by counterexample-guided search.

A set that works meets every block. So take a smallest set that does: either it works, and is
optimal, or it fails and yields new blocks. Local search on sets that signs alone prove gives
good sets long before the bound catches up.
"""

from __future__ import annotations

import math
from collections.abc import Generator, Iterator

from signherd.engine.leaders.oracle import Oracle
from signherd.engine.leaders.progress import Bound, Event, Hard, Progress, Success, led
from signherd.methods.always.peeling import Peeler
from signherd.methods.leaders import hitting_set
from signherd.methods.leaders.greedy_cover import GreedyCover
from signherd.methods.leaders.hitting_set import Nodes
from signherd.methods.leaders.maxsat import Proposer
from signherd.runtime import report


def explore(progress: Progress, turn: int) -> Iterator[Event]:
    """One turn, with twice the work of the last. The caller enters each event in `progress`."""
    search = _Search(progress, turn)
    if not progress.successes:
        yield from search.first()
    rounds, every = 4 * 2**turn, progress.task.weightings == "every"
    # Signs alone are far cheaper, and on large networks they are most of what there is time for.
    large = search.oracle.large
    if large and not turn:
        yield from search.gather(1)
        yield from search.rebuild(1)
    yield from search.gather(8 * rounds)
    if every or progress.hard:
        yield from search.rebuild((12 if large else 40) * rounds)
    yield from search.guided(turn if large and every else rounds)
    yield from search.bound(splits=20 * 3**turn)
    if (every or progress.hard) and not large:
        yield from search.swap(moves=15 * rounds)


class _Search:
    def __init__(self, progress: Progress, turn: int) -> None:
        self.progress, self.task, self.pool = progress, progress.task, progress.task.pool
        self.oracle = Oracle(progress.task, turn)
        self.rng = self.oracle.rng
        self.proposer = Proposer(progress.task.seed, turn)

    def blocks(self) -> list[Nodes]:
        return [block.nodes - self.task.forbidden for block in self.progress.blocks]

    def first(self) -> Iterator[Event]:
        """Try all that may lead: either that is a set to improve on, or there is none."""
        if self.pool not in self.progress.hard and (yield from self.by_signs(self.pool)):
            yield self.oracle.by_methods(self.pool)

    def by_signs(self, chosen: Nodes, many: int = 1) -> Generator[Event, None, Peeler | None]:
        """Rule a set out or prove it. If neither happens, return where peeling is stuck."""
        self.tell(chosen)
        known = len(self.progress.blocks)
        yield from self.oracle.obvious(chosen, many)
        if len(self.progress.blocks) == known:
            outcome = self.oracle.by_peeling(chosen)
            if not isinstance(outcome, Success):
                return outcome
            yield outcome
        return None

    def guided(self, rounds: int) -> Iterator[Event]:
        """Grow a smallest set that meets the blocks, again and again while that brings news."""
        progress, fruitless = self.progress, 0
        for _ in range(rounds):
            untried = [self.pool - nodes for nodes in progress.hard]
            if progress.settled or not all(untried) or fruitless**2 >= rounds:
                return
            before = len(progress.blocks), progress.best
            yield from self.grow(self.proposer.smallest(self.blocks() + untried)[0])
            fruitless += before == (len(progress.blocks), progress.best)
            yield from self.bound(splits=0)

    def gather(self, rounds: int) -> Iterator[Event]:
        """Collect the obvious blocks until a smallest set that meets them has no obvious flaw."""
        progress, known = self.progress, -1
        while (rounds := rounds - 1) >= 0 and len(progress.blocks) > known and not progress.settled:
            known = len(progress.blocks)
            self.tell(chosen := self.proposer.smallest(self.blocks())[0])
            yield from self.oracle.obvious(chosen, many=1000)
            quiet = self.oracle.large and len(progress.blocks) == known
            if quiet and (block := self.oracle.by_fringe(chosen)):
                yield block
            if len(progress.blocks) > known + 20:
                yield from self.bound(splits=0)
        yield from self.bound(splits=0)

    def grow(self, chosen: Nodes) -> Iterator[Event]:
        """Add nodes to a failing set until it works, is hard, or is no better than the best."""
        while len(chosen) < self.progress.best and not self.progress.settled:
            if (yield from self.by_signs(chosen, many=1000)):
                yield (event := self.oracle.by_methods(chosen))
                if isinstance(event, Hard):
                    return
            if not self.progress.impossible:
                chosen = hitting_set.greedy(self.blocks(), self.rng, chosen)

    def rebuild(self, moves: int) -> Iterator[Event]:
        """Take some leaders out of a set and complete it greedily, again and again."""
        progress, rng = self.progress, self.rng
        if progress.settled:
            return
        cover, start = (
            GreedyCover(led(self.task, frozenset())),
            hitting_set.greedy(self.blocks(), rng),
        )
        if not cover.longest:
            if stuck := (yield from self.by_signs(start)):
                yield from self.by_signs(start | stuck.live & self.pool)
            return
        if progress.best < len(self.pool):
            start = progress.successes[0].nodes
        essential = {v for block in self.blocks() if len(block) == 1 for v in block}
        chosen, trial = self.pool, cover.completed(start, self.pool, rng)
        for _ in range(moves):
            if trial is None or progress.settled:
                return
            self.tell(trial)
            trial = cover.trimmed(trial, rng.sample(sorted(trial), min(len(trial), 25)))
            chosen = min(trial, chosen, key=len)
            if len(chosen) < progress.best:
                yield self.oracle.peeled(chosen, cover.proof(chosen))
            kept = max(0, len(chosen) - rng.randint(1, 3 + len(chosen) // 6))
            rest = frozenset(rng.sample(sorted(chosen), kept))
            spare = sorted(chosen - rest - essential)
            # With one of the old leaders barred, the greedy choice cannot just restore them.
            barred = rng.sample(spare, 1) if spare else []
            trial = cover.completed(rest, self.pool.difference(barred), rng) or chosen

    def needs(self, chosen: Nodes) -> list[Nodes]:
        """The blocks that these nodes miss."""
        return [b.nodes & self.pool for b in self.progress.blocks if chosen.isdisjoint(b.nodes)]

    def swap(self, moves: int) -> Iterator[Event]:
        """Anneal a set one smaller than the best, towards leaving fewer nodes live."""
        progress, size = self.progress, -1
        chosen = live = frozenset[int]()
        nearest: tuple[int, Nodes] | None = None
        for _ in range(moves if progress.successes else 0):
            if progress.settled or not progress.best:
                return
            if size != progress.best - 1:
                size, chosen = progress.best - 1, progress.successes[0].nodes
                live, nearest = frozenset(), None
            if (trial := self.neighbour(chosen, live, size)) is None:
                continue
            stuck = yield from self.by_signs(trial)
            left = frozenset(stuck.live if stuck else ())
            if left and (not live or math.log(len(left) / len(live)) <= self.rng.expovariate(8)):
                chosen, live = trial, left
                if trial not in progress.hard and (nearest is None or len(left) < nearest[0]):
                    nearest = len(left), trial
        if nearest and len(nearest[1]) < progress.best and not self.needs(nearest[1]):
            yield self.oracle.by_methods(nearest[1])

    def neighbour(self, chosen: Nodes, live: Nodes, size: int) -> Nodes | None:
        """A set of this size that differs a little and meets every block, if one turns up."""
        for dropped in (1, 1, 1, 2, 2, 2):
            trial = frozenset(self.rng.sample(sorted(chosen), max(0, len(chosen) - dropped)))
            while len(trial) < size:
                missed = self.needs(trial)
                near = live & self.pool if self.rng.random() < 0.8 else self.pool
                options = frozenset.intersection(*missed) or missed[0] if missed else near - trial
                trial |= {self.rng.choice(sorted(options or self.pool - trial))}
            if len(trial) == size and trial != chosen and not self.needs(trial):
                return trial
        return None

    def bound(self, splits: int) -> Iterator[Bound]:
        if self.progress.bound.final or self.progress.settled:
            return
        blocks = self.blocks()
        enough, least = self.proposer.smallest(blocks)
        parts = self.progress.bound.parts
        if len(enough) > self.progress.needed:
            parts = hitting_set.bound(blocks, enough, splits)
        yield Bound(parts, final=least and sum(part.needs for part in parts) == len(enough))

    def tell(self, chosen: Nodes) -> None:
        progress, fixed = self.progress, len(self.task.required)
        best = f", best {fixed + progress.best}" if progress.successes else ""
        report(f"trying {fixed + len(chosen)} leaders (at least {progress.lower_bound}{best})")
