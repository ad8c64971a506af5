"""The thread that watches a command: it shows progress, and ends a run that passes a limit.

Questions keep their own limits. This covers the rest, such as a stalled pipe, or a huge file, which
is read in this process and so outside the cap on the workers.
"""

from __future__ import annotations

import math
import os
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from signherd import runtime
from signherd.cli import streams
from signherd.lazy import rich_console, rich_text
from signherd.render.spelling import printable
from signherd.runtime.portable import megabytes

_POLL = 0.1
_PATIENCE = 0.7
"""Seconds of silence after which the work has proved to be slow, and progress is shown."""


class Monitor:
    def __init__(self, started: float) -> None:
        self.deadline = math.inf
        self.memory: int | None = None
        """The cap on this process, while one applies."""
        self.doing = "working"
        self._started = self._spoke = started
        self._line: Any = None
        self._lock = threading.RLock()
        self._done = threading.Event()

    @contextmanager
    def watching(self, give_up: Callable[[str], object]) -> Iterator[None]:
        threading.Thread(target=self._watch, args=(give_up,), daemon=True).start()
        try:
            with runtime.listening(lambda text: setattr(self, "doing", text)):
                yield
        finally:
            with self._lock:
                self._done.set()
                self._erase()

    def tell(self, line: str) -> None:
        """Print a line that stays, without tearing the moving one."""
        with self._lock:
            self._erase()
            streams.tell(line)
            self._spoke = time.monotonic()

    def _watch(self, give_up: Callable[[str], object]) -> None:
        while not self._done.wait(min(_POLL, self.deadline - time.monotonic())):
            with self._lock:
                if self._done.is_set():
                    return
                if reason := self._limit():
                    self._erase()
                    give_up(reason if self.doing == "working" else f"{reason} while {self.doing}")
                slow = time.monotonic() > self._spoke + _PATIENCE
                if self._line or (slow and streams.is_terminal(sys.stderr)):
                    self._show(f"{time.monotonic() - self._started:.0f} s  {printable(self.doing)}")

    def _show(self, text: str) -> None:
        if self._line is None:
            console = rich_console.Console(stderr=True)
            spinner = "line" if console.options.ascii_only else "dots"
            self._line = console.status("", spinner=spinner, spinner_style="none")
            self._line.start()
        self._line.update(rich_text.Text(text[: max(1, self._line.console.width - 3)]))

    def _limit(self) -> str | None:
        if time.monotonic() >= self.deadline:
            return runtime.OUT_OF_TIME
        if (cap := self.memory) and megabytes(os.getpid()) > cap:
            return f"the memory limit of {cap} MB was reached"
        return None

    def _erase(self) -> None:
        if self._line:
            self._line.stop()
        self._line = None
