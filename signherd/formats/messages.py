"""Pieces of the messages about a file."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager

from signherd.model.errors import InputError


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def listed(names: Iterable[object], most: int = 6) -> str:
    shown = [repr(str(name)[:40]) for name in names]
    return ", ".join(shown[:most]) + (", ..." if len(shown) > most else "")


def typed(word: object) -> str:
    """A word as it is typed after an option."""
    text = str(word)
    if re.fullmatch(r"[\w.+/=-]+", text):
        return text
    return f'"{text}"' if "'" in text else f"'{text}'"


def dropping(names: Sequence[str]) -> str:
    return " ".join(f"--drop {typed(name)}" for name in names[:8]) + " ..." * (len(names) > 8)


def repeated(names: Iterable[str]) -> str | None:
    """The first name that comes more than once."""
    return next((name for name, count in Counter(names).items() if count > 1), None)


class Tally:
    """How many records share a fault, and the first of them."""

    count = 0
    first = ""

    def add(self, where: str) -> None:
        self.first = self.first or where
        self.count += 1

    def of(self, noun: str, fault: str) -> str:
        return f"{counted(self.count, noun)} {fault} (first: {self.first})"


@contextmanager
def at(place: str) -> Iterator[None]:
    """Put the place before each complaint about it."""
    try:
        yield
    except InputError as error:
        message = re.sub(r"[\r\n]+", " ", str(error))
        raise InputError(f"{place}: {message}") from None
