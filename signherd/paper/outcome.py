"""What testing one of the paper's conditions gives."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from enum import StrEnum
from functools import wraps
from typing import Any, NoReturn, ParamSpec

P = ParamSpec("P")


class Status(StrEnum):
    HOLDS = "holds"
    FAILS = "fails"
    DOES_NOT_APPLY = "does-not-apply"


@dataclass(frozen=True)
class Outcome:
    """Whether a condition holds, why, and what follows. None means that nothing follows."""

    status: Status
    reason: str
    herdable: bool | None = None
    """At the given weights."""
    every: bool | None = None
    """Every weighting is herdable."""
    some: bool | None = None
    """Some weighting is."""
    selected: tuple[str, ...] = ()
    """The nodes that Algorithm 2 accepts as the single leader."""

    def __bool__(self) -> NoReturn:
        raise TypeError("an outcome is neither true nor false: compare its .status")

    def to_dict(self) -> dict[str, Any]:
        return vars(self) | {"status": self.status.value, "selected": list(self.selected)}


class Unmet(Exception):
    """A hypothesis of the statement is false. The message says which."""


def statement(test: Callable[P, Outcome]) -> Callable[P, Outcome]:
    """Turn an unmet hypothesis into the outcome "does not apply"."""

    @wraps(test)
    def tested(*args: P.args, **kwargs: P.kwargs) -> Outcome:
        try:
            return test(*args, **kwargs)
        except Unmet as unmet:
            return Outcome(Status.DOES_NOT_APPLY, str(unmet))

    return tested


def holds(reason: str, *, every: bool = False) -> Outcome:
    """Herdable at the given weights, and with `every` at all others too."""
    return Outcome(Status.HOLDS, reason, True, every or None, True)


def fails(reason: str) -> Outcome:
    """A sufficient condition is false, which shows nothing."""
    return Outcome(Status.FAILS, reason)


def refutes(reason: str, *, every: bool = False) -> Outcome:
    """Not herdable at the given weights, and with `every` at no others either."""
    return Outcome(Status.FAILS, reason, False, False, False if every else None)
