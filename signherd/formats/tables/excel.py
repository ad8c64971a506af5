"""The sheets of Excel's workbooks: .xlsx, and the .xls of 1997 to 2003."""

from __future__ import annotations

import io
import re
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

from signherd.formats.tables.sheets import DATE, Sheet, cell_text, refuse_entities, require_few
from signherd.formats.tables.table import Row
from signherd.lazy import openpyxl, xlrd
from signherd.model.errors import InputError


def xlsx_sheets(data: bytes) -> list[Sheet]:
    refuse_entities(data)
    values, formulas = (
        openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=computed)
        for computed in (True, False)
    )
    return [
        Sheet(
            sheet.title,
            sheet.sheet_state == "visible",
            partial(_rows, sheet),
            partial(_require_computed, formulas[sheet.title], sheet),
        )
        for sheet in values.worksheets
    ]


def _cells(sheet: Any) -> Iterator[tuple[Any, ...]]:
    # Some programs state a wrong size, and openpyxl would stop at it.
    sheet.reset_dimensions()
    count = 0
    for row in sheet.iter_rows():
        require_few(count := count + len(row) + 1)
        yield row


def _rows(sheet: Any) -> Iterator[Row]:
    for number, row in enumerate(_cells(sheet), 1):
        yield number, [_text(cell) for cell in row]


def _text(cell: Any) -> str:
    text = cell_text(cell.value)
    padded = cell.data_type == "n" and text and re.fullmatch("0+", cell.number_format or "")
    return text.zfill(len(padded[0])) if padded and "." not in text else text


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


def xls_sheets(data: bytes) -> list[Sheet]:
    if "EncryptedPackage".encode("utf-16-le") in data:
        raise InputError("the workbook has a password; save it without one")
    book = xlrd.open_workbook(
        file_contents=data, logfile=io.StringIO(), on_demand=True, ragged_rows=True
    )
    found, count = [], 0
    for k in range(book.nsheets):
        sheet = book.sheet_by_index(k)
        require_few(count := count + sheet.nrows + sum(map(sheet.row_len, range(sheet.nrows))))
        rows = partial(_xls_rows, sheet, book.datemode)
        found.append(Sheet(sheet.name, not sheet.visibility, rows))
    return found


def _xls_rows(sheet: Any, epoch: int) -> Iterator[Row]:
    errors = xlrd.error_text_from_code
    spell: dict[int, Callable[[Any], str]] = {
        xlrd.XL_CELL_DATE: lambda days: _date(days, epoch),
        xlrd.XL_CELL_BOOLEAN: lambda value: cell_text(bool(value)),
        xlrd.XL_CELL_ERROR: lambda code: errors.get(code, "#N/A"),
    }
    for k in range(sheet.nrows):
        yield k + 1, [spell.get(cell.ctype, cell_text)(cell.value) for cell in sheet.row(k)]


def _date(days: float, epoch: int) -> str:
    try:
        return cell_text(xlrd.xldate_as_datetime(days, epoch))
    except (OverflowError, ValueError):
        return f"{DATE}{days}"
