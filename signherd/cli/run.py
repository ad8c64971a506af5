"""One run of a command: its clock, the network it reads, and the result it prints."""

from __future__ import annotations

import inspect
import math
import os
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from typing import Any, TypeVar

from signherd import formats, runtime
from signherd.cli import status, streams
from signherd.cli.parsing import named
from signherd.cli.progress import Progress
from signherd.model.errors import InputError, InternalError
from signherd.model.finding import Json
from signherd.model.network import Network
from signherd.model.numbers import Exact
from signherd.model.result import Evidence, Result, Verdict
from signherd.render import text
from signherd.runtime.budget import DEFAULT_MEMORY
from signherd.runtime.pool import OUT_OF_TIME, shut_down

T = TypeVar("T")

LIMITS = ("timeout", "seed", "workers", "memory")
_NODE_OPTIONS = ("leaders", "targets", "require", "forbid")
_LAST_MOMENT = 0.65
"""Seconds past the deadline at which a question that has not returned is given up."""
_MEMORY_POLL = 0.1
_PRINTING = 4e-6
"""Seconds kept back for each edge that a JSON result will hold."""


@dataclass
class Run:
    started: float
    question: str = ""
    settings: dict[str, Any] = field(default_factory=dict)
    """The shared options that were given: limits, `json` and `expect`."""
    reading: dict[str, Any] = field(default_factory=dict)
    """The options that say how to read a file."""
    network: Network | None = None
    progress: Progress = field(default_factory=Progress)
    _alarm: threading.Timer | None = None
    _turn: threading.Lock = field(default_factory=threading.Lock)

    @property
    def remaining(self) -> float:
        return float(self.started + self.settings["timeout"] - time.monotonic())

    @contextmanager
    def working(self) -> Iterator[None]:
        """Show progress and keep the deadline, until there is something to print."""
        self._set_alarm(0)
        self.progress.start()
        try:
            with runtime.listening(self.progress.update):
                yield
        finally:
            self._set_alarm(math.inf)
            self.progress.stop()

    def read(self, path: str) -> Network:
        return self._adopt(self.load(formats.read, path, **self.reading))

    def read_system(
        self, path: str, matrix: str | None, leaders: Sequence[str]
    ) -> tuple[Network, list[list[Exact]] | None]:
        """A network, and its B unless leaders take that place."""
        if leaders and matrix is not None:
            raise InputError("give either --leader or --input-matrix, not both")
        if leaders:
            return self.read(path), None
        network, inputs = self.load(formats.read_system, path, input_matrix=matrix, **self.reading)
        if inputs is None:
            raise InputError("name the leaders with -l NODE, or give --input-matrix FILE")
        return self._adopt(network), inputs

    def load(self, reader: Callable[..., T], path: str, /, **options: Any) -> T:
        runtime.report(f"reading {'standard input' if path == '-' else path}")
        done = threading.Event()
        threading.Thread(target=self._watch_memory, args=(done,), daemon=True).start()
        try:
            return reader(path, **options)
        finally:
            with self._turn:
                done.set()

    def _adopt(self, network: Network) -> Network:
        self.network = network
        self.note(*network.notes)
        return network

    def note(self, *notes: str) -> None:
        for note in notes:
            self.progress.note(f"Note: {note}")

    def ask(self, function: Callable[..., T], /, *arguments: Any, **options: Any) -> T:
        """Call a question with the options that were given, and those limits that it takes."""
        edges = len(self.network.links) if self.network and self.settings.get("json") else 0
        seconds = max(self.remaining - edges * _PRINTING, 1e-6)
        self._set_alarm(_LAST_MOMENT)
        limits = self.settings | {"timeout": None if math.isinf(seconds) else seconds}
        if network := self.network:
            options |= {k: named(network, options[k]) for k in _NODE_OPTIONS if k in options}
        taken = inspect.signature(function).parameters
        options |= {k: limits.get(k) for k in LIMITS if k in taken}
        runtime.report("working")
        given = {k: v for k, v in options.items() if v is not None or k == "timeout"}
        return function(*arguments, **given)

    def warn(self) -> list[str]:
        """Put the network's warnings on standard error, for output that is not for a person."""
        warnings = list(self.network.warnings) if self.network else []
        for line in text.frame.warning_lines(warnings):
            streams.tell(line)
        return warnings

    def finish(self, result: Result) -> int:
        if result.network is None and self.network and self.network.warnings:
            warnings = list(dict.fromkeys([*result.warnings, *self.network.warnings]))
            result = replace(result, _details=result._details | {"warnings": warnings})
        if self.settings.get("json"):
            self.warn()
            streams.write(streams.as_json(result._document()))
        else:
            streams.show(text.render(result))
        if result.verdict is Verdict.DISAGREE:
            raise InternalError("two methods disagree", result.to_dict())
        return status.status_of(result.verdict, self.settings.get("expect"))

    def stop_short(self, reason: str) -> int:
        """End with `unknown` when a limit left no result to print."""
        blank = Result(self.question, Verdict.UNKNOWN, Evidence.NONE, None, {"reason": reason})
        if self.question != "encode" or self.settings["json"]:
            return self.finish(blank)
        streams.tell(*text.render(blank))  # A solver may be reading standard output.
        return status.UNDECIDED

    def subject(self) -> Json:
        return {} if self.network is None else {"network": self.network.to_dict()}

    def _set_alarm(self, slack: float) -> None:
        """Questions keep their own deadline. This covers the rest, such as a stalled pipe."""
        with self._turn:
            if self._alarm:
                self._alarm.cancel()
            self._alarm = None
            if (seconds := self.remaining + slack) < threading.TIMEOUT_MAX:
                self._alarm = threading.Timer(max(0, seconds), self._ring)
                self._alarm.daemon = True
                self._alarm.start()

    def _ring(self) -> None:
        with self._turn:
            if self._alarm is threading.current_thread():
                self._give_up(OUT_OF_TIME)

    def _watch_memory(self, done: threading.Event) -> None:
        """A file is read in this process, which the cap on the workers does not cover."""
        cap = self.settings.get("memory", DEFAULT_MEMORY)
        while not done.wait(_MEMORY_POLL):
            import psutil

            with self._turn:
                if not done.is_set() and psutil.Process().memory_info().rss > cap * 2**20:
                    self._give_up(f"the memory limit of {cap} MB was reached")

    def _give_up(self, reason: str) -> None:
        code = status.BAD_INPUT
        try:
            self.progress.stop()
            doing = f" while {self.progress.text}" if self.progress.text != "working" else ""
            code = self.stop_short(reason + doing)
        except InputError as error:
            streams.tell(f"Error: {error}")
        finally:
            # The main thread may be stuck where no exception can reach it.
            shut_down()
            os._exit(code)
