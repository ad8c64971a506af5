"""Rows of cells, from delimited text or a worksheet, apart from their comments."""

from __future__ import annotations

import io
import re
from collections.abc import Callable, Container, Iterable, Iterator
from itertools import islice

from signherd.formats.messages import counted
from signherd.formats.weights import is_value
from signherd.model.errors import InputError

Row = tuple[int, list[str]]
"""A line's number and its cells, without the empty ones at its end."""

Scan = Callable[[], Iterable[tuple[int, list[str], bool]]]
"""Gives each line's number, its cells, and whether it starts like a comment."""

HEAD = 300
"""How many rows are looked at to tell a table's layout."""

NODE_MARK = "#node"
"""The row `#node,NAME` names a node. Other tools see a comment."""

EXACT = "# each name is one node as typed"
ESCAPED = "# an apostrophe keeps a name from being a formula"
_QUOTE = "quote the name if it is a node, or put a space after the mark if it is a comment"
KONECT = r"%\s*(sym|asym|bip)\s+\w*(?:weighted|signed|positive|rating|dynamic)"


class Table:
    """Rows are split anew on each pass, so that a large file is never held as cells."""

    def __init__(
        self, scan: Scan, delimiter: str | None = None, suffix: str = "", marked: bool = False
    ) -> None:
        """`suffix` ends the file's name. `marked` says that a comment may look like an edge."""
        self.delimiter, self.suffix = delimiter, suffix
        self.notes: list[str] = []
        self.warnings: list[str] = []
        self.captions: list[str] = []
        """What a workbook says outside this sheet's cells."""
        self.comments: list[Row] = []
        """Those met so far: all of them, once `rows` has run to its end."""
        self._scan = scan
        self._marked_names: set[int] = set()
        self._skipped: list[Row] = []
        self._margin = 0
        self.head = list(islice(self.rows(), HEAD))
        if marked:
            self._find_marked_names()
        if not self.head:
            raise InputError("there are only comments" if self.comments else "the file is empty")
        if not any(cells[0] for _, cells in self.head):
            # A table need not start in a spreadsheet's first column.
            self._margin = min(next(k for k, c in enumerate(row) if c) for _, row in self.rows())
            self.head = list(islice(self.rows(), HEAD))

    def rows(self, start: int = 0) -> Iterator[Row]:
        """The rows from line `start` on."""
        margin, comments = self._margin, self.comments
        for line, cells, marked in self._scan():
            if marked and line not in self._marked_names:
                if not comments or comments[-1][0] < line:
                    comments.append((line, cells))
            elif cells and line >= start:
                yield line, cells[margin:] if margin else cells

    @property
    def whole(self) -> bool:
        """Whether `head` holds every row."""
        return len(self.head) < HEAD

    def _find_marked_names(self) -> None:
        """Tell the rows of a node such as "#tag" from rows that are commented out."""
        alike = [(line, row) for line, row, marked in self._scan() if marked and is_data(row)]
        if not alike:
            return
        cells = (cell for _, row in (*self.rows(), *alike) for cell in row[1:])
        names = {cell for cell in cells if cell[:1] in "#%" and len(cell) > 1}
        self._marked_names = {line for line, row in alike if row[0] in names}
        self._skipped = [(line, row) for line, row in alike if row[0] not in names]
        if self._skipped and (self._marked_names or not self.head):
            raise InputError(f"line {self._skipped[0][0]} could be an edge or a comment: {_QUOTE}")
        self.comments = []
        self.head = list(islice(self.rows(), HEAD))

    def report_skipped(self, nodes: Container[str], allowed: bool) -> None:
        """A mark before a node's name comments a row out. Before another, it may be the name's."""
        width = max(len(cells) for _, cells in self.head)
        doubtful = [
            (line, cells)
            for line, cells in self._skipped
            if not (allowed or cells[0][1:] in nodes or cells[0].endswith(":"))
            and len(cells) <= width
            and is_value(cells[2])
        ]
        if rows := doubtful or self._skipped:
            text = (
                f"skipped {counted(len(rows), 'line')} that could be edges but start with # or % "
                f"(first: line {rows[0][0]}): {_QUOTE}"
            )
            if doubtful:
                self.warnings.append(f"{text}, or use --skip-bad-lines")
            else:
                self.notes.append(text)

    def remarks(self) -> Iterator[tuple[int, str]]:
        """The comments as text."""
        joint = ", " if self.delimiter == "," else " "
        return ((line, joint.join(cells)) for line, cells in self.comments if cells[0] != NODE_MARK)

    @property
    def is_konect(self) -> bool:
        return any(re.match(KONECT, text) for _, text in self.remarks())


def is_data(cells: list[str]) -> bool:
    named = len(cells) > 2 and re.match(r"[#%][^\s#%]", cells[0]) is not None
    return named and any(map(is_value, cells[1:]))


def is_marked(cells: list[str]) -> bool:
    """Whether cells are a comment, when it is not known how they were quoted."""
    if len(cells) == 2 and cells[0] == NODE_MARK:
        return True
    return len(cells) == 1 and cells[0].startswith(("#", "%"))


def column(rows: Iterable[list[str]], k: int) -> list[str]:
    return [cells[k] if k < len(cells) else "" for cells in rows]


def trimmed(cells: list[str]) -> list[str]:
    while cells and not cells[-1]:
        cells.pop()
    return cells


def lines(text: str) -> Iterator[str]:
    """Lines with their ends, which may be LF, CRLF or CR."""
    start = 0
    while start < len(text):
        # StringIO takes four bytes a character, so it gets a piece at a time.
        end = text.find("\n", start + (1 << 16)) + 1 or len(text)
        yield from io.StringIO(text[start:end], newline="")
        start = end
