"""Rows of cells, from delimited text or a worksheet, apart from their comments."""

from __future__ import annotations

import io
import re
from collections.abc import Callable, Container, Iterable, Iterator
from functools import cache
from itertools import islice

from signherd.formats.messages import counted
from signherd.formats.names import ERROR_CELLS
from signherd.formats.tables.cells import split
from signherd.formats.tables.delimiters import guess_delimiter, named_delimiter
from signherd.formats.weights import is_value
from signherd.model.errors import InputError

Row = tuple[int, list[str]]
"""A line's number and its cells, without the empty ones at its end."""

Scan = Callable[[], Iterable[tuple[int, list[str], bool]]]
"""Gives each line's number, its cells, and whether it starts like a comment."""

HEAD = 300
"""How many rows are looked at to tell a table's layout."""

_SMALL = 4_000_000
"""Up to this many characters, a text is split only once."""

NODE_MARK = "#node"
"""The row `#node,NAME` names a node. Other tools see a comment."""

EXACT = "# each name is one node as typed"
ESCAPED = "# an apostrophe keeps a name from being a formula"
_QUOTE = "quote the name if it is a node, or put a space after the mark if it is a comment"
_RULE = r"\s*\|?(?:\s*:?---+:?\s*(?:\||\Z))+\s*"
"""What Markdown draws under a header."""
_JOINED = r"(?<=[0-9][DE][+-][0-9]{2})(?=-[0-9]?\.[0-9]++[DE][+-])"
"""Fortran's fields touch where a minus fills one."""
_KINDS = r"(?:\s+(?:signed|weighted|graph|network|edges|edge list|matrix))*"
_DIRECTION = (
    rf"(?:(?:graph|type|direction)\s*[:=]\s*)?(un-?)?directed{_KINDS}\s*"
    r"(?:[:=,]?\s*(true|yes|1|false|no|0)\W*$|$|[:,;.(–—-])"
)
_KONECT = r"%\s*(sym|asym|bip)\s+\w*(?:weighted|signed|positive|rating|dynamic)"


class Table:
    """Rows are split anew on each pass, so that a large file is never held as cells."""

    def __init__(self, scan: Scan, delimiter: str | None, marked: bool = True) -> None:
        self.delimiter = delimiter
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
        self._drop_margin()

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

    def _drop_margin(self) -> None:
        """A table need not start in a spreadsheet's first column."""
        if not any(cells[0] for _, cells in self.head):
            self._margin = min(next(k for k, c in enumerate(row) if c) for _, row in self.rows())
            self.head = list(islice(self.rows(), HEAD))

    def _find_marked_names(self) -> None:
        """Tell the rows of a node such as "#tag" from rows that are commented out."""
        alike = [
            (line, cells) for line, cells, marked in self._scan() if marked and _is_data(cells)
        ]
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
            if cells[0][1:] not in nodes and len(cells) <= width and is_value(cells[2])
        ]
        doubtful = [row for row in doubtful if not (allowed or row[1][0].endswith(":"))]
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
        return any(re.match(_KONECT, text) for _, text in self.remarks())

    def declared_direction(self) -> bool | None:
        return declared_direction(self.remarks())


def declared_direction(remarks: Iterable[tuple[int, str]]) -> bool | None:
    """What the comments say: ours, SNAP's or KONECT's."""
    said: dict[bool, int] = {}
    for line, text in remarks:
        if konect := re.match(_KONECT, text):
            if konect[1] == "bip":
                raise InputError(f"line {line}: a bipartite file uses each number for two nodes")
            said.setdefault(konect[1] == "asym", line)
        elif match := re.match(_DIRECTION, text.lstrip("#% ").casefold()):
            said.setdefault(bool(match[1]) == (match[2] in ("false", "no", "0")), line)
    if len(said) > 1:
        raise InputError(f"line {said[True]} says directed, and line {said[False]} undirected")
    return next(iter(said), None)


def _is_data(cells: list[str]) -> bool:
    named = len(cells) > 2 and re.match(r"[#%][^\s#%]", cells[0]) is not None
    return named and any(map(is_value, cells[1:]))


def is_marked(cells: list[str]) -> bool:
    """Whether cells are a comment, when it is not known how they were quoted."""
    if len(cells) == 2 and cells[0] == NODE_MARK:
        return True
    return len(cells) == 1 and cells[0].startswith(("#", "%"))


def from_text(text: str, delimiter: str | None) -> Table:
    if hint := re.match(r'"?sep=(.)"?(?=[\r\n])', text, re.IGNORECASE):
        text, delimiter = text[hint.end() :], delimiter or hint[1]
    if re.search(_JOINED, text[:10_000]):
        text = re.sub(_JOINED, " ", text)
    mark = guess_delimiter(_sample(text)) if delimiter is None else named_delimiter(delimiter)
    named = f'{NODE_MARK}{mark}"'
    # Databases do not quote, so a sentence may open a quote that no later line should close.
    unbroken = mark == "\t" and '"' in text and _are_even(text)

    def scan() -> Iterator[tuple[int, list[str], bool]]:
        numbered = enumerate(lines(text), 1)
        for number, line in numbered:
            if line.lstrip(" ")[:1] in "#%" and not line.startswith(named):
                cells = split(line, mark)
                yield number, cells, bool(cells) and cells[0] not in ERROR_CELLS
            elif '"' in line:
                try:
                    cells = split(line, mark, None if unbroken else numbered)
                except InputError as error:
                    raise InputError(f"line {number}: {error}") from None
                yield number, cells, is_marked(cells)
            elif mark != "|" or not re.fullmatch(_RULE, line):
                yield number, split(line, mark), False

    marked = _has_marked_rows(text, mark)
    return Table(cache(lambda: list(scan())) if len(text) < _SMALL else scan, mark, marked)


def _sample(text: str) -> list[str]:
    data = (line for line in lines(text) if line.strip() and line.lstrip(" ")[0] not in "#%")
    return list(islice(data, 60)) or list(islice(lines(text), 60))


def _are_even(text: str) -> bool:
    """Whether each line is a whole row, with as many tabs as the others."""
    counts = {line.count("\t") for line in lines(text) if line.strip() and line[0] not in "#%"}
    return len(counts) == 1 and min(counts) > 1


def _has_marked_rows(text: str, delimiter: str) -> bool:
    """A quick look that spares most files a whole extra pass."""
    if "#" not in text and "%" not in text:
        return False
    found = (m[0] for m in re.finditer(r"[#%][^\s#%][^\r\n]*", text))
    return any(_is_data(split(line, delimiter)) for line in found)


def lines(text: str) -> Iterator[str]:
    """Lines with their ends, which may be LF, CRLF or CR."""
    start = 0
    while start < len(text):
        # StringIO takes four bytes a character, so it gets a piece at a time.
        end = text.find("\n", start + (1 << 16)) + 1 or len(text)
        yield from io.StringIO(text[start:end], newline="")
        start = end
