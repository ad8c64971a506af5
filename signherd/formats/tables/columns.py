"""Which column of an edge list holds what."""

from __future__ import annotations

import re
from collections.abc import Container, Iterable, Iterator
from dataclasses import dataclass, field
from itertools import islice, permutations, product, zip_longest

from signherd.formats import signs
from signherd.formats.messages import listed, typed
from signherd.formats.options import Options
from signherd.formats.roles import Roles, choose, describe, folded
from signherd.formats.tables import headers
from signherd.formats.tables.ends import find_ends
from signherd.formats.tables.table import HEAD, Row
from signherd.formats.weights import is_value
from signherd.model.errors import InputError

MAX_COLUMNS = 1000
_MANY = 40
"""A column with more different cells than this holds no code."""


@dataclass(eq=False, repr=False)
class Columns:
    names: list[str]
    sample: list[list[str]]
    """Rows that show what each column holds."""
    source: int = 0
    target: int = 1
    roles: Roles = field(default_factory=Roles)
    direction: str | None = None
    """Gephi's and Kumu's column that says which edges act both ways."""
    named: str | None = None
    """The weight that the user named."""
    guessed: str | None = None
    """The weight that content alone suggests."""
    warnings: list[str] = field(default_factory=list)

    def values(self, name: str) -> list[str]:
        k = self.names.index(name)
        return [cells[k] if k < len(cells) else "" for cells in self.sample]

    def is_counter(self, name: str) -> bool:
        cells = self.values(name)[:HEAD]
        leading = self.names.index(name) < min(self.source, self.target)
        return leading and any(cells == [str(k + s) for k in range(len(cells))] for s in (0, 1))

    def used(self) -> dict[str, str]:
        ends = {"source": self.names[self.source], "target": self.names[self.target]}
        return ends | self.roles.used() | ({"direction": self.direction} if self.direction else {})

    def unused(self) -> list[str]:
        used = self.used().values()
        return [name for name in self.names if name not in used]

    def further_ends(self, nodes: Container[str]) -> Iterator[str]:
        """Warn of "target2" beside "target1"."""
        for name, end in product(self.unused(), (self.source, self.target)):
            named = (cell in nodes and not is_value(cell) for cell in self.values(name))
            own = self.names[end]
            if len(own) > 1 and headers.are_serial(own, name) and any(named):
                yield (
                    f"the column {name!r} names nodes as {own!r} does, but is not read: give each "
                    "edge a row, or use --source-column and --target-column if it holds none"
                )

    def notes(self) -> list[str]:
        """Say what was chosen, unless the file left no choice."""
        used = self.used()
        usual = {"source": "column 1", "target": "column 2", "weight": "column 3"}
        plain = all(folded(name) == role or name == usual.get(role) for role, name in used.items())
        return [] if plain and not self.unused() else [describe(used, self.unused(), "columns")]


def sampled(rows: Iterable[Row], header: list[str] | None, width: int) -> list[list[str]]:
    """The first rows, and each later one that brings a new word or a first negative number."""
    if width > MAX_COLUMNS:
        raise InputError(f"{width:,} columns are more than an edge list's limit of {MAX_COLUMNS:,}")
    body = (cells for _, cells in rows if cells != header)
    kept = list(islice(body, HEAD))
    if width == 3 and all(len(cells) == 3 and is_value(cells[2]) for cells in kept):
        # The largest files are of this kind, and leave nothing to choose.
        said = {cells[2] for cells in kept}
        if said <= {"1", "+1", "-1"} and "-1" in said:
            return kept
    seen = [{cells[k] for cells in kept if k < len(cells)} for k in range(width)]
    unsigned = [not any(map(signs.is_negative, column)) for column in seen]
    while block := list(islice(body, 2000)):
        news: set[int] = set()
        for k, column in enumerate(islice(zip_longest(*block, fillvalue=""), width)):
            fresh = []
            if (room := _MANY + 1 - len(seen[k])) > 0:
                fresh = [cell for cell in dict.fromkeys(column) if cell not in seen[k]][:room]
            if unsigned[k] and re.search("\0[-−–]", "\0" + "\0".join(column)):
                dashed = (c for c in dict.fromkeys(column) if c.startswith(("-", "−", "–")))
                if negative := next(filter(signs.is_negative, dashed), None):
                    fresh.append(negative)
                    unsigned[k] = False
            seen[k].update(fresh)
            news.update(map(column.index, fresh))
        kept += [block[i] for i in sorted(news)]
    return kept


def find_columns(
    header: list[str] | None, width: int, sample: list[list[str]], options: Options
) -> Columns:
    names = _names(header or [], width)
    columns = Columns(names, sample)
    source, target, weight, sign = (_place(names, c, role) for role, c in options.columns.items())
    ends = [k for k in (source, target) if k is not None]
    if len(set(ends)) < len(ends) or weight in ends or sign in ends:
        raise InputError("the source, target and weight need a column each")
    free = [k for k in range(width) if k not in (source, target, weight, sign)]
    columns.source, columns.target, doubtful = find_ends(
        header, names, columns.values, free, source, target
    )
    if doubtful and options.directed is not False:
        u, v = names[columns.source], names[columns.target]
        columns.warnings.append(
            f"no name says which columns are the source and target, so edges run from {u!r} to "
            f"{v!r}: use --source-column {typed(u)} --target-column {typed(v)} if that is right, "
            "or name the right ones"
        )
    rest = [names[k] for k in range(width) if k not in (columns.source, columns.target)]
    spare = [names[k] for k in free if names[k] in rest]
    columns.direction = next(
        (n for n in spare if headers.gives_direction(n, columns.values(n))), None
    )
    rest = [name for name in rest if name != columns.direction]
    if folded(names[columns.source]) == "entitya" and weight is None:
        # SIGNOR's score is its confidence in an edge.
        rest = [name for name in rest if folded(name) != "score"]
    columns.named = None if weight is None else names[weight]
    _give_roles(columns, header, rest, None if sign is None else names[sign], options)
    return columns


def _names(header: list[str], width: int) -> list[str]:
    names: list[str] = []
    for k, name in enumerate(header + [""] * (width - len(header))):
        if name in names and folded(name) in ("source", "target", "weight", "sign", "min", "max"):
            raise InputError(f"two columns are named {name!r}")
        names.append(name if name and name not in names else f"column {k + 1}")
    return names


def _place(names: list[str], wanted: str | int | None, role: str) -> int | None:
    if wanted is None:
        return None
    if wanted in names:
        return names.index(str(wanted))
    if re.fullmatch("[0-9]{1,9}", str(wanted)) and 1 <= int(wanted) <= len(names):
        return int(wanted) - 1
    alike = [k for k, name in enumerate(names) if folded(name) == folded(wanted)]
    if len(alike) != 1:
        raise InputError(f"no column {wanted!r} for the {role}; there are {listed(names, 10)}")
    return alike[0]


def _is_size(cell: str) -> bool:
    weight = signs.quietly(cell)
    return weight is not None and weight.measured and weight.value > 0


def _give_roles(
    columns: Columns, header: list[str] | None, rest: list[str], sign: str | None, options: Options
) -> None:
    """Where no name gives the weight, it is the third column, or the only one with numbers."""
    values, named = columns.values, columns.named
    roles = choose(rest, values, named, sign, options.signs)
    taken = [name for role, name in roles.used().items() if role != "weight"]
    others = [
        name
        for name in rest
        if name not in taken
        and not headers.is_bookkeeping(header, columns.names.index(name))
        and not (header and columns.is_counter(name) and len(columns.sample) > 2)
    ]
    valued = [name for name in others if any(map(is_value, values(name)))]
    has_signs = roles.negative is not None or bool(roles.words)
    has_signs |= roles.sign is not None and any(map(is_value, values(roles.sign)))
    if header is None:
        valued = [name for name in rest[:1] if name != sign]
    elif has_signs or sign is not None:
        valued = [name for name in valued if all(map(_is_size, values(name)))]
    if len(valued) == 2:
        pairs = permutations(valued)
        valued = [b for a, b in pairs if signs.signs_of(values(a), values(b))] or valued
    columns.guessed = valued[0] if len(valued) == 1 else None
    # Beside plain signs, a number under an unknown name is more often no weight.
    weighed = header is None or not has_signs or sign is not None or bool(options.signs)
    if valued and weighed and (roles.weight, roles.min, roles.max) == (None, None, None):
        if len(valued) > 1 and not has_signs:
            raise InputError(
                f"cannot tell which column holds the weight ({listed(valued)}); "
                "use --weight-column, and --sign-column if the signs stand apart from it"
            )
        roles = choose(rest, values, None, sign, options.signs, columns.guessed)
    columns.roles = roles
