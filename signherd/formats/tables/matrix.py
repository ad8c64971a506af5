"""Matrices in delimited text or a worksheet, bare or with labels."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from signherd.formats import weights
from signherd.formats.attributes import folded
from signherd.formats.objects import matrices
from signherd.formats.objects.matrices import Entry
from signherd.formats.options import Options, Reading
from signherd.formats.tables.cells import Numbers
from signherd.formats.tables.layout import Layout
from signherd.formats.tables.table import Row, Table
from signherd.formats.weights import Weight, is_value
from signherd.model.errors import InputError


def read_matrix(table: Table, layout: Layout, options: Options) -> Reading:
    rows = [(line, cells) for line, cells in table.rows(layout.start)]
    if not rows:
        raise InputError("the matrix has no rows")
    down, across = _labels(layout.header, rows)
    if down is not None:
        rows = [(line, cells[1:]) for line, cells in rows]
    labels = across or down
    notes: list[str] = []
    width = len(across) if across else len(rows) if down else len(rows[0][1])
    if down and not across:
        width = max(width, *(len(cells) for _, cells in rows))
    order: Sequence[int] = range(len(rows))
    if down and across:
        labels, order = _matched(down, across, [line for line, _ in rows], notes)
    _require_width(rows, width, gaps=down is not None)
    if len(rows) != width:
        raise InputError(
            f"the matrix is not square: it has {len(rows)} rows and {width} columns; "
            "use --format edges if it is an edge list"
        )
    if labels is None:
        labels, note = matrices.numbered(width, 1)
        notes.append(note)
    entries = [(order[i], j, w) for i, j, w in cell_entries(rows, table, options)]
    side = options.rows or ("source" if down or across else "target")
    directed = table.declared_direction() if options.directed is None else options.directed
    return Reading(matrices.matrix_network(labels, entries, directed, side, notes), "matrix", side)


def _labels(header: list[str] | None, rows: list[Row]) -> tuple[list[str] | None, list[str] | None]:
    """The labels of the rows and of the columns, where there are any."""
    firsts = [cells[0] for _, cells in rows]
    named = 2 * sum(bool(cell) and not is_value(cell) for cell in firsts) > len(firsts)
    if header is None:
        return _distinct(firsts, "row") if named else None, None
    longer = any(len(cells) == len(header) + 1 for _, cells in rows) and len(rows) == len(header)
    if header[0] and (longer or (len(header) == len(rows) and set(header) == set(firsts))):
        return _distinct(firsts, "row"), _distinct(header, "column")
    if header[0] and not named and len(header) != len(rows) + 1:
        return None, _distinct(header, "column")
    return _distinct(firsts, "row"), _distinct(header[1:], "column")


def _distinct(labels: list[str], side: str) -> list[str]:
    seen = set()
    for k, label in enumerate(labels, 1):
        if not label:
            raise InputError(f"{side} {k} of the matrix has no label")
        if label in seen:
            raise InputError(f"two {side}s of the matrix are labelled {label!r}")
        seen.add(label)
    return labels


def _matched(
    down: list[str], across: list[str], lines: list[int], notes: list[str]
) -> tuple[list[str], list[int]]:
    """The nodes' names, in the order of the columns, and each row's place among them."""
    place = {label: k for k, label in enumerate(across)}
    if set(down) == set(across):
        return across, [place[label] for label in down]
    # R respells column names, but not row names.
    respelled = all(
        folded(a) in (folded(d), "x" + folded(d)) for a, d in zip(across, down, strict=False)
    )
    if len(down) == len(across) and respelled and len(set(map(folded, down))) == len(down):
        notes.append("the columns' labels are spelled unlike the rows'; the rows name the nodes")
        return down, list(range(len(down)))
    shape = "" if len(down) == len(across) else "the matrix is not square: "
    advice = "" if set(down) & set(across) else "; use --format edges if this is an edge list"
    for line, label in zip(lines, down, strict=True):
        if label not in place:
            raise InputError(f"line {line}: {shape}the row {label!r} has no column{advice}")
    missing = next(label for label in across if label not in set(down))
    raise InputError(f"{shape}the column {missing!r} has no row")


def _require_width(rows: list[Row], width: int, gaps: bool) -> None:
    """Only labels can show where a matrix with empty cells begins and ends."""
    for line, cells in rows:
        if len(cells) > width or (not gaps and len(cells) < width):
            raise InputError(f"line {line}: a matrix row of {len(cells)} entries, not {width}")
        if not gaps and not all(cells):
            raise InputError(f"line {line}: an empty cell in a matrix without row labels; write 0")


def cell_entries(rows: Iterable[Row], table: Table, options: Options) -> list[Entry]:
    numbers = Numbers(options.decimal, table.delimiter)
    known: dict[str, Weight | None] = {"": None}
    entries = []
    for i, (line, cells) in enumerate(rows):
        for j, cell in enumerate(cells):
            if cell not in known:
                try:
                    known[cell] = _entry(numbers.plain(cell, line), options, table.notes)
                except InputError as error:
                    raise InputError(f"line {line}, entry {j + 1}: {error}") from None
            if weight := known[cell]:
                entries.append((i, j, weight))
    numbers.finish()
    _refuse_dashes(entries, known)
    return entries


def _entry(cell: str, options: Options, notes: list[str]) -> Weight | None:
    weight = weights.parse(cell)
    if weight is not None:
        return None if weight == weights.ZERO else weight
    if options.unsigned is None:
        raise InputError(f"{cell[:40]!r} is not a number or a sign; see --unsigned drop|unknown")
    notes.append(f"entries {cell[:40]!r} have no sign: --unsigned {options.unsigned} applies")
    return {"unknown": weights.UNKNOWN, "positive": weights.PLUS}.get(options.unsigned)


def _refuse_dashes(entries: list[Entry], known: dict[str, Weight | None]) -> None:
    """Among numbers, a lone dash more often means "nothing" than "negative"."""
    said = set(known.values())
    if weights.MINUS in said and weights.PLUS not in said and any(w and w.measured for w in said):
        i, j, _ = next(entry for entry in entries if entry[2] == weights.MINUS)
        raise InputError(
            f"row {i + 1}, entry {j + 1}: among numbers, '-' could be a sign or a blank; "
            "write -1 or 0"
        )
