"""Lines of progress, for whoever is listening."""

from __future__ import annotations

import os
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any

_PATIENCE, _PAUSE = 1.0, 0.5
"""Seconds before a notebook shows progress, and between two updates."""
_listener: ContextVar[Callable[[str], None] | None] = ContextVar("listener", default=None)


def report(text: str) -> None:
    """Say what is being worked on. A worker's reports reach the listener of its caller."""
    if listener := _listener.get():
        listener(text)
    else:
        pulse(text)


def pulse(text: str | None = None) -> None:
    """Say that work goes on. In a notebook, where nobody listens, slow work gets a line."""
    ipython = sys.modules.get("IPython")
    shell = ipython and hasattr(ipython, "get_ipython") and ipython.get_ipython()
    if hasattr(shell, "kernel"):
        _line.beat(shell, text)


class _CellLine:
    """One line under the running cell, rewritten in place and erased when the cell ends."""

    def __init__(self) -> None:
        self._name: str | None = None
        self._doing = "working"
        self._shell: Any = None
        self._started = self._written = 0.0

    def beat(self, shell: Any, text: str | None) -> None:
        now = time.monotonic()
        if self._shell is None:
            self._shell, self._started = shell, now
            shell.events.register("post_run_cell", self._erase)
        self._doing = text or self._doing
        if now > self._started + _PATIENCE and now > self._written + _PAUSE:
            self._written = now
            self._write(f"signherd, {now - self._started:.0f} s: {self._doing}")

    def _write(self, text: str) -> None:
        again = self._name is not None
        self._name = self._name or os.urandom(8).hex()
        place = {"display_id": self._name}
        self._shell.display_pub.publish({"text/plain": text}, transient=place, update=again)

    def _erase(self, _outcome: object) -> None:
        self._shell.events.unregister("post_run_cell", self._erase)
        if self._name:
            self._write("")
        self._name, self._doing, self._shell = None, "working", None


_line = _CellLine()


@contextmanager
def listening(listener: Callable[[str], None]) -> Iterator[None]:
    token = _listener.set(listener)
    try:
        yield
    finally:
        _listener.reset(token)
