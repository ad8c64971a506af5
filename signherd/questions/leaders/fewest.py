"""The fewest leaders, by counterexample-guided search.

A set that works meets every block. So take a smallest set that does: either it works, and is
optimal, or it fails and yields new blocks. A failed set is also grown until it works, which
gives good sets long before the bound catches up.
"""

from __future__ import annotations

from collections.abc import Iterator

from signherd.questions.leaders.judge import Judge
from signherd.questions.leaders.ledger import Block, Bound, Doubt, Event, Hard, Ledger, Success
from signherd.runtime import report
from signherd.search import hitting
from signherd.search.hitting import Nodes
from signherd.smt.hitting import Proposer


def explore(ledger: Ledger, turn: int) -> Iterator[Event]:
    """One turn, with twice the work of the last. The caller enters each event in `ledger`."""
    search = _Search(ledger, turn)
    if not ledger.successes:
        yield from search.judge.by_signs(ledger.task.pool, many=1)
    # Peeling alone is far cheaper, and on large networks it is all there is time for.
    for signs_only in True, False:
        for _ in range(2**turn):
            start = None if ledger.settled else search.proposal(signs_only)
            if start is None:
                break
            yield from search.grow(start, signs_only)
            yield from search.bound(splits=0)
        yield from search.bound(splits=20 * 3**turn)


class _Search:
    def __init__(self, ledger: Ledger, turn: int) -> None:
        self.ledger, self.task = ledger, ledger.task
        self.judge = Judge(ledger.task, turn)
        self.proposer = Proposer(ledger.task.seed, turn)

    def blocks(self) -> list[Nodes]:
        return [block.nodes - self.task.forbidden for block in self.ledger.blocks]

    def doubts(self) -> list[Nodes]:
        return [doubt.nodes - self.task.forbidden for doubt in self.ledger.doubts]

    def proposal(self, signs_only: bool) -> Nodes | None:
        """A smallest set that might work, if it would beat the best so far."""
        pool = self.task.pool
        wishes = self.doubts() if signs_only else [pool - nodes for nodes in self.ledger.hard]
        if not all(wishes):
            return None
        chosen, _ = self.proposer.smallest(self.blocks() + wishes)
        return chosen if len(chosen) < self.ledger.best else None

    def grow(self, chosen: Nodes, signs_only: bool) -> Iterator[Event]:
        """Add nodes to a set until it works, or is no better than the best."""
        ledger, first = self.ledger, True
        while len(chosen) < ledger.best and not ledger.settled:
            self.tell(chosen)
            last: list[Event] = []
            for event in self.judge.by_signs(chosen, many=500):
                last.append(event)
                yield event
            if not signs_only and all(isinstance(event, Doubt) for event in last):
                last.append(self.judge.by_methods(chosen))
                # The slower methods are kept for the sets that would close the gap.
                if first or not isinstance(last[-1], Hard):
                    yield last[-1]
            if isinstance(last[-1], Success):
                yield from self.prune(chosen)
                return
            proved = not signs_only and any(isinstance(event, Block) for event in last)
            wishes = self.blocks() + ([] if proved else self.doubts())
            if not all(wishes):
                return
            chosen, first = hitting.greedy(wishes, self.judge.rng, chosen), False

    def prune(self, chosen: Nodes) -> Iterator[Event]:
        """Drop the nodes that later choices made needless, as far as peeling can tell."""
        wishes = self.blocks() + self.doubts()
        for v in self.judge.rng.sample(sorted(chosen), len(chosen)):
            rest = chosen - {v}
            if not any(v in nodes and rest.isdisjoint(nodes) for nodes in wishes):
                self.tell(rest)
                for event in self.judge.by_signs(rest, many=1):
                    yield event
                    if isinstance(event, Success):
                        chosen = rest

    def bound(self, splits: int) -> Iterator[Bound]:
        if self.ledger.bound.final or self.ledger.settled:
            return
        blocks = self.blocks()
        enough, least = self.proposer.smallest(blocks)
        parts = self.ledger.bound.parts
        if len(enough) > self.ledger.needed:
            parts = hitting.bound(blocks, enough, splits)
        yield Bound(parts, final=least and sum(part.needs for part in parts) == len(enough))

    def tell(self, chosen: Nodes) -> None:
        ledger, fixed = self.ledger, len(self.task.required)
        best = f", best {fixed + ledger.best}" if ledger.successes else ""
        report(f"trying {fixed + len(chosen)} leaders (at least {ledger.lower_bound}{best})")
