"""Networks in and out of files. Readers load on first use, and their libraries later still."""

from typing import TYPE_CHECKING, Any

from signherd.formats.registry import CHOICES
from signherd.lazy import load

if TYPE_CHECKING:
    from signherd.formats.reader import info, read, read_system
    from signherd.formats.writer import write

__all__ = ["CHOICES", "info", "read", "read_system", "write"]


def __getattr__(name: str) -> Any:
    if name not in __all__:
        raise AttributeError(f"module 'signherd.formats' has no attribute {name!r}")
    return load(f"formats.{'writer' if name == 'write' else 'reader'}:{name}")
