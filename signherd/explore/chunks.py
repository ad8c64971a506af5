"""Examines a few networks in a worker process, so that a stuck one costs only its own time limit.

The same function serves a local thread and a Dask task.
"""

from __future__ import annotations

import math
import numbers
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import Generic, TypeVar

from signherd.explore.families import Family, Member
from signherd.explore.instance import Instance
from signherd.model.errors import InputError, InternalError
from signherd.runtime import OUT_OF_TIME, Budget, Ended, listening, stream
from signherd.runtime.portable import end_after

T = TypeVar("T")

_SLICE = 1.0
"""Seconds after which the rest of a chunk is handed back, to be shared out again."""
_GRACE = 3.0
"""Seconds past its limit in which a network may still load a library, or be verified."""


@dataclass(frozen=True)
class Stuck:
    """The answer for a network whose worker had to be ended, or crashed."""

    reason: str


@dataclass(frozen=True)
class Job(Generic[T]):
    family: Family
    examine: Callable[[Instance], T]
    seconds: float
    """For each network."""
    seed: int
    memory: int
    """Megabytes for each worker."""

    @classmethod
    def of(
        cls, family: Family, examine: Callable[[Instance], T], seconds: object, budget: Budget
    ) -> Job[T]:
        limit = math.inf if seconds is None else seconds
        if not (isinstance(limit, numbers.Real) and float(limit) > 0):
            raise InputError(f"network_timeout must be a positive number, not {seconds!r}")
        # A worker that has loaded the solver needs a few hundred megabytes, however many there are.
        memory = max(budget.memory // budget.workers, min(budget.memory, 1024))
        return cls(family, examine, float(limit), budget.seed, memory)


@dataclass(frozen=True)
class _UntilStopped(Budget):
    """No deadline, until another thread says that the work is no longer wanted."""

    stop: threading.Event = field(default_factory=threading.Event)

    @property
    def remaining(self) -> float:
        return 0 if self.stop.is_set() else math.inf


def _examine(job: Job[T], members: Sequence[Member]) -> Iterator[T]:
    start = time.monotonic()
    with listening(lambda text: None):
        for member in members:
            end_after(job.seconds + _GRACE)
            budget = Budget(time.monotonic() + job.seconds, job.seed, 1, job.memory)
            try:
                answer = job.examine(Instance(job.family.problem(member), budget))
            except InternalError as error:
                error.document = job.family.describe(member) | (error.document or {})
                raise
            end_after(math.inf)
            yield answer
            if time.monotonic() > start + _SLICE:
                return


def run_chunk(
    job: Job[T], members: Sequence[Member], stop: threading.Event | None = None
) -> list[T | Stuck]:
    """The answers for the first of these networks: at least one, unless `stop` is set."""
    budget = _UntilStopped(math.inf, job.seed, 1, job.memory, stop or threading.Event())
    answers: list[T | Stuck] = []
    # The worker may have died of an earlier network's leftovers, so a crash gets a second try.
    for last_try in False, True:
        since, reason = time.monotonic(), None
        for _, event in stream(budget, partial(_examine, job, members)):
            if isinstance(event, Ended):
                reason = event.reason
            else:
                answers.append(event)
                since = time.monotonic()
        if reason is None or len(answers) == len(members) or budget.stop.is_set():
            break
        if time.monotonic() - since >= job.seconds + _GRACE / 2:
            return [*answers, Stuck(OUT_OF_TIME)]
        if answers:
            break
        if last_try:
            return [Stuck(reason)]
    return answers
