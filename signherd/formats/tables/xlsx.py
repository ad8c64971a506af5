"""Excel workbooks: one sheet becomes a table, to be read like delimited text."""

from __future__ import annotations

import datetime
import io
import re
import warnings
from collections.abc import Iterator
from typing import Any

from signherd.formats import source
from signherd.formats.assembly import listed
from signherd.formats.options import Options
from signherd.formats.tables.table import Row, Table, is_marked
from signherd.formats.weights import is_value
from signherd.model.errors import InputError
from signherd.model.network import Network

MAX_CELLS = 50_000_000
_DATE = "(date) "
"""Starts the text of a date. That is harmless in a column of its own, but no name or weight."""


def worksheet(data: bytes, options: Options) -> Table:
    try:
        import openpyxl
    except ImportError:
        raise InputError('reading .xlsx needs openpyxl: pip install ".[xlsx]"') from None
    _refuse_entities(data)
    with source.damaged(".xlsx"), warnings.catch_warnings(action="ignore"):
        values, formulas = (
            openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=computed)
            for computed in (True, False)
        )
        sheet, rows = _choose(values.worksheets, options.sheet)
        _require_computed(formulas[sheet.title], sheet)
    if not rows:
        raise InputError(f"the sheet {sheet.title!r} is empty")

    def scan() -> Iterator[tuple[int, list[str], bool]]:
        for number, cells in rows:
            # A name such as "#tag" has no quotes to hide behind here.
            yield number, cells, is_marked(cells) or cells[0].startswith(("# ", "% "))

    table = Table(scan, None, marked=False)
    if options.sheet is None and (others := [s.title for s in values.worksheets if s is not sheet]):
        table.notes.append(f"read the sheet {sheet.title!r}; --sheet selects {listed(others)}")
    return table


def refuse_dates(network: Network) -> None:
    """Excel turns a name such as MARCH1 into a date, and what was typed is then lost."""
    for name in network.nodes:
        if name.startswith(_DATE):
            raise InputError(
                f"a node's name is stored as the date {name.removeprefix(_DATE)[:10]}; "
                "format the column as text and type it again"
            )


def _refuse_entities(data: bytes) -> None:
    archive = source.archive(data)
    with source.damaged(".xlsx"):
        for name in archive.namelist():
            if name.endswith((".xml", ".rels")) and b"<!ENTITY" in archive.read(name).replace(
                b"\0", b""
            ):
                raise InputError("the workbook declares XML entities, which are refused")


def _choose(sheets: list[Any], wanted: str | int | None) -> tuple[Any, list[Row]]:
    """The sheet asked for, or else the first visible one that holds a table of weights."""
    if wanted is not None:
        known = {str(k): s for k, s in enumerate(sheets, 1)} | {s.title: s for s in sheets}
        if str(wanted) not in known:
            raise InputError(f"no sheet {wanted!r}; there are {listed(s.title for s in sheets)}")
        return known[str(wanted)], _rows(known[str(wanted)])
    visible = [sheet for sheet in sheets if sheet.sheet_state == "visible"] or sheets
    for sheet in visible:
        rows = _rows(sheet)
        if any(
            sum(map(bool, cells)) > 1 and len(cells) > 2 and any(map(is_value, cells))
            for _, cells in rows
        ):
            return sheet, rows
    return visible[0], _rows(visible[0])


def _cells(sheet: Any) -> Iterator[tuple[Any, ...]]:
    # Some programs state a wrong size, and openpyxl would stop at it.
    sheet.reset_dimensions()
    count = 0
    for row in sheet.iter_rows():
        if (count := count + len(row) + 1) > MAX_CELLS:
            raise InputError(f"the sheet spans more than the limit of {MAX_CELLS:,} cells")
        yield row


def _rows(sheet: Any) -> list[Row]:
    rows = []
    for number, row in enumerate(_cells(sheet), 1):
        cells = [_text(cell) for cell in row]
        while cells and not cells[-1]:
            cells.pop()
        if cells:
            rows.append((number, cells))
    return rows


def _text(cell: Any) -> str:
    value = cell.value
    if value is None:
        return ""
    if isinstance(value, datetime.date | datetime.time | datetime.timedelta):
        return f"{_DATE}{value}"
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, float) and not value.is_integer():
        # A further zero keeps 1.234 from being taken for a thousand and more.
        return (
            f"{value!r}0" if re.fullmatch(r"-?[1-9][0-9]*\.[0-9]{3}", repr(value)) else repr(value)
        )
    if isinstance(value, int | float):
        padded = re.fullmatch("0+", cell.number_format or "")
        return repr(value).removesuffix(".0").zfill(len(padded[0]) if padded else 0)
    return str(value).strip()


def _require_computed(formulas: Any, values: Any) -> None:
    """A formula that was never calculated would look like an empty cell."""
    places = {cell.coordinate for row in _cells(formulas) for cell in row if cell.data_type == "f"}
    for row in _cells(values) if places else ():
        for cell in row:
            blank = cell.value is None and cell.data_type == "n"
            if blank and getattr(cell, "coordinate", None) in places:
                raise InputError(
                    f"the formula in {cell.coordinate} has no stored value; "
                    "open the workbook in a spreadsheet and save it"
                )
