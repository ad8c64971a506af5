"""Typed cells as text, to be read and doubted like a file: a workbook's or a data frame's."""

from __future__ import annotations

import datetime
import re
from collections.abc import Callable, Iterator
from numbers import Real
from typing import Any, NamedTuple

from signherd.formats import source
from signherd.formats.objects.matrices import is_matrix
from signherd.formats.tables.table import Row, Table, trimmed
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
        return ((number, cells) for number, cells in self.cells() if trimmed(cells))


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
    # NumPy's own spelling keeps the 0.1 of a float32 from gaining digits.
    return number_text(str(value)) if isinstance(value, Real) else str(value).strip()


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


def frame_table(frame: Any) -> Table:
    """The rows are numbered as in a CSV file, where the header is line 1."""
    if frame.empty:
        raise InputError("it has no rows")
    if any(frame.index.names) or frame.index.nlevels > 1 or is_matrix(frame):
        frame = frame.reset_index(allow_duplicates=True, names=[n or "" for n in frame.index.names])
    columns = [_cells(frame.iloc[:, k]) for k in range(frame.shape[1])]
    rows = [list(row) for row in zip(*columns, strict=True)]
    if list(frame.columns) != list(range(frame.shape[1])):
        rows.insert(0, [str(label).strip() for label in frame.columns])
    return Table(lambda: ((k, trimmed(row), False) for k, row in enumerate(rows, 1)))


def _cells(column: Any) -> list[str]:
    values = column.to_numpy(None if column.dtype.kind == "f" else object)
    return ["" if absent else cell_text(x) for x, absent in zip(values, column.isna(), strict=True)]
