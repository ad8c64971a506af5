"""The input matrix B, with a row for each node."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from typing import Any

from signherd.formats import source as sources
from signherd.formats.arrays.mtx import mtx_entries
from signherd.formats.arrays.variables import load_arrays
from signherd.formats.messages import counted, listed, repeated
from signherd.formats.objects.matrices import Entry, matrix_entries, require_inputs_fit
from signherd.formats.options import Options
from signherd.formats.registry import MTX, OCTAVE, binary_kind
from signherd.formats.tables.delimited import from_text
from signherd.formats.tables.matrix import cell_entries
from signherd.formats.tables.table import Table
from signherd.formats.weights import is_value
from signherd.lazy import load
from signherd.model.errors import InputError
from signherd.model.network import Network
from signherd.model.numbers import Exact

MAX_ENTRIES = 50_000_000

Dense = list[list[Exact]]


def dense(matrix: Any, network: Network) -> Dense:
    return _filled(*matrix_entries(matrix, "B"), network)


def _filled(
    height: int, width: int, entries: Iterable[tuple[int, int, Exact]], network: Network
) -> Dense:
    require_inputs_fit(height, width, network)
    if height * width > MAX_ENTRIES:
        raise InputError(f"B has more than the limit of {MAX_ENTRIES:,} entries")
    rows: Dense = [[0] * width for _ in range(height)]
    for i, j, value in entries:
        rows[i][j] = value
    return rows


def read_inputs(source: sources.Source, network: Network, given: Options) -> tuple[Dense, bool]:
    """B from a file of its own, and whether its rows were matched to the nodes by name."""
    # The other options describe the network's file.
    options = Options(decimal=given.decimal)
    data = sources.load(source)
    kind = binary_kind(data)
    if kind in ("xls", "xlsx", "ods"):
        book = load("formats.tables.workbook:Workbook")(data, kind, options)
        return _from_table(book.table(), network, options)
    if kind is None and re.match(OCTAVE, data[:10_000].decode("utf-8-sig", "replace")):
        kind = "octave"
    if kind is not None:
        arrays, _ = load_arrays(data, kind)
        names = sorted(arrays.keys() & {"B", "b"})[:1] or list(arrays)
        if len(names) != 1:
            raise InputError(f"no matrix is named B; there are {listed(arrays) or 'none'}")
        return dense(arrays[names[0]], network), False
    text, _, _ = sources.decode(data, given.encoding)
    if re.match(MTX, text):
        height, width, entries = mtx_entries(text, options)
        return _filled(height, width, _numbers(entries), network), False
    table = from_text(text, None)
    # A single column has no delimiter to show that "0,5" is one number.
    halved = table.delimiter == "," and all(len(cells) <= 2 for _, cells in table.head)
    if halved and options.decimal == "comma" and is_value(table.head[-1][1][0]):
        table = from_text(text, ";")
    return _from_table(table, network, options)


def _numbers(entries: Sequence[Entry]) -> list[tuple[int, int, Exact]]:
    for i, j, weight in entries:
        if weight.limits or weight.optional:
            raise InputError(f"row {i + 1}, entry {j + 1}: B needs a number, with no '?'")
    return [(i, j, weight.value) for i, j, weight in entries]


def _from_table(table: Table, network: Network, options: Options) -> tuple[Dense, bool]:
    rows = list(table.rows())
    header = None
    while len(rows) > 1 and _is_heading(rows[0][1], network):
        header = rows.pop(0)[1]
    firsts = [cells[0] for _, cells in rows]
    # Nodes may be numbers, and then only the header can show a column of names.
    corner = header is not None and header[0].casefold() in ("", "node", "name", "state")
    named = corner or not all(is_value(cell) or not cell for cell in firsts)
    order: Sequence[int] = range(len(rows))
    if named:
        order = network.find(firsts, "node in B")
        if len(order) != len(rows):
            twice = repeated(network.nodes[network.find(name, "node in B")[0]] for name in firsts)
            raise InputError(f"two rows of B are labelled {twice!r}")
        rows = [(line, cells[1:]) for line, cells in rows]
    width = max(len(cells) for _, cells in rows)
    for line, cells in () if named else rows:
        if len(cells) != width or not all(cells):
            raise InputError(f"line {line}: each row of B needs {counted(width, 'number')}")
    entries = [(order[i], j, v) for i, j, v in _numbers(cell_entries(rows, table, options))]
    return _filled(len(rows), width, entries, network), named


def _is_heading(cells: list[str], network: Network) -> bool:
    if not cells[0]:
        return True
    return not any(map(is_value, cells)) and (cells[0] not in network.index or len(cells) > 1)
