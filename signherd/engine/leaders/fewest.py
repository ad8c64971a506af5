"""The fewest leaders, by counterexample-guided search.

A set that works meets every block. So take a smallest set that does: either it works, and is
optimal, or it fails and yields new blocks. Local search on sets that signs alone prove gives
good sets long before the bound catches up.
"""

from __future__ import annotations

import math
from collections.abc import Generator, Iterator

from signherd.checker.always.peeling import Peeler
from signherd.engine.leaders.oracle import Judge
from signherd.engine.leaders.progress import Bound, Event, Hard, Ledger, Success, led
from signherd.methods.leaders import hitting_set
from signherd.methods.leaders.greedy_cover import Walks
from signherd.methods.leaders.hitting_set import Nodes
from signherd.runtime import report
from signherd.smt.maxsat import Proposer


def explore(ledger: Ledger, turn: int) -> Iterator[Event]:
    """One turn, with twice the work of the last. The caller enters each event in `ledger`."""
    search = _Search(ledger, turn)
    if not ledger.successes:
        yield from search.first()
    rounds, every = 4 * 2**turn, ledger.task.weightings == "every"
    # Signs alone are far cheaper, and on large networks they are most of what there is time for.
    large = search.judge.large
    if large and not turn:
        yield from search.gather(1)
        yield from search.rebuild(1)
    yield from search.gather(8 * rounds)
    if every or ledger.hard:
        yield from search.rebuild((12 if large else 40) * rounds)
    yield from search.guided(turn if large and every else rounds)
    yield from search.bound(splits=20 * 3**turn)
    if (every or ledger.hard) and not large:
        yield from search.swap(moves=15 * rounds)


class _Search:
    def __init__(self, ledger: Ledger, turn: int) -> None:
        self.ledger, self.task, self.pool = ledger, ledger.task, ledger.task.pool
        self.judge = Judge(ledger.task, turn)
        self.rng = self.judge.rng
        self.proposer = Proposer(ledger.task.seed, turn)

    def blocks(self) -> list[Nodes]:
        return [block.nodes - self.task.forbidden for block in self.ledger.blocks]

    def first(self) -> Iterator[Event]:
        """Try all that may lead: either that is a set to improve on, or there is none."""
        if self.pool not in self.ledger.hard and (yield from self.by_signs(self.pool)):
            yield self.judge.by_methods(self.pool)

    def by_signs(self, chosen: Nodes, many: int = 1) -> Generator[Event, None, Peeler | None]:
        """Rule a set out or prove it. If neither happens, return where peeling is stuck."""
        self.tell(chosen)
        known = len(self.ledger.blocks)
        yield from self.judge.obvious(chosen, many)
        if len(self.ledger.blocks) == known:
            outcome = self.judge.by_peeling(chosen)
            if not isinstance(outcome, Success):
                return outcome
            yield outcome
        return None

    def guided(self, rounds: int) -> Iterator[Event]:
        """Grow a smallest set that meets the blocks, again and again while that brings news."""
        ledger, fruitless = self.ledger, 0
        for _ in range(rounds):
            untried = [self.pool - nodes for nodes in ledger.hard]
            if ledger.settled or not all(untried) or fruitless**2 >= rounds:
                return
            before = len(ledger.blocks), ledger.best
            yield from self.grow(self.proposer.smallest(self.blocks() + untried)[0])
            fruitless += before == (len(ledger.blocks), ledger.best)
            yield from self.bound(splits=0)

    def gather(self, rounds: int) -> Iterator[Event]:
        """Collect the obvious blocks until a smallest set that meets them has no obvious flaw."""
        ledger, known = self.ledger, -1
        while (rounds := rounds - 1) >= 0 and len(ledger.blocks) > known and not ledger.settled:
            known = len(ledger.blocks)
            self.tell(chosen := self.proposer.smallest(self.blocks())[0])
            yield from self.judge.obvious(chosen, many=1000)
            quiet = self.judge.large and len(ledger.blocks) == known
            if quiet and (block := self.judge.by_fringe(chosen)):
                yield block
            if len(ledger.blocks) > known + 20:
                yield from self.bound(splits=0)
        yield from self.bound(splits=0)

    def grow(self, chosen: Nodes) -> Iterator[Event]:
        """Add nodes to a failing set until it works, is hard, or is no better than the best."""
        while len(chosen) < self.ledger.best and not self.ledger.settled:
            if (yield from self.by_signs(chosen, many=1000)):
                yield (event := self.judge.by_methods(chosen))
                if isinstance(event, Hard):
                    return
            if not self.ledger.impossible:
                chosen = hitting_set.greedy(self.blocks(), self.rng, chosen)

    def rebuild(self, moves: int) -> Iterator[Event]:
        """Take some leaders out of a set and complete it greedily, again and again."""
        ledger, rng = self.ledger, self.rng
        if ledger.settled:
            return
        walks, start = Walks(led(self.task, frozenset())), hitting_set.greedy(self.blocks(), rng)
        if not walks.longest:
            if stuck := (yield from self.by_signs(start)):
                yield from self.by_signs(start | stuck.live & self.pool)
            return
        if ledger.best < len(self.pool):
            start = ledger.successes[0].nodes
        essential = {v for block in self.blocks() if len(block) == 1 for v in block}
        chosen, trial = self.pool, walks.completed(start, self.pool, rng)
        for _ in range(moves):
            if trial is None or ledger.settled:
                return
            self.tell(trial)
            trial = walks.trimmed(trial, rng.sample(sorted(trial), min(len(trial), 25)))
            chosen = min(trial, chosen, key=len)
            if len(chosen) < ledger.best:
                yield self.judge.by_walks(chosen, walks)
            kept = max(0, len(chosen) - rng.randint(1, 3 + len(chosen) // 6))
            rest = frozenset(rng.sample(sorted(chosen), kept))
            spare = sorted(chosen - rest - essential)
            # With one of the old leaders barred, the greedy choice cannot just restore them.
            barred = rng.sample(spare, 1) if spare else []
            trial = walks.completed(rest, self.pool.difference(barred), rng) or chosen

    def needs(self, chosen: Nodes) -> list[Nodes]:
        """The blocks that these nodes miss."""
        return [b.nodes & self.pool for b in self.ledger.blocks if chosen.isdisjoint(b.nodes)]

    def swap(self, moves: int) -> Iterator[Event]:
        """Anneal a set one smaller than the best, towards leaving fewer nodes live."""
        ledger, size = self.ledger, -1
        chosen = live = frozenset[int]()
        nearest: tuple[int, Nodes] | None = None
        for _ in range(moves if ledger.successes else 0):
            if ledger.settled or not ledger.best:
                return
            if size != ledger.best - 1:
                size, chosen, live, nearest = (
                    ledger.best - 1,
                    ledger.successes[0].nodes,
                    frozenset(),
                    None,
                )
            if (trial := self.neighbour(chosen, live, size)) is None:
                continue
            stuck = yield from self.by_signs(trial)
            left = frozenset(stuck.live if stuck else ())
            if left and (not live or math.log(len(left) / len(live)) <= self.rng.expovariate(8)):
                chosen, live = trial, left
                if trial not in ledger.hard and (nearest is None or len(left) < nearest[0]):
                    nearest = len(left), trial
        if nearest and len(nearest[1]) < ledger.best and not self.needs(nearest[1]):
            yield self.judge.by_methods(nearest[1])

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
        if self.ledger.bound.final or self.ledger.settled:
            return
        blocks = self.blocks()
        enough, least = self.proposer.smallest(blocks)
        parts = self.ledger.bound.parts
        if len(enough) > self.ledger.needed:
            parts = hitting_set.bound(blocks, enough, splits)
        yield Bound(parts, final=least and sum(part.needs for part in parts) == len(enough))

    def tell(self, chosen: Nodes) -> None:
        ledger, fixed = self.ledger, len(self.task.required)
        best = f", best {fixed + ledger.best}" if ledger.successes else ""
        report(f"trying {fixed + len(chosen)} leaders (at least {ledger.lower_bound}{best})")
