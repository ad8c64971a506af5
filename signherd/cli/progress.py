"""A line of progress on a terminal, shown only once the work has proved to be slow."""

from __future__ import annotations

import sys
import threading
import time
from typing import Any

from signherd.cli.streams import is_terminal, tell
from signherd.render.spelling import printable

_PATIENCE = 0.7


class Progress:
    def __init__(self) -> None:
        self.text = "working"
        self._started = time.monotonic()
        self._lock = threading.Lock()
        self._live: Any = None
        self._timer: threading.Timer | None = None

    def update(self, text: str) -> None:
        self.text = text

    def start(self) -> None:
        if is_terminal(sys.stderr):
            self._timer = threading.Timer(_PATIENCE, self._appear)
            self._timer.daemon = True
            self._timer.start()

    def stop(self) -> None:
        with self._lock:
            if self._timer:
                self._timer.cancel()
            if self._live:
                self._live.stop()
            self._timer = self._live = None

    def note(self, line: str) -> None:
        """Print a line that stays, without tearing the moving one."""
        self.stop()
        tell(line)
        self.start()

    def _appear(self) -> None:
        from rich.console import Console
        from rich.live import Live
        from rich.spinner import Spinner
        from rich.text import Text

        console = Console(stderr=True)
        spinner = Spinner("line" if console.options.ascii_only else "dots")

        def frame() -> Spinner:
            line = f"{time.monotonic() - self._started:.0f} s  {printable(self.text)}"
            spinner.update(text=Text(line[: max(1, console.width - 3)]))
            return spinner

        with self._lock:
            if self._timer is threading.current_thread():
                self._live = Live(
                    console=console,
                    get_renderable=frame,
                    transient=True,
                    refresh_per_second=8,
                    redirect_stdout=False,
                    redirect_stderr=False,
                )
                self._live.start(refresh=True)
