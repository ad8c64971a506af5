"""The process that does the work: it runs pickled jobs from its parent, one at a time."""

from __future__ import annotations

import gc
import math
import os
import pickle
import queue
import threading
import traceback
from collections.abc import Callable
from typing import IO

from signherd.lazy import load
from signherd.model.errors import InputError, InternalError
from signherd.runtime.budget import LimitReached
from signherd.runtime.portable import die_with, end_after
from signherd.runtime.progress import listening


def write_frame(pipe: IO[bytes], payload: bytes) -> None:
    pipe.write(len(payload).to_bytes(8, "big") + payload)
    pipe.flush()


def read_frame(pipe: IO[bytes]) -> bytes | None:
    """The next message, or None once the other side is gone."""
    size = int.from_bytes(pipe.read(8), "big")
    payload = pipe.read(size)
    return payload if size and len(payload) == size else None


def serve(preload: str, lifeline: int | None = None) -> None:
    if lifeline is not None:
        die_with(lifeline)
    # A large network is millions of tuples, which frequent collections would scan over and over.
    gc.set_threshold(50_000)
    # Solvers print, so the messages get a descriptor of their own.
    replies = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)
    # So do the requests: on Windows, NumPy hangs as it loads if a thread is reading standard input.
    pipe = os.fdopen(os.dup(0), "rb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    requests: queue.SimpleQueue[bytes] = queue.SimpleQueue()
    threading.Thread(target=_listen, args=(pipe, requests), daemon=True).start()

    def send(kind: str, value: object) -> None:
        write_frame(replies, pickle.dumps((kind, value), pickle.HIGHEST_PROTOCOL))

    if preload:
        load(preload)
    with listening(lambda text: send("progress", text)):
        while True:
            _run(requests.get(), send)


def _listen(pipe: IO[bytes], requests: queue.SimpleQueue[bytes]) -> None:
    while (request := read_frame(pipe)) is not None:
        requests.put(request)
    os._exit(0)  # The parent is gone, even if a job is still running.


def _run(request: bytes, send: Callable[[str, object], None]) -> None:
    try:
        job, seconds = pickle.loads(request)
        # Native code can keep `_listen` from running, so an orphan also ends by itself.
        end_after(seconds + 5)
        for item in job():
            send("item", item)
        send("ended", None)
    except MemoryError:
        send("ended", "the machine ran out of memory")
    except LimitReached as limit:
        send("ended", str(limit))
    except (InputError, InternalError) as error:
        send("error", error)
    except Exception as error:
        bug = InternalError(f"unexpected {type(error).__name__}: {error}")
        bug.add_note(traceback.format_exc())
        send("error", bug)
    finally:
        end_after(math.inf)
