"""Workbooks: the sheet that holds the network becomes a table, to be read like delimited text."""

from __future__ import annotations

import warnings
from collections.abc import Iterable, Iterator
from itertools import islice

from signherd.formats import source
from signherd.formats.messages import listed, typed
from signherd.formats.options import Options, Reading
from signherd.formats.roles import folded
from signherd.formats.signs import is_negative, shows_sign
from signherd.formats.tables.excel import xls_sheets, xlsx_sheets
from signherd.formats.tables.layout import Layout, find_layout, read_table
from signherd.formats.tables.ods import ods_sheets
from signherd.formats.tables.sheets import DATE, Sheet
from signherd.formats.tables.table import HEAD, Row, Table, is_marked
from signherd.formats.weights import is_value
from signherd.model.errors import InputError

_NOTHING, _DATA, _NETWORK = range(3)
_NODE_HEADERS = ("label", "id", "name", "node", "nodes", "element")


def read_workbook(data: bytes, kind: str, options: Options) -> Reading:
    book = Workbook(data, kind, options)
    try:
        reading = read_table(book.table(), options)
        # Excel turns a name such as MARCH1 into a date, and what was typed is then lost.
        if date := next((name for name in reading.network.nodes if name.startswith(DATE)), None):
            raise InputError(
                f"a node's name is stored as the date {date.removeprefix(DATE)[:10]}; "
                "format the column as text and type it again"
            )
    except InputError as error:
        if not book.others:
            raise
        where = f"this is the sheet {book.chosen.title!r}; {book.hint}"
        raise InputError(f"{error} ({where})") from None
    return reading.remarked(warnings=list(book.doubts(reading)))


class Workbook:
    def __init__(self, data: bytes, kind: str, options: Options) -> None:
        self._kind = kind
        self._heads: dict[str, list[Row]] = {}
        with source.damaged(f".{kind}"), warnings.catch_warnings(action="ignore"):
            sheets = {"xls": xls_sheets, "xlsx": xlsx_sheets, "ods": ods_sheets}[kind](data)
            if not sheets:
                raise InputError("the workbook has no sheets")
            if options.sheet is None and len(sheets) > 1:
                self._heads = {sheet.title: list(islice(sheet.rows(), HEAD)) for sheet in sheets}
        self._ranks = {title: _rank(rows, options) for title, rows in self._heads.items()}
        if options.sheet is None:
            self.chosen = max(sheets, key=lambda sheet: self._merit(sheet, sheet is sheets[0]))
        else:
            known = {str(k): s for k, s in enumerate(sheets, 1)} | {s.title: s for s in sheets}
            if str(options.sheet) not in known:
                there = listed((sheet.title for sheet in sheets), 20)
                raise InputError(f"no sheet {options.sheet!r}; there are {there}")
            self.chosen = known[str(options.sheet)]
        self.others = [s for s in sheets if s is not self.chosen and self._heads.get(s.title)]
        self.hint = f"--sheet selects {listed(sheet.title for sheet in self.others)}"

    def _merit(self, sheet: Sheet, first: bool) -> tuple[bool, int, bool]:
        """Of several networks that follow other sheets, one with signs is the likeliest."""
        cells = (cell for _, cells in self._heads.get(sheet.title, ()) for cell in cells)
        rank = self._ranks.get(sheet.title, _NOTHING)
        signed = first or any(map(is_negative, set(cells)))
        return sheet.visible, rank, rank == _NETWORK and signed

    def table(self) -> Table:
        with source.damaged(f".{self._kind}"), warnings.catch_warnings(action="ignore"):
            rows = list(self.chosen.rows())
            self.chosen.check()
        if not rows:
            raise InputError(f"the sheet {self.chosen.title!r} is empty")
        table = _table(rows)
        table.captions.append(self.chosen.title)
        for sheet in (sheet for sheet in self.others if self._ranks[sheet.title] == _NOTHING):
            table.captions += (" ".join(cells) for _, cells in self._heads[sheet.title])
        if self.others:
            table.notes.append(f"read the sheet {self.chosen.title!r}; {self.hint}")
        return table

    def doubts(self, reading: Reading) -> Iterator[str]:
        title, ranks, heads = self.chosen.title, self._ranks, self._heads
        # A hidden sheet is a rival only if it looks more like a network.
        rivals = [
            sheet.title
            for sheet in self.others
            if ranks[sheet.title] >= max(ranks[title], _DATA) + (not sheet.visible)
            and (heads[sheet.title] != heads[title] or len(heads[title]) == HEAD)
        ]
        if rivals:
            yield (
                f"the sheet {title!r} is read, but {listed(rivals)} could hold the network too: "
                f"use --sheet {typed(title)}, or name another"
            )
        for sheet in self.others if reading.format != "matrix" else ():
            if missing := _unlinked(heads[sheet.title], reading.network.nodes):
                yield (
                    f"the sheet {sheet.title!r} also lists {listed(missing)}, with no edges and so "
                    f"left out: add a row '#node', NAME for each, or use --sheet {typed(title)}"
                )


def _table(rows: list[Row]) -> Table:
    # A name such as "#tag" has no quotes to hide behind here.
    return Table(lambda: ((k, c, is_marked(c) or c[0].startswith(("# ", "% "))) for k, c in rows))


def _rank(rows: list[Row], options: Options) -> int:
    """How much a sheet's first rows look like a network."""
    try:
        if _is_network(find_layout(_table(rows), options)):
            return _NETWORK
    except InputError:
        pass
    filled = (cells for _, cells in rows if len(cells) > 2 and sum(map(bool, cells)) > 1)
    return _DATA if any(any(map(is_value, cells)) for cells in filled) else _NOTHING


def _is_network(layout: Layout) -> bool:
    rows = [cells for _, cells in layout.body]
    if not rows or layout.sure:
        return bool(rows)
    if layout.kind == "matrix":
        return all(len(cells) == len(rows) and all(map(is_value, cells[:9])) for cells in rows)
    edges = [cells for cells in rows if len(cells) > 2]
    end = 2 if layout.kind == "sif" else 1
    sources, targets = ({cells[k] for cells in edges} for k in (0, end))
    if not any(is_value(cell) for cells in edges for cell in cells[1:]):
        return False
    named = not any(map(is_value, targets))
    signed = any(shows_sign(cells[3 - end]) for cells in edges)
    return not sources.isdisjoint(targets) or (named and signed)


def _unlinked(rows: list[Row], nodes: Iterable[str]) -> list[str]:
    """The further names on a sheet that lists the nodes, as Kumu's and Gephi's do."""
    names, known = [cells[0] for _, cells in rows[1:]], set(nodes)
    if folded(rows[0][1][0]) not in _NODE_HEADERS or not known <= set(names):
        return []
    return [name for name in names if name and name not in known]
