"""From a table to a network, by the reader that its layout calls for."""

from __future__ import annotations

from signherd.formats.options import Options, Reading
from signherd.formats.registry import FORMATS
from signherd.formats.tables.edges import read_edges
from signherd.formats.tables.layout import find_layout
from signherd.formats.tables.table import Table
from signherd.lazy import load
from signherd.model.errors import InputError


def read_table(table: Table, options: Options, suffix: str) -> Reading:
    if options.format in FORMATS:
        raise InputError(f"this is a workbook, so leave out --format {options.format}")
    layout = find_layout(table, options, suffix)
    if layout.kind == "edges":
        reading = read_edges(table, layout, options, suffix)
    else:
        reading = load(f"formats.tables.{layout.kind}:read_{layout.kind}")(table, layout, options)
    table.report_skipped(reading.network.index, options.skip_bad_lines)
    return reading.remarked(table.notes, table.warnings)
