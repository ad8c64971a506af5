"""The `signherd` command: arguments in, one result out as text or JSON, and an exit status."""

from __future__ import annotations

import gc
import os
import signal
import sys
import time
from typing import NoReturn

from signherd.lazy import load

INTERRUPTED = 130


def main() -> NoReturn:
    started = time.monotonic()
    gc.set_threshold(50_000)  # Loading code and reading a file make many objects and no garbage.
    signal.signal(signal.SIGTERM, lambda number, _: sys.exit(128 + number))
    try:
        # Loaded here, so that Ctrl-C is quiet from the first moment.
        status = load("cli.dispatch:dispatch")(sys.argv[1:], started)
    except KeyboardInterrupt:
        signal.signal(signal.SIGINT, signal.SIG_IGN)  # A second one must not stop the clean-up.
        os.write(2, b"\nInterrupted.\n")
        status = INTERRUPTED
    gc.freeze()  # Spares the collection at exit.
    sys.exit(status)
