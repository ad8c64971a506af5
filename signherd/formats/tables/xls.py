"""The sheets of an Excel 97-2003 .xls workbook."""

from __future__ import annotations

import io
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

from signherd.formats.tables.sheets import DATE, Sheet, cell_text, require_few
from signherd.formats.tables.table import Row
from signherd.lazy import xlrd
from signherd.model.errors import InputError


def sheets(data: bytes) -> list[Sheet]:
    if "EncryptedPackage".encode("utf-16-le") in data:
        raise InputError("the workbook has a password; save it without one")
    book = xlrd.open_workbook(
        file_contents=data, logfile=io.StringIO(), on_demand=True, ragged_rows=True
    )
    found, count = [], 0
    for k in range(book.nsheets):
        sheet = book.sheet_by_index(k)
        require_few(count := count + sheet.nrows + sum(map(sheet.row_len, range(sheet.nrows))))
        found.append(Sheet(sheet.name, not sheet.visibility, partial(_rows, sheet, book.datemode)))
    return found


def _rows(sheet: Any, epoch: int) -> Iterator[Row]:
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
