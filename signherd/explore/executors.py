"""Who runs the chunks: threads that each mind one local worker, or a Dask cluster."""

from __future__ import annotations

import os
import pickle
import threading
import time
from collections.abc import Sequence
from concurrent.futures import CancelledError, ThreadPoolExecutor
from contextlib import suppress
from functools import partial
from typing import Any, Protocol

from signherd import __version__
from signherd.explore.chunks import Job, Stuck, run_chunk
from signherd.explore.families import Member
from signherd.model.errors import InputError
from signherd.runtime import Budget, LimitReached, report

_CONNECT_SECONDS = 10
_SILENT_SECONDS = 60
"""A scheduler that does not answer for this long counts as lost."""


class Crew(Protocol):
    def hands(self) -> int:
        """How many chunks can run at once."""

    def submit(self, job: Job[Any], members: Sequence[Member]) -> Any:
        """A future, with `add_done_callback`."""

    def collect(self, future: Any) -> list[Any]:
        """What `run_chunk` returned."""

    def close(self) -> None: ...


class Local:
    def __init__(self, workers: int) -> None:
        self.workers = workers
        self.threads = ThreadPoolExecutor(workers, "signherd")
        self.stop = threading.Event()

    def hands(self) -> int:
        return self.workers

    def submit(self, job: Job[Any], members: Sequence[Member]) -> Any:
        return self.threads.submit(run_chunk, job, members, self.stop)

    def collect(self, future: Any) -> list[Any]:
        return list(future.result())

    def close(self) -> None:
        self.stop.set()
        self.threads.shutdown(cancel_futures=True)


def _remote(version: str, request: bytes) -> bytes:
    # Bytes pass through Dask untouched, whereas it rewrites lists and tuples.
    if version != __version__:
        raise InputError(f"a worker of the cluster has signherd {__version__}, not {version}")
    return pickle.dumps(run_chunk(*pickle.loads(request)))


class Cluster:
    def __init__(self, address: str, budget: Budget) -> None:
        try:
            from distributed import Client
        except ImportError:
            raise InputError('a scheduler needs Dask: pip install ".[cluster]"') from None
        seconds = max(0.1, min(_CONNECT_SECONDS, budget.remaining))
        try:
            self.client = Client(address, timeout=seconds, set_as_default=False)
        except (OSError, ValueError, TypeError) as error:
            cause = str(error).partition("\n")[0]
            raise InputError(f"cannot reach a Dask scheduler at {address!r}: {cause}") from None
        self.budget = budget
        self.threads, self.recount = 0, 0.0

    def hands(self) -> int:
        if time.monotonic() > self.recount:
            self._require_running()
            patience = max(0.3, min(_SILENT_SECONDS, self.budget.remaining))
            try:
                self.threads = sum(self.client.nthreads(callback_timeout=patience).values())
            except OSError:
                raise _lost() from None
            self.recount = time.monotonic() + 1
            if not self.threads:
                report("waiting for a worker to join the cluster")
        return max(1, self.threads)

    def _require_running(self) -> None:
        if self.client.status != "running":
            raise _lost()

    def submit(self, job: Job[Any], members: Sequence[Member]) -> Any:
        self._require_running()
        task = partial(_remote, __version__, pickle.dumps((job, members)))
        return self.client.submit(task, key=f"signherd-{os.urandom(16).hex()}")

    def collect(self, future: Any) -> list[Any]:
        from distributed import KilledWorker

        try:
            return list(pickle.loads(future.result()))
        except KilledWorker:
            return [Stuck("several workers of the cluster died on it")]
        except ImportError as error:
            raise InputError(f"install signherd on the whole cluster: {error}") from None
        except (CancelledError, OSError):
            raise _lost() from None

    def close(self) -> None:
        # Closing releases this client's tasks, and leaves the cluster running.
        with suppress(OSError):
            self.client.close(timeout=2)


def _lost() -> LimitReached:
    return LimitReached("the connection to the scheduler was lost")


def hire(scheduler: object, budget: Budget) -> Crew:
    if scheduler is None:
        return Local(budget.workers)
    if not isinstance(scheduler, str) or not scheduler.strip():
        raise InputError(f"scheduler must be an address such as tcp://HOST:8786, not {scheduler!r}")
    return Cluster(scheduler, budget)
