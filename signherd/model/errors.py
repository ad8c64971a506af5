"""The two ways a call can fail: the input is wrong, or signherd is."""

from __future__ import annotations

from typing import Any


class InputError(ValueError):
    """Bad input. The message is one line that names the cause."""


class InternalError(RuntimeError):
    """A certificate of our own failed, or two methods disagree. `document` reproduces it."""

    def __init__(self, message: str, document: dict[str, Any] | None = None) -> None:
        super().__init__(message)
        self.document = document
