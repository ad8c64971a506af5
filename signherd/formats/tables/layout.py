"""What a table holds: edges, a matrix or SIF lines, under which header and titles.

A wrong guess would prove a theorem about another network, so a table that fits two layouts is
refused.
"""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import NamedTuple

from signherd.formats.messages import counted
from signherd.formats.options import Options
from signherd.formats.signs import flag_sign
from signherd.formats.tables import shapes
from signherd.formats.tables.cells import SPACE
from signherd.formats.tables.headers import is_header, is_unnamed, names_a_role
from signherd.formats.tables.table import Row, Table
from signherd.formats.weights import is_symbol, is_value, says_unsigned, tidy

_MOST_TITLES = 20
_UNIT = r"(?i)\(.*\)|\[.*\]|<.*>|str(ing)?|text|char(acter)?|double|float|int(eger)?|numeric|number"


class Layout(NamedTuple):
    kind: str
    """One of "edges", "matrix" and "sif"."""
    header: list[str] | None
    body: list[Row]
    """The first rows under the header."""
    titles: Sequence[Row] = ()
    sure: bool = False
    """Whether the header leaves no doubt that this is a network."""
    labels: int = 0
    """The column that holds a matrix's row labels."""

    @property
    def start(self) -> int:
        """The line of the first row, or one past any file's end."""
        return self.body[0][0] if self.body else 1 << 62


def find_layout(table: Table, options: Options, suffix: str) -> Layout:
    kind = "edges" if options.format == "topo" else options.format
    if kind is None and options.names_columns:
        kind = "edges"
    if words := {word for word in options.signs if word and not is_value(word)}:
        _show_signs(table, words)
    layout = None
    if options.header is not False:
        layout = _by_header(table, options, kind) or _by_comment(table, options, kind)
    return layout or _by_content(table, options, kind, suffix)


def _show_signs(table: Table, words: set[str]) -> None:
    """The layout shows by where the signs are, so let the user's words look like signs."""
    names = {cells[0] for _, cells in table.head}
    table.head = [
        (line, ["+" if cell not in names and tidy(cell) in words else cell for cell in cells])
        for line, cells in table.head
    ]


def _by_header(table: Table, options: Options, kind: str | None) -> Layout | None:
    """Look for a header that leaves no doubt: labels that head the rows too, or known names."""
    for k, (_, cells) in enumerate(table.head[:_MOST_TITLES]):
        body = table.head[k + 1 :]
        rows = [row for _, row in body]
        labels = 0
        if kind in (None, "matrix") and (
            (labels := shapes.late_labels(cells, rows))
            or shapes.labels_a_matrix(cells, rows, table.whole, kind)
            or _heads_unnamed_matrix(cells, rows)
        ):
            found = "matrix"
        elif kind != "matrix" and (is_header(cells, options) or _heads_flags(cells, rows)):
            if kind is None and shapes.may_label_columns(cells, rows):
                return None
            found = "edges"
            if len(rows) > 1 and _gives_units(rows[0], rows[1:]):
                table.notes.append(f"skipped line {body.pop(0)[0]}, which gives units or types")
        elif len(cells) > 2 and any(map(is_value, cells[1:3])):
            # Split at its blanks, a title such as "Food web 2019" looks like an edge.
            if table.delimiter != SPACE or k > 2:
                return None
            continue
        else:
            continue
        _note_titles(table, table.head[:k])
        return Layout(found, cells, body, table.head[:k], sure=True, labels=labels)
    return None


def _heads_unnamed_matrix(header: list[str], rows: list[list[str]]) -> bool:
    """R's `write.table` puts V1, V2, ... above rows that are one cell longer."""
    square = len(rows) == len(header) and all(len(cells) == len(header) + 1 for cells in rows)
    return square and is_unnamed(header) and all(is_value(c) for row in rows for c in row[1:3])


def _heads_flags(header: list[str], rows: list[list[str]]) -> bool:
    """A header such as "from,to,inhibits" looks like an edge, but has yes and no under it."""
    if not rows or any(map(is_value, header[:2])) or any(header[0] in row for row in rows):
        return False
    for k in (k for k, name in enumerate(header[:12]) if k > 1 and not is_symbol(name)):
        column = [cells[k] if k < len(cells) else "" for cells in rows]
        if flag_sign(header[k], column) and any(column) and not set(column) <= {"1", "?"}:
            return True
    numbers = all(is_symbol(cell) for cells in rows for cell in cells[2:3])
    return numbers and is_header(header[:2], Options()) and not any(map(is_symbol, header))


def _gives_units(first: list[str], rest: list[list[str]]) -> bool:
    """Whether the row under a header holds units, as "(1/s)", or types, as "double"."""
    said = {cell for k, cell in enumerate(first) if cell and (k > 1 or cell != "-")}
    if not any(first[:2]):
        said.discard("-")  # With no names, it is the unit of a plain number.
    if len(first) < 3 or any(map(is_value, said)) or not all(map(said.isdisjoint, rest)):
        return False
    return {*first[:2]} <= {"", "-"} or all(re.fullmatch(_UNIT, cell) for cell in said)


def _by_comment(table: Table, options: Options, kind: str | None) -> Layout | None:
    """SNAP and NumPy write the header as a comment."""
    rows = [cells for _, cells in table.head]
    above = [cells for line, cells in table.comments if line < table.head[0][0]]
    for cells in reversed(above[-_MOST_TITLES:]):
        names = _uncommented(cells, table.delimiter)
        if len(names) < 2:
            continue
        named = not any(map(is_symbol, names))
        if (
            kind in (None, "matrix")
            and named
            and shapes.labels_a_matrix(names, rows, table.whole, kind)
        ):
            return Layout("matrix", names, table.head, sure=True)
        fits = len(names) == max(map(len, rows))
        if kind in (None, "edges") and fits and is_header(names, options, strictly=True):
            return Layout("edges", names, table.head, sure=True)
    return None


def _uncommented(cells: list[str], delimiter: str | None) -> list[str]:
    first = cells[0].lstrip("#% ")
    if len(cells) == 1:
        return re.split(r"[,;\s]+", first)
    return [first, *cells[1:]] if first or delimiter == "," else cells[1:]


def _note_titles(table: Table, titles: list[Row]) -> None:
    if titles:
        line, cells = titles[0]
        text = " ".join(cells).strip()[:40]
        table.notes.append(f"skipped {counted(len(titles), 'title row')} (line {line}: {text!r})")


def _by_content(table: Table, options: Options, kind: str | None, suffix: str) -> Layout:
    if kind is None and shapes.is_sif([cells for _, cells in table.head], suffix):
        kind = "sif"
    count = next((k for k in range(len(table.head)) if not _is_title(table, k, kind)), 0)
    _note_titles(table, table.head[:count])
    body = table.head[count:]
    rows = [cells for _, cells in body]
    headed = options.header
    if headed is None:
        headed = kind != "sif" and _is_heading(rows[0], rows[1:])
    header = rows.pop(0) if headed else None
    body = body[1:] if headed else body
    if kind is None and rows and not table.is_konect:
        height = len(rows) if table.whole else sum(1 for _ in table.rows(body[0][0]))
        kind = shapes.edges_or_matrix(header, rows, height)
    return Layout(kind or "edges", header, body, table.head[:count])


def _is_title(table: Table, k: int, kind: str | None) -> bool:
    cells = [cell for cell in table.head[k][1] if cell]
    later = [row for _, row in table.head[k + 1 :]]
    known = {cell for row in later for cell in row[:2]}
    if kind == "sif":
        # A name alone on its line is a node there, unless it is unlike all the other names.
        return len(cells) == 1 and " " in cells[0] and not shapes.has_spaced_names(later)
    if table.delimiter == SPACE:
        widths = {len(row) for row in later[-3:]}
        valued = any(is_value(c) and not re.fullmatch("(19|20)[0-9]{2}", c) for c in cells)
        return bool(later) and not (len(cells) in widths or valued or known & {*cells})
    if len(cells) != 1 or is_value(cells[0]):
        return False
    # An edge that was typed with another delimiter is no title, and neither is a node's name.
    words = re.split(r"[,;|\s]+", cells[0])
    if len(words) == 3 and is_value(words[2]) and (known & {*words[:2]} or " " not in cells[0]):
        return False
    return cells[0] not in known and re.search(r"[^\W\d]", cells[0]) is not None


def _is_heading(first: list[str], rest: list[list[str]]) -> bool:
    """Whether a first row of unknown names is a header, rather than an edge with no sign."""
    if not rest:
        return False
    if shapes.is_square_under(first, rest) and not all(map(is_value, first)):
        return len(first) > 3 or not any(map(is_value, first))
    if len(first) < 3:
        return False
    if not first[0]:
        return len(first) > 3 or not is_value(first[2])
    if any(map(is_value, first[:3])) or is_symbol(first[-1]) or says_unsigned(first[2]):
        return False
    if any(map(names_a_role, first[2:])):
        return True
    nodes = {cell for cells in rest for cell in cells[:2]}
    # Among signs in words, an unknown word is more likely another kind of edge.
    valued = any(is_symbol(cell) for cells in rest for cell in cells[2:])
    return valued and not nodes & {*first[:2]} and not re.match(r"[-+(]?\.?[0-9]", first[2])
