"""Who runs the chunks: threads that each mind one local worker, or a Dask cluster."""

from __future__ import annotations

import threading
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import Any, Protocol

from signherd.explore.chunks import Job, run_chunk
from signherd.explore.cluster import Cluster
from signherd.explore.families import Member
from signherd.model.errors import InputError
from signherd.runtime import Budget


class Crew(Protocol):
    def capacity(self) -> int:
        """How many chunks can run at once."""

    def submit(self, job: Job[Any], members: Sequence[Member]) -> Any:
        """A future, with `add_done_callback`."""

    def collect(self, future: Any) -> list[Any] | None:
        """What `run_chunk` returned, or None if workers kept dying while they held the chunk."""

    def close(self) -> None: ...


class Local:
    def __init__(self, workers: int) -> None:
        self.workers = workers
        self.threads = ThreadPoolExecutor(workers, "signherd")
        self.stop = threading.Event()

    def capacity(self) -> int:
        return self.workers

    def submit(self, job: Job[Any], members: Sequence[Member]) -> Any:
        return self.threads.submit(run_chunk, job, members, self.stop)

    def collect(self, future: Any) -> list[Any]:
        return list(future.result())

    def close(self) -> None:
        self.stop.set()
        self.threads.shutdown(cancel_futures=True)


def hire(scheduler: object, budget: Budget) -> Crew:
    if scheduler is None:
        return Local(budget.workers)
    if not isinstance(scheduler, str) or not scheduler.strip():
        raise InputError(f"scheduler must be an address such as tcp://HOST:8786, not {scheduler!r}")
    return Cluster(scheduler, budget)
