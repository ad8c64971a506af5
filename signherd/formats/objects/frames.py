"""A pandas data frame as a table of cells, to be read and doubted like a file."""

from __future__ import annotations

from numbers import Real
from typing import Any

from signherd.formats.tables.sheets import cell_text, number_text
from signherd.formats.tables.table import Table
from signherd.formats.weights import is_value
from signherd.model.errors import InputError


def is_frame(subject: object) -> bool:
    return hasattr(subject, "columns") and hasattr(subject, "loc")


def is_matrix(frame: Any) -> bool:
    """Whether its rows are labelled as its columns are, or by names beside nothing but values."""
    alike = set(map(str, frame.index)) == set(map(str, frame.columns))
    named = frame.index.nlevels == 1 and frame.index.dtype.kind not in "iu"
    if not alike and not (named and frame.shape[0] == frame.shape[1]):
        return False
    words = (x for x in frame.iloc[:, :1].to_numpy().flat if isinstance(x, str) and x.strip())
    return all(map(is_value, words))


def as_table(frame: Any) -> Table:
    """The rows are numbered as in a CSV file, where the header is line 1."""
    if frame.empty:
        raise InputError("it has no rows")
    if any(frame.index.names) or frame.index.nlevels > 1 or is_matrix(frame):
        frame = frame.reset_index(allow_duplicates=True, names=[n or "" for n in frame.index.names])
    columns = [_cells(frame.iloc[:, k]) for k in range(frame.shape[1])]
    rows = [list(row) for row in zip(*columns, strict=True)]
    if list(frame.columns) != list(range(frame.shape[1])):
        rows.insert(0, [str(label).strip() for label in frame.columns])
    for row in rows:
        while row and not row[-1]:
            row.pop()
    return Table(lambda: ((k, row, False) for k, row in enumerate(rows, 1)), None, marked=False)


def _cells(column: Any) -> list[str]:
    # NumPy's own spelling keeps the 0.1 of a float32 from gaining digits.
    values = column.to_numpy(None if column.dtype.kind == "f" else object)
    return [
        "" if absent else number_text(str(x)) if _is_number(x) else cell_text(x)
        for x, absent in zip(values, column.isna(), strict=True)
    ]


def _is_number(value: object) -> bool:
    return isinstance(value, Real) and not isinstance(value, bool)
