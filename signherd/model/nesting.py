"""Deeply nested results. A proof that splits a range many times over is as deep as it is long."""

from __future__ import annotations

import pickle
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, TypeVar, cast

from signherd.model.errors import InputError

T = TypeVar("T")

MAX_DEPTH = 2000
"""Levels of lists and objects in a result. A split takes three, and a case two."""
TOO_DEEP = f"the result is nested deeper than the limit of {MAX_DEPTH:,} levels"

_FRAMES = 3 * MAX_DEPTH
_NESTING = (dict, list, tuple)
_lock = threading.Lock()
_limits: list[int] = []


@contextmanager
def deep_stack() -> Iterator[None]:
    """Let the readers and writers that recurse reach `MAX_DEPTH`."""
    # The limit belongs to all threads, so they restore it in turn, whichever ends first.
    with _lock:
        _limits.append(sys.getrecursionlimit())
        sys.setrecursionlimit(max(_limits[-1], _limits[0] + _FRAMES))
    try:
        yield
    except RecursionError:
        raise InputError(TOO_DEEP) from None
    finally:
        with _lock:
            sys.setrecursionlimit(_limits.pop())


def is_deeper(data: object, limit: int) -> bool:
    """Whether lists and objects are nested more than `limit` levels deep.

    >>> is_deeper({"a": [1]}, 1), is_deeper({"a": [1]}, 2)
    (True, False)
    """
    level: dict[int, Any] = {0: [data]}
    for _ in range(limit + 1):
        members = (part.values() if isinstance(part, dict) else part for part in level.values())
        level = {id(x): x for part in members for x in part if isinstance(x, _NESTING)}
        if not level:
            return False
    return True


def packed(data: object) -> bytes:
    """A pickle, which can be sent on and loaded with no recursion."""
    with deep_stack():
        return pickle.dumps(data, pickle.HIGHEST_PROTOCOL)


def copied(data: T) -> T:
    return cast(T, pickle.loads(packed(data)))
