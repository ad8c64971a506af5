"""What the readers of .xlsx, .xls and .ods share: a sheet, and its cells as text."""

from __future__ import annotations

import datetime
import re
from collections.abc import Callable, Iterator
from typing import NamedTuple

from signherd.formats import source
from signherd.formats.tables.table import Row
from signherd.model.errors import InputError

MAX_CELLS = 50_000_000
DATE = "(date) "
"""Starts the text of a date. That is harmless in a column of its own, but no name or weight."""


class Sheet(NamedTuple):
    title: str
    visible: bool
    cells: Callable[[], Iterator[Row]]
    """Reads the rows anew, as far as they are wanted."""
    check: Callable[[], None] = lambda: None
    """What is too slow to check on sheets that are not chosen."""

    def rows(self) -> Iterator[Row]:
        for number, cells in self.cells():
            while cells and not cells[-1]:
                cells.pop()
            if cells:
                yield number, cells


def require_few(cells: int) -> None:
    if cells > MAX_CELLS:
        raise InputError(f"the sheet spans more than the limit of {MAX_CELLS:,} cells")


def cell_text(value: object) -> str:
    if value is None:
        return ""
    if isinstance(value, datetime.date | datetime.time | datetime.timedelta):
        return f"{DATE}{value}"
    if isinstance(value, bool):
        return str(value).upper()
    return number_text(repr(value)) if isinstance(value, int | float) else str(value).strip()


def number_text(number: str) -> str:
    """A further zero keeps 1.234 from being taken for a thousand and more."""
    if re.fullmatch(r"-?[1-9][0-9]*\.[0-9]{3}", number):
        return f"{number}0"
    return number.removesuffix(".0")


def refuse_entities(data: bytes) -> None:
    archive = source.archive(data)
    for name in archive.namelist():
        is_xml = name.endswith((".xml", ".rels"))
        if is_xml and b"<!ENTITY" in archive.read(name).replace(b"\0", b""):
            raise InputError("the workbook declares XML entities, which are refused")
