"""Maps a job over an endless list of networks, holding only a bounded part of it at a time."""

from __future__ import annotations

import queue
import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from itertools import islice
from typing import Any, Generic, TypeVar

from signherd.explore.chunks import Job, Stuck, run_chunk
from signherd.explore.cluster import Cluster
from signherd.explore.families import Member
from signherd.runtime import Budget

T = TypeVar("T")
Chunk = list[tuple[int, Member]]
"""Networks, each with its position in the list."""

_LARGEST_CHUNK = 128
_WAITING_PER_WORKER = 2000
"""Answers that may wait for an earlier, slow network before the workers pause."""


class Local:
    """Threads that each mind one worker process. It has the methods of `Cluster`."""

    def __init__(self, workers: int) -> None:
        self.workers, self.stop = workers, threading.Event()
        self.threads = ThreadPoolExecutor(workers, "signherd")

    def capacity(self) -> int:
        return self.workers

    def submit(self, job: Job[T], members: Sequence[Member]) -> Future[list[T | Stuck]]:
        return self.threads.submit(run_chunk, job, members, self.stop)

    def collect(self, future: Future[list[Any]]) -> list[Any]:
        return future.result()

    def close(self) -> None:
        self.stop.set()
        self.threads.shutdown(cancel_futures=True)


Executor = Local | Cluster


def executor_for(scheduler: str | None, budget: Budget) -> Executor:
    return Local(budget.workers) if scheduler is None else Cluster(scheduler, budget)


class ParallelMap(Generic[T]):
    """Iterating gives (network, answer) once for each network, or raises `LimitReached`.

    `screen` runs in the caller, and may answer for a network so that no worker sees it.
    """

    def __init__(
        self,
        executor: Executor,
        job: Job[T],
        budget: Budget,
        members: Iterable[Member],
        *,
        in_order: bool,
        screen: Callable[[Member], T | None] = lambda member: None,
    ) -> None:
        self.executor, self.job, self.budget = executor, job, budget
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
            self.budget.require_time()
            capacity = self.executor.capacity()
            room = len(self.running) < 2 * capacity and not self.suspects
            may_draw = not self.exhausted and len(self.answered) < _WAITING_PER_WORKER * capacity
            if self.suspects and not self.running:
                self._send(self.suspects[0])
            elif room and self.unsent:
                self._send(self.unsent.popleft())
            elif room and may_draw:
                self._draw()
            else:
                self._receive()
            yield from self._ready()

    def _draw(self) -> None:
        chunk: Chunk = []
        self.exhausted = True
        # Chunks start small, so that an early counterexample comes back early.
        for position, member in islice(self.source, min(_LARGEST_CHUNK, 8 + self.given // 8)):
            self.budget.require_time()
            self.exhausted = False
            if (answer := self.screen(member)) is None:
                chunk.append((position, member))
            else:
                self.answered[position] = member, answer
        if chunk:
            self._send(chunk)

    def _send(self, chunk: Chunk) -> None:
        future = self.executor.submit(self.job, [member for _, member in chunk])
        self.running[future] = chunk
        future.add_done_callback(self.finished.put)

    def _receive(self) -> None:
        try:
            future = self.finished.get(timeout=min(0.1, self.budget.remaining))
        except queue.Empty:
            return
        chunk, answers = self.running.pop(future), self.executor.collect(future)
        if self.suspects and chunk is self.suspects[0]:
            self.suspects.popleft()
            answers = answers or [Stuck("several workers of the cluster died on it")]
        elif answers is None and len(chunk) == 1:
            self.suspects.append(chunk)
            return
        for (position, member), answer in zip(chunk, answers or (), strict=False):
            self.answered[position] = member, answer
        # The rest is halved, to share out a slow chunk or to find the network that kills workers.
        rest = chunk[len(answers or ()) :]
        middle = (len(rest) + 1) // 2
        self.unsent.extend(filter(None, (rest[:middle], rest[middle:])))

    def _ready(self) -> Iterator[tuple[Member, T | Stuck]]:
        while self.given in self.answered if self.in_order else self.answered:
            position = self.given if self.in_order else next(iter(self.answered))
            self.given += 1
            yield self.answered.pop(position)
