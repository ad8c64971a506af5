"""The limits of one question."""

from __future__ import annotations

import math
import numbers
import os
import time
from dataclasses import dataclass, replace
from typing import Any

from signherd.model.errors import InputError

DEFAULT_MEMORY = 4096
OUT_OF_TIME = "the time limit was reached"


class LimitReached(Exception):
    """Work stopped short: time, memory or a crash. The message is the reason for `unknown`."""


def cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


@dataclass(frozen=True)
class Budget:
    deadline: float
    """On the clock of `time.monotonic`, which all processes of a machine share."""
    seed: int = 0
    workers: int = 1
    memory: int = DEFAULT_MEMORY
    """Megabytes that the workers of one question may hold between them."""

    @classmethod
    def start(
        cls,
        timeout: float | None = 60,
        seed: int = 0,
        workers: int | None = None,
        memory: int | None = None,
    ) -> Budget:
        """Check a user's limits and start the clock. `timeout=None` sets no deadline."""
        if timeout is not None and not (isinstance(timeout, numbers.Real) and timeout > 0):
            raise InputError(f"timeout must be a positive number of seconds, not {timeout!r}")
        for name, value, least in ("seed", seed, 0), ("workers", workers, 1), ("memory", memory, 1):
            if value is not None and not (isinstance(value, numbers.Integral) and value >= least):
                raise InputError(f"{name} must be a whole number, {least} or more, not {value!r}")
        deadline = math.inf if timeout is None else time.monotonic() + timeout
        return cls(deadline, int(seed or 0), int(workers or cores()), int(memory or DEFAULT_MEMORY))

    def arguments(self) -> dict[str, Any]:
        """What gives a public function these limits."""
        timeout = None if math.isinf(self.deadline) else max(self.remaining, 1e-3)
        return {
            "timeout": timeout,
            "seed": self.seed,
            "workers": self.workers,
            "memory": self.memory,
        }

    @property
    def remaining(self) -> float:
        return max(0.0, self.deadline - time.monotonic())

    def require_time(self) -> None:
        if not self.remaining:
            raise LimitReached(OUT_OF_TIME)

    def within(self, seconds: float) -> Budget:
        """The same limits, ending in `seconds` at the latest."""
        return replace(self, deadline=min(self.deadline, time.monotonic() + seconds))

    def shifted(self, seconds: float) -> Budget:
        """The same limits with the deadline moved: earlier, to keep time back for the verifier."""
        return replace(self, deadline=self.deadline + seconds)
