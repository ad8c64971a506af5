"""A column that says, row by row, which way an edge acts."""

from __future__ import annotations

import re
from collections.abc import Iterator

from signherd.formats.assembly import Assembly
from signherd.formats.messages import listed
from signherd.formats.options import Options
from signherd.formats.roles import folded
from signherd.formats.signs import words_of
from signherd.formats.tables.columns import Columns
from signherd.formats.tables.headers import ARC, BACK, MUTUAL, UNDIRECTED, WAY_FLAG, WAY_NAME, WAYS
from signherd.formats.tables.table import Row
from signherd.formats.weights import TRUTHS, tidy
from signherd.model.errors import InputError


def _meaning(name: str, cell: str) -> str | None:
    """Which way the row acts, "" if the cell is empty, or None if it is not understood."""
    word = tidy(cell)
    if not word or word in WAYS:
        return WAYS.get(word, "")
    flag = WAY_FLAG.fullmatch(folded(name))
    if word not in TRUTHS:
        return None
    if flag is None or flag[1] == "directed":
        return ARC if TRUTHS[word] else UNDIRECTED
    return ARC if not TRUTHS[word] else UNDIRECTED if flag[1] == "undirected" else MUTUAL


class Directions:
    def __init__(self, columns: Columns, options: Options) -> None:
        self._columns, self._chosen = columns, options.directed
        name = columns.direction
        self._ways = {cell: _meaning(name, cell) for cell in columns.values(name)} if name else {}
        self._said = set(self._ways.values())
        if None in self._said and self._chosen is None:
            strange = listed(cell for cell, way in self._ways.items() if way is None)
            raise InputError(
                f"the direction {strange} is not understood; use --directed or --undirected"
            )
        self._undirected = UNDIRECTED in self._said and self._said.isdisjoint({ARC, BACK})
        self._both_ways = set()
        if self._chosen or (self._chosen is None and not self._undirected):
            self._both_ways = self._said & {MUTUAL, UNDIRECTED}
            if self._said == {UNDIRECTED}:
                self._both_ways = set()  # --directed says that such a list holds arcs.

    def as_arcs(self, rows: Iterator[Row]) -> Iterator[Row]:
        """Turn the rows that point back, and double those that act both ways."""
        return self._turned(rows) if self._both_ways or BACK in self._said else rows

    def _turned(self, rows: Iterator[Row]) -> Iterator[Row]:
        columns = self._columns
        u, v, k = columns.source, columns.target, columns.names.index(columns.direction or "")
        for line, cells in rows:
            whole = max(u, v, k) < len(cells) and cells[u] != cells[v]
            way = self._ways.get(cells[k]) if whole else None
            if way != BACK:
                yield line, cells
            if way == BACK or way in self._both_ways:
                turned = list(cells)
                turned[u], turned[v] = cells[v], cells[u]
                yield line, turned

    def declared(self, commented: bool | None, assembly: Assembly) -> bool | None:
        """Whether the file says that it is directed, in this column or in a comment."""
        if self._both_ways:
            assembly.notes.append("each edge that acts both ways is two independent arcs")
        if self._chosen is None:
            assembly.warnings += self._doubts()
        if not self._said - {"", None}:
            return commented
        if commented == self._undirected and self._chosen is None:
            raise InputError("some edges are directed and some not; use --directed or --undirected")
        return not self._undirected

    def _doubts(self) -> Iterator[str]:
        columns = self._columns
        if self._undirected and "" in self._said:
            yield (
                f"rows with nothing under {columns.direction!r} are read as undirected, like the "
                "others: use --undirected, or --directed if those rows are arcs"
            )
        for name in columns.unused():
            key = folded(name)
            turning = WAY_NAME.fullmatch(key) or re.search("acting$|reversed?$|flipped", key)
            if turning and len(words := words_of(columns.values(name))) > 1:
                yield (
                    f"the column {name!r} ({listed(words)}) is not understood, so each row is one "
                    "arc from source to target: use --directed if that is right, or else write "
                    "directed, backward or mutual there"
                )
