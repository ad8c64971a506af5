"""The limits on size and nesting that several readers share."""

from __future__ import annotations

from signherd.model.errors import InputError

MAX_NODES = 5_000_000
MAX_DEPTH = 100
MAX_ATTRIBUTES = 100
MAX_IMPLIED = 1_000_000
"""The most edges or values that a file may imply without writing them out."""


def require_size(nodes: int) -> None:
    if nodes > MAX_NODES:
        raise InputError(f"{nodes:,} nodes are more than the limit of {MAX_NODES:,}")


def require_few_implied(count: int, what: str) -> None:
    if count > MAX_IMPLIED:
        raise InputError(f"{what} expand to more than the limit of {MAX_IMPLIED:,} edges or values")
