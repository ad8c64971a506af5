"""Runs chunks on a Dask cluster, once each of its machines has shown that it can."""

from __future__ import annotations

import logging
import os
import pickle
import time
import warnings
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import CancelledError
from contextlib import ExitStack, contextmanager, suppress
from functools import partial
from typing import Any

from signherd import __version__
from signherd.explore.chunks import Job, run_chunk
from signherd.explore.families import Member
from signherd.lazy import distributed, missing
from signherd.model.errors import InputError
from signherd.runtime import OUT_OF_TIME, Budget, LimitReached, report

_CONNECT_SECONDS = 10
_SILENT_SECONDS = 60
"""A scheduler that does not answer for this long counts as lost."""
_LIBRARIES = ("z3", "flint", "numpy", "scipy", "networkx", "msgspec")
_ADVICE = 'install the same versions on the whole cluster, with pip install ".[cluster]"'


class _Call(partial[object]):
    """Unpickling this makes the call, so a task can be `pickle.loads` and some bytes.

    A task that named our own code would kill any worker that lacks signherd, as it arrived.
    """

    def __reduce__(self) -> tuple[Any, ...]:
        return self.func, self.args


def _task(function: Callable[..., object], *arguments: object) -> Callable[[], Any]:
    return partial(pickle.loads, pickle.dumps(_Call(function, *arguments)))


def _require_installed(version: str, libraries: Sequence[str]) -> None:
    if version != __version__:
        raise ImportError(f"it has signherd {__version__}, not {version}")
    if absent := missing(libraries):
        raise ImportError(f"it cannot import {', '.join(absent)}")


def _remote(version: str, job: Job[Any], members: Sequence[Member]) -> bytes:
    _require_installed(version, _LIBRARIES)  # A worker may get a task before it is probed.
    # Bytes pass through Dask untouched, whereas it rewrites lists and tuples.
    return pickle.dumps(run_chunk(job, members))


def _unfit(who: str, cause: object) -> InputError:
    return InputError(f"{who} cannot run this: {_first_line(cause)}; {_ADVICE}")


def _first_line(cause: object) -> str:
    return str(cause).partition("\n")[0] or type(cause).__name__


@contextmanager
def _quiet() -> Iterator[None]:
    """Dask logs a traceback, or warns with a table, for each fault that we report in a line."""
    mismatch = distributed.versions.VersionMismatchWarning
    names = [n for n in logging.root.manager.loggerDict if n.startswith(("distributed", "tornado"))]
    with warnings.catch_warnings(action="ignore", category=mismatch), ExitStack() as stack:
        for logger in map(logging.getLogger, names):
            stack.callback(setattr, logger, "disabled", logger.disabled)
            logger.disabled = True
        yield


class Cluster:
    def __init__(self, address: str, budget: Budget) -> None:
        if not isinstance(address, str) or not address.strip():
            raise InputError(
                f"scheduler must be an address such as tcp://HOST:8786, not {address!r}"
            )
        self.budget, self.threads, self.recount = budget, 0, 0.0
        self.probed: set[str] = set()
        seconds = max(0.1, min(_CONNECT_SECONDS, budget.remaining))
        with ExitStack() as stack:
            stack.enter_context(_quiet())
            # In two steps, since a client that failed to connect stalls the exit unless closed.
            self.client = distributed.Client.__new__(distributed.Client)
            stack.callback(self._disconnect)
            try:
                self.client.__init__(address, timeout=seconds, set_as_default=False)
            except (OSError, ValueError) as error:
                cause = _first_line(error)
                raise InputError(f"cannot reach a Dask scheduler at {address!r}: {cause}") from None
            except Exception as error:
                cause = f"it may have another version of Dask ({_first_line(error)})"
                raise _unfit(f"the scheduler at {address}", cause) from None
            probe = _task(_require_installed, __version__, ())
            with suppress(LimitReached):  # The run meets it again, and reports it.
                self._require_same_dask()
                with self._talking_to("the scheduler"):
                    self._ask(self.client.run_on_scheduler, probe)
                self.capacity()
            self.close = stack.pop_all().close

    def _disconnect(self) -> None:
        """Release this client's tasks, and leave the cluster running."""
        with suppress(OSError):
            self.client.close(timeout=2)

    @contextmanager
    def _talking_to(self, who: str) -> Iterator[None]:
        lost = LimitReached("the connection to the scheduler was lost")
        if self.client.status != "running":
            raise lost
        try:
            yield
        except ImportError as error:
            raise _unfit(who, error) from None
        except Exception as error:
            if isinstance(error, CancelledError | OSError) or self.client.status != "running":
                raise (lost if self.budget.remaining else LimitReached(OUT_OF_TIME)) from None
            raise

    def _ask(self, method: Callable[..., Any], *arguments: Any, **options: Any) -> Any:
        patience = max(0.3, min(_SILENT_SECONDS, self.budget.remaining))
        return self.client.sync(partial(method, *arguments, **options), callback_timeout=patience)

    def _require_same_dask(self) -> None:
        with self._talking_to("the scheduler"):
            found = self._ask(self.client.get_versions)
        workers = {f"the worker at {address}": has for address, has in found["workers"].items()}
        ours = found["client"]["packages"]["distributed"]
        for who, has in ({"the scheduler": found["scheduler"]} | workers).items():
            if (theirs := has["packages"].get("distributed")) != ours:
                raise _unfit(who, f"it has Dask {theirs}, not {ours}")

    def _probe(self, workers: list[str]) -> None:
        self._require_same_dask()
        probe = _task(_require_installed, __version__, _LIBRARIES)
        replies = self._ask(self.client.run, probe, workers=workers, on_error="return")
        for address, reply in replies.items():
            # A worker that has just left is no fault.
            if isinstance(reply, Exception) and not isinstance(reply, OSError):
                raise _unfit(f"the worker at {address}", reply)
        self.probed.update(workers)

    def capacity(self) -> int:
        """How many chunks can run at once."""
        if time.monotonic() > self.recount:
            with self._talking_to("the scheduler"):
                threads = self._ask(self.client.nthreads)
                if new := sorted(threads.keys() - self.probed):
                    self._probe(new)
            self.threads, self.recount = sum(threads.values()), time.monotonic() + 1
            if not self.threads:
                report("waiting for a worker to join the cluster")
        return max(1, self.threads)

    def submit(self, job: Job[Any], members: Sequence[Member]) -> Any:
        task = _task(_remote, __version__, job, members)
        with self._talking_to("the scheduler"):
            return self.client.submit(task, key=f"signherd-{os.urandom(16).hex()}")

    def collect(self, future: Any) -> list[Any] | None:
        """What `run_chunk` returned, or None if workers kept dying while they held the chunk."""
        with self._talking_to("a worker"), suppress(distributed.KilledWorker):
            return list(pickle.loads(future.result()))
        return None
