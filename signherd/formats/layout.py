"""What a table holds: edges, a matrix or SIF lines, under which header and titles.

A guess that is wrong proves a theorem about another network, so a table that fits two layouts
is refused.
"""

from __future__ import annotations

import re
from dataclasses import dataclass, replace

from signherd.formats.cells import SPACE
from signherd.formats.columns import is_header, names_a_role
from signherd.formats.options import Options
from signherd.formats.table import HEAD, Row, Table
from signherd.model.assembly import counted
from signherd.model.errors import InputError
from signherd.model.weights import is_value, says_unsigned, tidy

_MOST_TITLES = 20
_AMBIGUOUS = "this could be an edge list or a matrix; use --format edges or --format matrix"


@dataclass(frozen=True)
class Layout:
    kind: str
    """ "edges", "matrix" or "sif"."""
    header: list[str] | None
    body: list[Row]
    """The first rows under the header."""

    @property
    def start(self) -> int:
        return self.body[0][0] if self.body else 1 << 62


def find_layout(table: Table, options: Options, suffix: str) -> Layout:
    kind = {"topo": "edges"}.get(options.format or "", options.format)
    if kind is None and options.names_columns:
        kind = "edges"
    layout = None if options.header is False else _by_header(table, options, kind)
    return layout or _by_content(table, options, kind, suffix)


def _by_header(table: Table, options: Options, kind: str | None) -> Layout | None:
    """Look for a header that leaves no doubt: labels that head the rows too, or known names."""
    head = table.head
    for k, (_, cells) in enumerate(head[:_MOST_TITLES]):
        body = head[k + 1 :]
        if kind in (None, "matrix") and _labels_a_matrix(cells, body):
            found = "matrix"
        elif kind != "matrix" and is_header(cells, options):
            found = "edges"
        elif (
            len(cells) > 2
            and any(map(is_value, cells[1:3]))
            and (table.delimiter != SPACE or k > 2)
        ):
            break
        else:
            continue
        _note_titles(table, head[:k])
        return Layout(found, cells, body)
    for line, cells in reversed(table.comments):
        # SNAP and NumPy write the header as a comment.
        names = _uncommented(cells, table.delimiter)
        if line > head[0][0] or len(names) < 2:
            continue
        if kind in (None, "matrix") and _labels_a_matrix(names, head):
            return Layout("matrix", names, head)
        fits = len(names) == max(len(cells) for _, cells in head)
        if kind != "matrix" and fits and is_header(names, options, strictly=True):
            return Layout("edges", names, head)
    return None


def _uncommented(cells: list[str], delimiter: str | None) -> list[str]:
    first = cells[0].lstrip("#% ")
    if len(cells) == 1:
        return re.split(r"[,;\s]+", first)
    return [first, *cells[1:]] if first or delimiter == "," else cells[1:]


def _labels_a_matrix(header: list[str], body: list[Row]) -> bool:
    labels = [cells[0] for _, cells in body]
    across = header[1:] if header[0] not in labels else header
    if len(body) < HEAD - _MOST_TITLES:
        shared = len(set(labels) & set(across)) / max(len(labels), len(across), 1)
    else:
        shared = len(set(labels) & set(across)) / len(labels)
    if shared <= 0.5 or not _mostly_values([cells[1:] for _, cells in body]):
        return False
    if header[0] and any(map(is_value, header[1:3])):
        # Numbers as labels, with no empty corner: only the widths or a word can show it.
        longer = all(len(cells) == len(header) + 1 for _, cells in body)
        return longer or (not is_value(header[0]) and len(header) > 3 and labels == across[:HEAD])
    return True


def _mostly_values(rows: list[list[str]]) -> bool:
    cells = [cell for row in rows[:40] for cell in row[:40] if not says_unsigned(cell)]
    return 4 * sum(map(is_value, cells)) >= 3 * len(cells)


def _note_titles(table: Table, titles: list[Row]) -> None:
    if titles:
        line, cells = titles[0]
        text = " ".join(cells).strip()[:40]
        table.notes.append(f"skipped {counted(len(titles), 'title row')} (line {line}: {text!r})")


def _by_content(table: Table, options: Options, kind: str | None, suffix: str) -> Layout:
    if kind == "sif" or (kind is None and _is_sif(table, suffix)):
        return Layout("sif", None, table.head[1:] if options.header else table.head)
    count = next((k for k in range(len(table.head)) if not _is_title(table, k)), 0)
    _note_titles(table, table.head[:count])
    rows = table.head[count:]
    first = rows[0][1]
    headed = _is_heading(first, rows[1:]) if options.header is None else options.header
    layout = Layout("edges", first if headed else None, rows[1:] if headed else rows)
    return replace(layout, kind=kind or _kind(table, layout))


def _is_title(table: Table, k: int) -> bool:
    cells = [cell for cell in table.head[k][1] if cell]
    later = [row for _, row in table.head[k + 1 :]]
    if table.delimiter == SPACE:
        widths = {len(row) for row in later[-3:]}
        fits = len(cells) in widths or len(cells) == 2 or any(map(is_value, cells[1:3]))
        return bool(later) and not fits and not is_value(cells[0])
    if len(cells) != 1 or is_value(cells[0]):
        return False
    # An edge that was typed with another delimiter is no title.
    words = re.split(r"[,;|\s]+", cells[0])
    known = {cell for row in later for cell in row[:2]}
    if len(words) == 3 and is_value(words[2]) and (known & {*words[:2]} or " " not in cells[0]):
        return False
    return re.search(r"[^\W\d]", cells[0]) is not None


def _is_heading(first: list[str], rest: list[Row]) -> bool:
    """Whether a first row of unknown names is a header rather than an edge with no sign."""
    if not rest or len(first) < 3:
        return len(first) == len(rest) == 2 and not any(map(is_value, first)) and _numeric(rest)
    if not first[0]:
        return len(first) > 3 or not is_value(first[2])
    if any(map(is_value, first[:3])) or says_unsigned(first[2]):
        return False
    if any(map(names_a_role, first)):
        return True
    nodes = {cell for _, cells in rest for cell in cells[:2]}
    valued = any(is_value(cell) for _, cells in rest for cell in cells[1:])
    return valued and not nodes & {*first[:2]} and not re.match(r"[-+]?\.?[0-9]", first[2])


def _numeric(rows: list[Row]) -> bool:
    return all(is_value(cell) for _, cells in rows for cell in cells[:40])


def _is_sif(table: Table, suffix: str) -> bool:
    rows = [cells for _, cells in table.head if len(cells) > 2]
    if not rows:
        return suffix == ".sif"
    middle, third = (sum(is_value(cells[k]) for cells in rows) for k in (1, 2))
    unit = all(tidy(cells[1]) in ("1", "+1", "-1") for cells in rows)
    signed = [any(_is_signed(cells[k]) for cells in rows) for k in range(3)]
    if suffix == ".sif":
        relations = unit or signed[1] or len({cells[1] for cells in rows}) == 1
        return not signed[2] and (third < len(rows) or relations)
    if 2 * third < len(rows) <= 2 * middle:
        # Not a matrix with row labels and gaps.
        return all(all(cells) for cells in rows)
    numbered = unit and len(rows) != len(rows[0]) and all(len(cells) == 3 for cells in rows)
    arrows = all(re.fullmatch(r"-+[>|]", cells[1]) for cells in rows)
    return arrows or (numbered and signed == [False, True, False])


def _is_signed(cell: str) -> bool:
    """Whether a cell is a value that would be an odd name for a node."""
    return is_value(cell) and not cell.isdigit()


def _kind(table: Table, layout: Layout) -> str:
    """Edges or a matrix, for a table whose header says neither."""
    rows = [cells for _, cells in layout.body]
    if not rows or table.is_konect or (layout.header and any(map(names_a_role, layout.header))):
        return "edges"
    if not _mostly_values([cells[1:] for cells in rows]):
        return "edges"
    width = max(map(len, [*rows, layout.header or []]))
    height = len(rows) if len(table.head) < HEAD else sum(1 for _ in table.rows(layout.start))
    if 2 * sum(is_value(cells[0]) for cells in rows) <= len(rows):
        return _kind_with_names(layout, height, width)
    odd = any(_is_signed(cell) for cells in rows for cell in cells[:2])
    if width == 1 or (odd and _mostly_values([cells[:2] for cells in rows])):
        return "matrix"
    if width > 3 and all(re.fullmatch(r"[0-9]{9,}(\.[0-9]*)?", cells[-1]) for cells in rows):
        # The last column holds times.
        if height == width:
            raise InputError(_AMBIGUOUS)
        return "edges"
    if width == 3 and _may_be_matrix(rows):
        raise InputError(_AMBIGUOUS)
    return "edges" if width == 3 or height > (2 if width == 2 else 2 * width) else "matrix"


def _may_be_matrix(rows: list[list[str]]) -> bool:
    if not all(len(cells) == 3 and all(map(is_value, cells)) for cells in rows):
        return False
    # A matrix with a row too few or too many shows by its zeros.
    zeros = sum(cells[2] == "0" for cells in rows)
    return len(rows) == 3 or (len(rows) <= 4 and 2 * zeros >= len(rows))


def _kind_with_names(layout: Layout, height: int, width: int) -> str:
    """The first column holds names and the rest numbers: row labels, or edges to numbered nodes."""
    if layout.header is not None and width == 3 and height == 2:
        return "matrix"
    return "matrix" if width > 3 and height <= 2 * width else "edges"
