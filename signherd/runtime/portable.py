"""What differs between operating systems."""

from __future__ import annotations

import contextlib
import errno
import faulthandler
import os
import signal
import sys
import threading

from signherd.lazy import psutil

if sys.platform == "linux":
    import fcntl

WINDOWS = sys.platform == "win32"


def end_after(seconds: float) -> None:
    """End this process in `seconds`, even deep inside native code. `math.inf` calls it off."""
    seconds = seconds if seconds < min(threading.TIMEOUT_MAX, 1e8) else 0
    if hasattr(signal, "setitimer"):
        signal.setitimer(signal.ITIMER_REAL, seconds)
    elif seconds:
        # Its thread, unlike a Timer's, does not need the interpreter's lock.
        faulthandler.dump_traceback_later(seconds, exit=True)
    else:
        faulthandler.cancel_dump_traceback_later()


def die_with(lifeline: int) -> None:
    """Have Linux kill this process when the pipe closes, even deep inside native code."""
    if sys.platform == "linux":
        with contextlib.suppress(OSError):
            fcntl.fcntl(lifeline, fcntl.F_SETOWN, os.getpid())
            fcntl.fcntl(lifeline, fcntl.F_SETSIG, signal.SIGKILL)
            fcntl.fcntl(lifeline, fcntl.F_SETFL, os.O_ASYNC)


def megabytes(pid: int) -> float:
    """The memory that a Python process holds."""
    with contextlib.suppress(psutil.Error):
        process = psutil.Process(pid)
        # A virtual environment's python.exe is a launcher, and its child does the work.
        children = process.children(recursive=True) if WINDOWS else []
        return float(sum(p.memory_info().rss for p in (process, *children))) / 2**20
    return 0


def is_closed_pipe(error: BaseException) -> bool:
    """Whether a write failed because its reader has left. Windows reports that as EINVAL."""
    if WINDOWS and isinstance(error, OSError) and error.errno == errno.EINVAL:
        return error.filename is None
    return isinstance(error, BrokenPipeError)
