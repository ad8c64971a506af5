"""Feeds an endless list of networks to a crew, holding only a bounded part of it at a time."""

from __future__ import annotations

import queue
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from itertools import islice
from typing import Any, Generic, TypeVar

from signherd.explore.chunks import Job, Stuck
from signherd.explore.executors import Crew
from signherd.explore.families import Member
from signherd.runtime import OUT_OF_TIME, Budget, LimitReached

T = TypeVar("T")
Chunk = dict[int, Member]
"""By position in the list."""

_LARGEST_CHUNK = 128
_WAITING_PER_WORKER = 2000
"""Answers that may wait for an earlier, slow network before the crew pauses."""


def require_time(budget: Budget) -> None:
    if not budget.remaining:
        raise LimitReached(OUT_OF_TIME)


class Sweep(Generic[T]):
    """Iterating gives (network, answer) once for each network, or raises `LimitReached`.

    `screen` runs in the caller, and may answer for a network so that no worker sees it.
    """

    def __init__(
        self,
        crew: Crew,
        job: Job[T],
        budget: Budget,
        members: Iterable[Member],
        *,
        in_order: bool,
        screen: Callable[[Member], T | None] = lambda member: None,
    ) -> None:
        self.crew, self.job, self.budget = crew, job, budget
        self.in_order, self.screen = in_order, screen
        self.source = enumerate(members)
        self.exhausted = False
        self.given = 0
        self.unsent: deque[Chunk] = deque()
        self.suspects: deque[Chunk] = deque()
        """Single networks that were on a worker when it died. Each runs again, all alone."""
        self.running: dict[Any, Chunk] = {}
        self.finished: queue.SimpleQueue[Any] = queue.SimpleQueue()
        self.answered: dict[int, tuple[Member, T | Stuck]] = {}

    def __iter__(self) -> Iterator[tuple[Member, T | Stuck]]:
        while not self.exhausted or self.unsent or self.suspects or self.running:
            require_time(self.budget)
            capacity = self.crew.capacity()
            room = len(self.running) < 2 * capacity and not self.suspects
            if self.suspects and not self.running:
                self._send(self.suspects[0])
            elif room and self.unsent:
                self._send(self.unsent.popleft())
            elif (
                room and not self.exhausted and len(self.answered) < _WAITING_PER_WORKER * capacity
            ):
                self._draw()
            else:
                self._receive()
            yield from self._ready()

    def _draw(self) -> None:
        chunk: Chunk = {}
        self.exhausted = True
        # Chunks start small, so that an early counterexample comes back early.
        for position, member in islice(self.source, min(_LARGEST_CHUNK, 8 + self.given // 8)):
            require_time(self.budget)
            self.exhausted = False
            if (answer := self.screen(member)) is None:
                chunk[position] = member
            else:
                self.answered[position] = member, answer
        if chunk:
            self._send(chunk)

    def _send(self, chunk: Chunk) -> None:
        future = self.crew.submit(self.job, list(chunk.values()))
        self.running[future] = chunk
        future.add_done_callback(self.finished.put)

    def _receive(self) -> None:
        try:
            future = self.finished.get(timeout=min(0.1, self.budget.remaining))
        except queue.Empty:
            return
        chunk, answers = self.running.pop(future), self.crew.collect(future)
        if self.suspects and chunk is self.suspects[0]:
            self.suspects.popleft()
            answers = answers or [Stuck("several workers of the cluster died on it")]
        elif answers is None and len(chunk) == 1:
            self.suspects.append(chunk)
            return
        items, answers = list(chunk.items()), answers or []
        for (position, member), answer in zip(items, answers, strict=False):
            self.answered[position] = member, answer
        # The rest is halved, to share out a slow chunk or to find the network that kills workers.
        middle = (len(answers) + len(items) + 1) // 2
        self.unsent.extend(map(dict, filter(None, (items[len(answers) : middle], items[middle:]))))

    def _ready(self) -> Iterator[tuple[Member, T | Stuck]]:
        while self.given in self.answered if self.in_order else self.answered:
            position = self.given if self.in_order else next(iter(self.answered))
            self.given += 1
            yield self.answered.pop(position)
