"""Jobs that misbehave. Workers import them by name, which they cannot do from a test file."""

import ctypes
import os
import signal
import time
from pathlib import Path

from signherd import runtime


def stuck(marker=None):
    """Block in native code that keeps the interpreter's lock, as a solver can."""
    if marker:
        Path(marker).write_text(str(os.getpid()))
    ctypes.PyDLL(None).sleep(600)


def asleep(marker):
    Path(marker).write_text(str(os.getpid()))
    time.sleep(600)


def own_pid_then_stuck():
    yield os.getpid()
    stuck()


def greedy(megabytes):
    held = b"x" * (megabytes << 20)
    time.sleep(600)
    return len(held)


def crash():
    os.kill(os.getpid(), signal.SIGKILL)


def noisy():
    print("chatter", flush=True)
    os.write(1, b"\0" * 16)
    runtime.report("halfway")
    return 42


def raises(error):
    raise error


def without_setitimer(limits, job):
    """Set the watchdog to each limit in turn, as on Windows, and run the job."""
    setitimer = signal.setitimer
    del signal.setitimer
    try:
        for seconds in limits:
            runtime.portable.end_after(seconds)
        return job()
    finally:
        signal.setitimer = setitimer
