"""Edge lists: CSV, TSV, SNAP, KONECT, RACIPE's .topo, and worksheets."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from operator import itemgetter

from signherd.formats import weights
from signherd.formats.assembly import Assembly
from signherd.formats.attributes import folded
from signherd.formats.options import Options, Reading
from signherd.formats.table_writer import table_row
from signherd.formats.tables.cells import (
    SPACE,
    Numbers,
    from_plain_text,
    plain_text,
    quoted,
    spelled,
)
from signherd.formats.tables.columns import Columns, Values, find_columns
from signherd.formats.tables.layout import Layout
from signherd.formats.tables.table import NODE_MARK, Table
from signherd.formats.weights import Weight, is_value
from signherd.model.errors import InputError
from signherd.model.network import Network
from signherd.model.ranges import ANY

_ESCAPED = "# an apostrophe keeps a name from being a formula"
_DIRECTIONS = dict.fromkeys(("directed", "true", "yes", "1"), True)
_DIRECTIONS |= dict.fromkeys(("undirected", "mutual", "false", "no", "0"), False)
_RACIPE = {"1": weights.PLUS, "2": weights.MINUS}


def read_edges(table: Table, layout: Layout, options: Options, suffix: str) -> Reading:
    header = _with_row_names(layout)
    widths = Counter(len(cells) for _, cells in layout.body if len(cells) > 1)
    if not widths and header is None:
        raise InputError(f"line {layout.start} is no edge: expected source, target and weight")
    usual = max(widths, key=lambda width: (width > 2, widths[width], -width), default=2)
    width = len(header) if header else usual

    def values(k: int) -> Iterator[str]:
        rows = table.rows(layout.start)
        return (cells[k] for _, cells in rows if k < len(cells) and cells != header)

    columns = find_columns(header, width, values, options)
    racipe = options.format == "topo" or (
        not options.format and _is_racipe(columns, values, suffix)
    )
    reader = _Reader(table, options, columns, header, racipe)
    reader.run(layout.start)
    return Reading(reader.network(), "topo" if racipe else "edges", columns=columns.used())


def _is_racipe(columns: Columns, values: Values, suffix: str) -> bool:
    """Whether the sign is one of RACIPE's codes. Those past 2 are refused later."""
    roles = columns.roles
    place = roles.sign if roles.weight is None else roles.weight
    if place is None or (suffix != ".topo" and place != roles.sign):
        return False
    codes = set()
    for cell in values(place):
        if cell.startswith(("-", "−")) and suffix != ".topo":
            return False
        codes.add(cell)
    whole = {re.sub(r"^\+|([.,]0*)?(e\+?0+)?$", "", weights.tidy(c)) for c in codes if is_value(c)}
    if "2" not in whole:
        return False
    if suffix == ".topo" or folded(columns.names[place]) == "type":
        return True
    if whole <= {"1", "2"}:
        raise InputError(
            f"the 2 under {columns.names[place]!r} could be inhibition (use --format topo) "
            "or a weight (use --format edges)"
        )
    return False


def _with_row_names(layout: Layout) -> list[str] | None:
    """R numbers the rows without giving that column a name."""
    header, body = layout.header, layout.body
    counted = [cells[0] for _, cells in body] == [str(k + 1) for k in range(len(body))]
    if header and len(body) > 1 and counted and all(len(c) == len(header) + 1 for _, c in body):
        return ["", *header]
    return header


class _Reader:
    def __init__(
        self,
        table: Table,
        options: Options,
        columns: Columns,
        header: list[str] | None,
        racipe: bool,
    ) -> None:
        self.table, self.options, self.columns = table, options, columns
        self.header, self.racipe = header, racipe
        self.width = len(columns.names)
        self.places = list(columns.roles.used().values())
        self.numbers = Numbers(options.decimal, table.delimiter)
        self.assembly = Assembly(options)
        self.directions: set[str] = set()
        if columns.unused() or None not in (columns.roles.weight, columns.roles.sign):
            self.assembly.unsigned_hint = ", or name the column with --weight-column"

    def run(self, start: int) -> None:
        self._declare_nodes()
        source, target, width = self.columns.source, self.columns.target, self.width
        direction = self.columns.direction
        key = itemgetter(*self.places) if self.places else len
        # Most files hold few distinct weights, so each is parsed once.
        known: dict[object, Weight] = {}
        add = self.assembly.add
        for line, row in self.table.rows(start):
            cells = row if len(row) == width else self._repaired(row, line)
            if cells is None:
                continue
            if not (cells[source] and cells[target]):
                self._reject(row, line)
                continue
            weight = known.get(key(cells))
            if weight is None:
                if row == self.header or (weight := self._weight(cells, line)) is None:
                    continue
                known[key(cells)] = weight
            add(cells[source], cells[target], weight, line)
            if direction is not None:
                self.directions.add(cells[direction].casefold())
        self._declare_nodes()
        self.numbers.finish()

    def _declare_nodes(self) -> None:
        for _, cells in self.table.comments:
            if len(cells) == 2 and cells[0] == NODE_MARK:
                self.assembly.node(cells[1])

    def _repaired(self, row: list[str], line: int) -> list[str] | None:
        """Bring a row to the table's width, unless its cells may have slipped."""
        width, delimiter = self.width, self.table.delimiter
        if len(row) > width:
            # A number too many is a decimal comma, or a name with the delimiter in it.
            extra = next(cell for cell in row[width:] if cell)
            slipped = is_value(extra) or (delimiter == SPACE and extra[0] not in "#%")
            if not slipped or self.options.weight_column is not None:
                return row[:width]
            self._reject(row, line, f", {len(row)} cells where others have {width}")
            return None
        words = " ".join(row).split()
        place = self.places[0] if self.places else -1
        if (
            delimiter == "\t"
            and len(words) == width
            and len(row) <= place
            and is_value(words[place])
        ):
            # Typed with spaces among rows with tabs.
            return words
        if delimiter == SPACE and len(row) == 2 and all(map(str.isdigit, row)):
            # Counts of nodes and edges, as some tools put first.
            self._reject(row, line)
            return None
        if self._lacks_decimals(row):
            raise InputError(
                f"line {line} has 3 cells where others have 4: quote the numbers if their "
                "commas are decimal, or use --weight-column 3"
            )
        return row + [""] * (width - len(row))

    def _lacks_decimals(self, row: list[str]) -> bool:
        if self.header or self.options.weight_column or self.table.delimiter != ",":
            return False
        fourth = [cells[3] for _, cells in self.table.head if len(cells) > 3]
        return len(row) == 3 and self.width == 4 and all(map(str.isdigit, fourth))

    def _reject(self, row: list[str], line: int, why: str = "") -> None:
        text = (self.table.delimiter or ",").join(row)
        self.assembly.bad.add(f"line {line}, {text[:40]!r}{why}")

    def _weight(self, cells: list[str], line: int) -> Weight | None:
        """A row's weight. A row with no sign is recorded as such here."""
        roles = self.columns.roles
        try:
            plain = {k: self.numbers.plain(cells[k], line) for k in self.places}
            weight = roles.read(plain)
            if self.racipe and weight is not None:
                if str(weight.value) not in _RACIPE:
                    raise InputError(
                        f"type {roles.said(plain)} is not RACIPE's 1 (activation) or "
                        "2 (inhibition); use --format edges if it is a weight"
                    )
                weight = _RACIPE[str(weight.value)]._replace(optional=weight.optional)
        except InputError as error:
            raise InputError(f"line {line}: {error}") from None
        if weight is None:
            ends = cells[self.columns.source], cells[self.columns.target]
            self.assembly.add_unsigned(*ends, roles.said(dict(enumerate(cells))), line)
        return weight

    def network(self) -> Network:
        notes = self.assembly.notes
        notes += self.columns.notes()
        if self.racipe:
            notes.append("RACIPE types: 1 is positive and 2 negative; --format edges reads weights")
        if not self.assembly.index and not self.assembly.bad.count:
            raise InputError("there are no edges")
        network = self.assembly.network(self.options.direction(self._declared(), notes))
        if any(text == _ESCAPED for _, text in self.table.remarks()):
            return replace(network, nodes=tuple(map(from_plain_text, network.nodes)))
        return network

    def _declared(self) -> bool | None:
        declared = self.table.declared_direction()
        said = {_DIRECTIONS.get(word) for word in self.directions if word}
        if None in said and self.options.directed is None:
            raise InputError(
                "the direction column is not understood; use --directed or --undirected"
            )
        said |= set() if declared is None else {declared}
        if len(said) > 1:
            if self.options.directed is None:
                raise InputError(
                    "some edges are directed and some not; use --directed or --undirected"
                )
            return None
        return said.pop() if said else self.racipe or None


def edge_lines(network: Network, delimiter: str, comment: str | None) -> Iterator[str]:
    """An edge list from which `read_edges` makes the same network."""
    for remark in (comment or "").splitlines():
        # The mark keeps the user's words from being read as a declaration.
        yield quoted(f"# note: {remark}") if '"' in remark else _comment(remark, delimiter)
    yield "# directed" if network.directed else "# undirected"
    names = network.nodes
    if any(plain_text(name) != name for name in network.nodes):
        yield _ESCAPED
    met = dict.fromkeys(end for link in network.links for end in link[:2])
    if list(met) != list(range(len(names))):
        yield from (f"{NODE_MARK}{delimiter}{table_row([name])}" for name in names)
    limits = dict(network.ranges)
    bounded = any(r != ANY or network.links[k][2] for k, r in network.ranges)
    signs = not (network.weighted or bounded) and {w for *_, w in network.links} <= {-1, 0, 1}
    yield delimiter.join(
        ["source", "target", "sign" if signs else "weight"] + ["min", "max"] * bounded
    )
    for k, (u, v, weight) in enumerate(network.links):
        cell = "?" if not weight else ("+" if weight > 0 else "-") if signs else spelled(weight)
        cells = [cell + "?" * bool(weight and k in network.optional)]
        if bounded:
            ends = weights.stated_limits(weight, limits[k]) if k in limits else (None, None)
            cells += ["" if e is None else e if isinstance(e, str) else spelled(e) for e in ends]
        yield table_row((names[u], names[v]), cells, delimiter)


def _comment(remark: str, delimiter: str) -> str:
    line = f"# note: {remark}"
    return quoted(line) if any(mark in line for mark in (delimiter, ",", ";", "\t")) else line
