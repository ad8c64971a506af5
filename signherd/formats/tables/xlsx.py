"""The sheets of an Excel .xlsx workbook."""

from __future__ import annotations

import io
import re
from collections.abc import Iterator
from functools import partial
from typing import Any

from signherd.formats.tables.sheets import Sheet, cell_text, refuse_entities, require_few
from signherd.lazy import openpyxl
from signherd.model.errors import InputError


def sheets(data: bytes) -> list[Sheet]:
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


def _rows(sheet: Any) -> Iterator[tuple[int, list[str]]]:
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
