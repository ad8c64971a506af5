"""Edge lists: CSV, TSV, SNAP, KONECT, RACIPE's .topo, and worksheets."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from operator import itemgetter

from signherd.formats.assembly import Assembly
from signherd.formats.doubts import Review
from signherd.formats.names import ERROR_CELLS
from signherd.formats.options import Options, Reading
from signherd.formats.roles import folded
from signherd.formats.signs import QPRESS
from signherd.formats.tables import dialects, headers
from signherd.formats.tables.cells import SPACE, Numbers, from_plain_text
from signherd.formats.tables.columns import Columns, find_columns, sampled
from signherd.formats.tables.directions import Directions
from signherd.formats.tables.first_row import doubt_first_row
from signherd.formats.tables.layout import Layout
from signherd.formats.tables.table import ESCAPED, EXACT, NODE_MARK, Row, Table
from signherd.formats.weights import BOTH, Weight, is_value
from signherd.model.errors import InputError
from signherd.model.network import Network


def read_edges(table: Table, layout: Layout, options: Options, suffix: str) -> Reading:
    own_header = header = _with_row_names(layout)
    widths = Counter(len(cells) for _, cells in layout.body if len(cells) > 1)
    if not widths and header is None:
        raise InputError(f"line {layout.start} is no edge: expected source, target and weight")
    usual = max(widths, key=lambda width: (width > 2, widths[width], -width), default=2)
    joined = None
    if header and options.source_column is None and options.target_column is None:
        joined = headers.edge_name_column(header)
        header = header if joined is None else dialects.header_with_ends(header)

    def rows() -> Iterator[Row]:
        plain = table.rows(layout.start)
        return plain if joined is None else dialects.with_ends(plain, own_header or [], joined)

    width = len(header) if header else usual
    columns = find_columns(header, width, sampled(rows(), header, width), options)
    racipe = options.format == "topo" or (
        not (options.format or options.signs) and dialects.is_racipe(columns, suffix)
    )
    reader = _Reader(table, options, columns, header, racipe)
    reader.run(rows())
    doubt_first_row(layout, reader.assembly, options)
    kind = "topo" if racipe else "edges"
    return Reading(reader.network(), kind, columns=columns.used(), exact_names=reader.exact)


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
        self.places = [columns.names.index(name) for name in columns.roles.used().values()]
        self.numbers = Numbers(options, table.delimiter)
        self.assembly = Assembly(options)
        self.directions = Directions(columns, options)
        self.exact = options.names == "exact" or any(text == EXACT for _, text in table.remarks())

    def run(self, rows: Iterator[Row]) -> None:
        self._declare_nodes()
        if dialects.is_dynamic(self.table) and not (self.options.signs or self.columns.named):
            directed = self.options.direction(self.table.declared_direction(), [])
            dialects.add_events(self.assembly, rows, directed)
            return
        if self.columns.unused() or None not in (
            self.columns.roles.weight,
            self.columns.roles.sign,
        ):
            self.assembly.unsigned_hint = ", or name the column with --weight-column"
        self._add(self.directions.as_arcs(rows))
        self._declare_nodes()
        self.numbers.finish(self.assembly.notes, self.assembly.warnings)
        columns = self.columns
        if self.header and None in (self.options.source_column, self.options.target_column):
            self.assembly.warnings += columns.further_ends(self.assembly.index)
        review = Review(
            self.assembly, columns.roles, columns.values, columns.named, guessed=columns.guessed
        )
        review.run([name for name in columns.unused() if not columns.is_counter(name)])

    def _add(self, rows: Iterator[Row]) -> None:
        source, target, width = self.columns.source, self.columns.target, self.width
        key = itemgetter(*self.places) if self.places else len
        # Most files hold few distinct weights, so each is parsed once.
        known: dict[object, Weight] = {}
        add = self.assembly.add
        no_name = {"", *(() if self.exact else ERROR_CELLS)}
        for line, row in rows:
            cells = row if len(row) == width else self._repaired(row, line)
            if cells is None:
                continue
            if cells[source] in no_name or cells[target] in no_name:
                lacking = "source" if cells[source] in no_name else "target"
                self._reject(row, line, f", which has no {lacking}" * (len(row) > 2))
                continue
            weight = known.get(key(cells))
            if weight is None:
                if row == self.header or (weight := self._weight(cells, line)) is None:
                    continue
                known[key(cells)] = weight
            add(cells[source], cells[target], weight, line)

    def _is_heading(self, row: list[str], line: int) -> bool:
        """Joined files repeat their header, and a merged cell may repeat a heading."""
        stray = self.header is None and headers.SOURCE.fullmatch(folded(row[0]))
        if len(row) > 2 and (len(set(row)) == 1 or (stray and headers.names_a_role(row[2]))):
            self._reject(row, line)
            return True
        if not (self.header and headers.SOURCE.fullmatch(folded(row[self.columns.source]))):
            return False
        named = [headers.names_a_role(row[k]) for k in self.places]
        return any(named) and bool(headers.TARGET.fullmatch(folded(row[self.columns.target])))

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
            remark = delimiter == SPACE and "#" in row[3:width]
            if remark or not slipped or self.options.weight_column is not None:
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
        """A row's weight. A row with no sign, or with both, is recorded as such here."""
        roles, names = self.columns.roles, self.columns.names
        try:
            plain = {names[k]: self.numbers.plain(cells[k], line) for k in self.places}
            weight = roles.read(plain)
            if self.racipe and weight is not None:
                if str(weight.value) not in dialects.RACIPE:
                    raise InputError(
                        f"type {roles.said(plain)} is not RACIPE's 1 (activation) or "
                        "2 (inhibition); use --format edges if it is a weight"
                    )
                weight = dialects.RACIPE[str(weight.value)]._replace(optional=weight.optional)
        except InputError as error:
            raise InputError(f"line {line}: {error}") from None
        if weight is not None and weight is not BOTH:
            return weight
        if weight is None and self._is_heading(cells, line):
            return None
        ends = cells[self.columns.source], cells[self.columns.target]
        self.assembly.record(*ends, weight, roles.said(dict(zip(names, cells, strict=True))), line)
        return None

    def network(self) -> Network:
        assembly, roles = self.assembly, self.columns.roles
        assembly.notes += self.columns.notes()
        assembly.warnings += self.columns.warnings
        if self.racipe:
            assembly.notes.append(
                "RACIPE types: 1 is positive and 2 negative; --format edges reads weights"
            )
        if roles.optional is not None and QPRESS.keys() <= roles.words.keys():
            assembly.notes.append(f"each arc whose {roles.optional!r} is not 0 may be absent")
        if not assembly.index and not assembly.bad.count:
            raise InputError("there are no edges")
        dialects.apply_stated_size(assembly, self.table, self.exact)
        declared = self.directions.declared(self.table.declared_direction(), assembly)
        if declared is None and (self.racipe or roles.negative is not None):
            declared = True
        network = assembly.network(self.options.direction(declared, assembly.notes))
        if any(text == ESCAPED for _, text in self.table.remarks()):
            return replace(network, nodes=tuple(map(from_plain_text, network.nodes)))
        return network
