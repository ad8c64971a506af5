"""A limit on arithmetic whose cost can grow faster than its input."""

from __future__ import annotations

import math
from typing import Any

MOST_BYTES = 400_000_000
"""The polynomials of one expansion, at a byte for each variable of each term and 8 more."""
MOST_PAIRS = 50_000_000
"""Pairs of terms in one product of polynomials."""
MOST_VARIABLES = 10_000
TOO_MANY_TERMS = f"its polynomials need more than {MOST_BYTES // 10**6} MB"


class TooLarge(Exception):
    """A computation needs more terms, operations or precision than it is allowed."""


def require_at_most(count: int, limit: int, what: str) -> None:
    if count > limit:
        raise TooLarge(f"it needs more than {limit:,} {what}")


def most_terms(variables: int) -> int:
    return MOST_BYTES // (variables + 8)


class Allowance:
    def __init__(self, operations: float = math.inf) -> None:
        self.left = operations

    def spend(self, operations: int) -> None:
        self.left -= operations
        if self.left < 0:
            raise TooLarge

    def times(self, a: Any, b: Any) -> Any:
        require_at_most(len(a) * len(b), MOST_PAIRS, "pairs of terms in one product")
        self.spend(20 + len(a) * len(b))
        return a * b
