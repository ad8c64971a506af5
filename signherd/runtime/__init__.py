"""Deadlines and memory caps that hold, by doing the work in processes that can be ended."""

from signherd.runtime.budget import OUT_OF_TIME, Budget, LimitReached
from signherd.runtime.pool import Ended, call, collect, stream, warm
from signherd.runtime.progress import listening, report

__all__ = [
    "OUT_OF_TIME",
    "Budget",
    "Ended",
    "LimitReached",
    "call",
    "collect",
    "listening",
    "report",
    "stream",
    "warm",
]
