"""What a table holds: edges, a matrix or SIF lines, under which header and titles.

A wrong guess would prove a theorem about another network, so a table that fits two layouts is
refused.
"""

from __future__ import annotations

import re
from collections.abc import Container, Sequence
from typing import NamedTuple

from signherd.formats.messages import counted, listed
from signherd.formats.options import Options, Reading
from signherd.formats.registry import FORMATS
from signherd.formats.tables import shapes
from signherd.formats.tables.cells import SPACE
from signherd.formats.tables.headers import (
    gives_units,
    heads_flags,
    is_header,
    names_a_role,
)
from signherd.formats.tables.table import Row, Table
from signherd.formats.weights import is_symbol, is_value, says_unsigned, tidy
from signherd.lazy import load
from signherd.model.errors import InputError

_MOST_TITLES = 20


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

    def doubt(self, nodes: Container[str], options: Options) -> str | None:
        """Once edges are read: was the first row rightly taken for a header, or for an edge?"""
        if options.header is not None or not self.body:
            return None
        (line, first), *rest = self.body
        if header := self.header:
            above = [cells for _, cells in self.titles if not options.skip_bad_lines]
            for cells in above if any(map(names_a_role, header)) else [*above, header]:
                if len(cells) == len(header) and any(cell in nodes for cell in cells[:2]):
                    return (
                        f"the row {listed(cells)} above line {line} names a node, but is not read "
                        "as an edge: use --no-header if it is one, or else --header"
                    )
            return None
        later = [cell for _, cells in rest for cell in cells[:3]]
        alone = set(first[:3]).isdisjoint(later) and not any(map(is_value, first))
        if self.kind == "sif":
            alone &= len(first) == 3 and all(len(c) == 3 and is_value(c[1]) for _, c in rest)
        # Two names that never come again stand out only where other names do.
        if alone and rest and (len(first) > 2 or len(set(later)) < len(later)):
            return (
                f"line {line} ({listed(first)}) is read as an edge, though it is unlike the "
                "others: use --header if it names the columns, or else --no-header"
            )
        return None


def read_table(table: Table, options: Options) -> Reading:
    """A table's network, by the reader that its layout calls for."""
    if options.format in FORMATS:
        raise InputError(f"this is a workbook, so leave out --format {options.format}")
    layout = find_layout(table, options)
    if layout.titles:
        line, cells = layout.titles[0]
        rows, text = counted(len(layout.titles), "title row"), " ".join(cells).strip()[:40]
        table.notes.append(f"skipped {rows} (line {line}: {text!r})")
    reader = load(f"formats.tables.{layout.kind}:read_{layout.kind}")
    reading: Reading = reader(table, layout, options)
    table.report_skipped(reading.network.index, options.skip_bad_lines)
    return reading.remarked(table.notes, table.warnings)


def find_layout(table: Table, options: Options) -> Layout:
    kind = "edges" if options.format == "topo" else options.format
    chosen = [choice for choice in options.columns.values() if choice is not None]
    if kind is None and chosen:
        kind = "edges"
    if words := {word for word in options.signs if word and not is_value(word)}:
        # The layout shows by where the signs are, so let the user's words look like signs.
        names = {cells[0] for _, cells in table.head}
        table.head = [
            (line, ["+" if cell not in names and tidy(cell) in words else cell for cell in cells])
            for line, cells in table.head
        ]
    layout = None
    if options.header is not False:
        layout = _by_header(table, chosen, kind) or _by_comment(table, chosen, kind)
    return layout or _by_content(table, options, kind)


def _by_header(table: Table, chosen: list[str | int], kind: str | None) -> Layout | None:
    """Look for a header that leaves no doubt: labels that head the rows too, or known names."""
    for k, (_, cells) in enumerate(table.head[:_MOST_TITLES]):
        titles, body = table.head[:k], table.head[k + 1 :]
        rows = [row for _, row in body]
        if kind in (None, "matrix") and (
            (labels := shapes.late_labels(cells, rows))
            or shapes.labels_a_matrix(cells, rows, table.whole, kind)
            or shapes.heads_unnamed_matrix(cells, rows)
        ):
            return Layout("matrix", cells, body, titles, sure=True, labels=labels)
        if kind != "matrix" and (is_header(cells, chosen) or heads_flags(cells, rows)):
            if kind is None and shapes.may_label_columns(cells, rows):
                return None
            if len(rows) > 1 and gives_units(rows[0], rows[1:]):
                table.notes.append(f"skipped line {body.pop(0)[0]}, which gives units or types")
            return Layout("edges", cells, body, titles, sure=True)
        # Split at its blanks, a title such as "Food web 2019" looks like an edge.
        may_be_title = table.delimiter == SPACE and k <= 2
        if len(cells) > 2 and any(map(is_value, cells[1:3])) and not may_be_title:
            return None
    return None


def _by_comment(table: Table, chosen: list[str | int], kind: str | None) -> Layout | None:
    """SNAP and NumPy write the header as a comment."""
    rows = [cells for _, cells in table.head]
    above = [cells for line, cells in table.comments if line < table.head[0][0]]
    for cells in reversed(above[-_MOST_TITLES:]):
        names = _uncommented(cells, table.delimiter)
        if len(names) < 2:
            continue
        named = kind in (None, "matrix") and not any(map(is_symbol, names))
        if named and shapes.labels_a_matrix(names, rows, table.whole, kind):
            return Layout("matrix", names, table.head, sure=True)
        fits = len(names) == max(map(len, rows))
        if kind in (None, "edges") and fits and is_header(names, chosen, strictly=True):
            return Layout("edges", names, table.head, sure=True)
    return None


def _uncommented(cells: list[str], delimiter: str | None) -> list[str]:
    first = cells[0].lstrip("#% ")
    if len(cells) == 1:
        return re.split(r"[,;\s]+", first)
    return [first, *cells[1:]] if first or delimiter == "," else cells[1:]


def _by_content(table: Table, options: Options, kind: str | None) -> Layout:
    if kind is None and shapes.is_sif([cells for _, cells in table.head], table.suffix):
        kind = "sif"
    count = next((k for k in range(len(table.head)) if not _is_title(table, k, kind)), 0)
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
