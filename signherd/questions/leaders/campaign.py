"""Shares the time of a search for leaders between exploring and the sets that proved hard."""

from __future__ import annotations

import itertools
from collections.abc import Iterator
from contextlib import closing
from functools import partial

from signherd.model.finding import Finding
from signherd.model.locality import Locality
from signherd.model.problem import Problem
from signherd.questions.decide import decide
from signherd.questions.leaders.judge import Judge, decisive, led, works
from signherd.questions.leaders.ledger import Doubt, Event, Ledger, Task
from signherd.runtime import Budget, Ended, LimitReached, call, stream
from signherd.runtime.pool import OUT_OF_TIME
from signherd.search.hitting import Nodes

_FIRST_SLICE = 0.5
"""Seconds for each hard set in the first turn. They grow, so that no one set takes all the time."""
_LAST_TURN = 30


class Campaign:
    def __init__(self, task: Task, budget: Budget) -> None:
        self.task, self.budget, self.ledger = task, budget, Ledger(task)
        self.margin = min(budget.remaining / 4, 0.2 + len(task.problem.network.links) * 5e-5)
        self.hopeless: set[Nodes] = set()
        """Hard sets and doubts on which more time would be of no use."""
        self.reason = "every method was tried, and none settled it"

    def run(self) -> str | None:
        """Fill the ledger. Returns why the question is still open, if it is."""
        try:
            for turn in range(_LAST_TURN):
                news = self._explore(turn)
                if not self.ledger.settled:
                    news |= self._deepen(_FIRST_SLICE * 1.5**turn)
                if self.ledger.settled or (
                    not news and (self.ledger.bound.final or not self.task.minimum)
                ):
                    break
        except LimitReached as limit:
            self.reason = str(limit)
        return None if self.ledger.settled else self.reason

    def _searching(self) -> Budget:
        """What is left once the verifier's share is kept back."""
        budget = self.budget.shifted(-self.margin - 2 * self.ledger.owed)
        if not budget.remaining:
            raise LimitReached(OUT_OF_TIME)
        return budget

    def _explore(self, turn: int) -> bool:
        """Run a turn of the quick methods, and say whether it learnt anything."""
        news, finished = False, False
        while not finished:
            covered = self.margin / 2 + 2 * self.ledger.owed
            with closing(stream(self._searching(), partial(_events, self.ledger, turn))) as events:
                for _, event in events:
                    if isinstance(event, Ended):
                        if event.reason:
                            raise LimitReached(event.reason)
                        finished = True
                    else:
                        self.ledger.add(event)
                        news = True
                        if 1.2 * self.ledger.owed > covered:
                            break  # The verifier needs more, so go on under an earlier deadline.
        return news

    def _deepen(self, seconds: float) -> bool:
        """Give all methods a slice of time on what is open, and say whether anything was."""
        ledger, tried = self.ledger, False
        for nodes in list(ledger.hard):
            if nodes in ledger.hard and nodes not in self.hopeless and not ledger.settled:
                tried = True
                for doubt in itertools.islice(self._doubts(nodes), 2):
                    self._test_doubt(doubt, seconds / 2)
                if nodes in ledger.hard and (
                    finding := self._decide(led(self.task, nodes), nodes, seconds)
                ):
                    ledger.add(call(self._searching(), _conclude, self.task, nodes, finding))
        return tried

    def _doubts(self, chosen: Nodes) -> list[Doubt]:
        """The open doubts that would rule this set out, smallest first."""
        doubts = [d for d in self.ledger.doubts if d.open and chosen.isdisjoint(d.nodes)]
        return sorted(doubts, key=lambda doubt: len(doubt.nodes))

    def _test_doubt(self, doubt: Doubt, seconds: float) -> None:
        """A doubt's own problem is far smaller than the network. Each gets one try."""
        self.ledger.doubts = [
            Doubt(d.nodes, False) if d == doubt else d for d in self.ledger.doubts
        ]
        finding = self._decide(Locality(self.task.problem).around(doubt.nodes), None, seconds)
        if finding and not works(finding):
            self.ledger.add(call(self._searching(), _block, self.task, doubt.nodes, finding))

    def _decide(self, problem: Problem, nodes: Nodes | None, seconds: float) -> Finding | None:
        weightings, budget = self.task.weightings, self._searching().within(seconds)
        known = decide(problem, budget, every=weightings == "every", some=weightings == "some")
        finding = decisive(known, weightings)
        if finding is None and nodes is not None and budget.remaining:
            self.hopeless.add(nodes)
            self.reason = known.reason or self.reason
        return finding


def _events(ledger: Ledger, turn: int) -> Iterator[Event]:
    from signherd.questions.leaders import fewest, singles

    for event in (fewest if ledger.task.minimum else singles).explore(ledger, turn):
        ledger.add(event)
        yield event


def _conclude(task: Task, chosen: Nodes, finding: Finding) -> Event:
    return Judge(task, 0).conclude(chosen, finding)


def _block(task: Task, nodes: Nodes, finding: Finding) -> Event:
    return Judge(task, 0).block(nodes, finding)
