"""A limit on arithmetic whose cost can grow faster than its input."""

from __future__ import annotations

import math
from typing import Any


class TooLarge(Exception):
    """A computation needs more terms, operations or precision than it is allowed."""


class Allowance:
    def __init__(self, operations: float = math.inf) -> None:
        self.left = operations

    def spend(self, operations: int) -> None:
        self.left -= operations
        if self.left < 0:
            raise TooLarge

    def times(self, a: Any, b: Any) -> Any:
        self.spend(20 + len(a) * len(b))
        return a * b
