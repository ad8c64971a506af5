"""Which column of an edge list holds what."""

from __future__ import annotations

import re
from collections.abc import Container, Iterable, Iterator, Mapping
from itertools import combinations, islice, pairwise, permutations, product, starmap, zip_longest

from signherd.formats import signs
from signherd.formats.messages import listed
from signherd.formats.options import Options
from signherd.formats.roles import Roles, choose, describe, folded
from signherd.formats.tables.directions import gives_direction
from signherd.formats.tables.headers import SOURCE, TARGET, are_serial, names_a_role, paired_ends
from signherd.formats.tables.table import HEAD, Row, column
from signherd.formats.weights import is_value
from signherd.model.errors import InputError

MAX_COLUMNS = 1000
_MANY = 40
"""A column with more different cells than this holds no code."""
_BOOKKEEPING = (
    "|id|edgeid|key|index|row|no|unnamed0|time|timestamp|date|year|pmid|label|name|notes?|comments?"
)


class Columns:
    """Gives out the roles: by the user's choice, by name, or by a sample of the cells."""

    def __init__(
        self, header: list[str] | None, rows: Iterable[Row], width: int, options: Options
    ) -> None:
        sample = _sampled(rows, header, width)
        self.header, self.names = header, _names(header or [], width)
        self.cells = {name: column(sample, k) for k, name in enumerate(self.names)}
        titles = zip(self.names, header or [], strict=False)
        self._bookkeeping = {n for n, title in titles if re.fullmatch(_BOOKKEEPING, folded(title))}
        source, target, weight, sign = starmap(self._chosen, options.columns.items())
        if (source and source in (target, weight, sign)) or (target and target in (weight, sign)):
            raise InputError("the source, target and weight need a column each")
        free = [name for name in self.names if name not in (source, target, weight, sign)]
        self.source, self.target, self.in_doubt = self._ends(free, source, target)
        rest = [name for name in self.names if name not in (self.source, self.target)]
        spare = (name for name in free if name in rest)
        self.direction = next((n for n in spare if gives_direction(n, self.cells[n])), None)
        """Gephi's and Kumu's column that says which edges act both ways."""
        rest = [name for name in rest if name != self.direction]
        if folded(self.source) == "entitya" and weight is None:
            # SIGNOR's score is its confidence in an edge.
            rest = [name for name in rest if folded(name) != "score"]
        self.named = weight
        """The weight that the user named."""
        self.roles, self.guessed = self._roles(rest, sign, options.signs)
        self.used = {"source": self.source, "target": self.target, **self.roles.used()}
        if self.direction:
            self.used["direction"] = self.direction
        self.unused = [name for name in self.names if name not in self.used.values()]

    def _chosen(self, role: str, wanted: str | int | None) -> str | None:
        if wanted is None:
            return None
        if wanted in self.names:
            return str(wanted)
        if re.fullmatch("[0-9]{1,9}", str(wanted)) and 1 <= int(wanted) <= len(self.names):
            return self.names[int(wanted) - 1]
        alike = [name for name in self.names if folded(name) == folded(wanted)]
        if len(alike) != 1:
            there = listed(self.names, 10)
            raise InputError(f"no column {wanted!r} for the {role}; there are {there}")
        return alike[0]

    def _ends(
        self, free: list[str], source: str | None, target: str | None
    ) -> tuple[str, str, bool]:
        """The source and target, and whether they are a guess that could be wrong."""
        if len(free) > 4:
            free = [name for name in free if not _bounds_a_period(name, self.cells[name])]
        sources = [source] if source else [n for n in free if SOURCE.fullmatch(folded(n))]
        targets = [target] if target else [n for n in free if TARGET.fullmatch(folded(n))]
        if sources and targets:
            # A further "source" usually names a database, and stands apart from the target.
            place = self.names.index
            gaps = {(s, t): place(t) - place(s) for s in sources for t in targets}
            return *min(gaps, key=lambda pair: (abs(gaps[pair]), gaps[pair] < 0)), False
        given = [name for name in (source, target) if name]
        if not given and (pair := paired_ends(self.names)) and {*pair} <= {*free}:
            return *pair, False
        plain = [name for name in free if not (names_a_role(name) or name in self._bookkeeping)]
        doubtful = False
        if len(given + plain) < 2:
            plain, doubtful = free, self.header is not None
        first, known = (given + plain)[:2], sources or targets
        if len(first) < 2 or (known and known[0] not in first):
            raise InputError(
                f"cannot tell the source and target among {listed(self.names, 10)}; "
                "use --source-column and --target-column"
            )
        # Two columns such as "item_a" and "item_b" are the ends, unless more count on.
        serial = list(starmap(are_serial, pairwise(plain[:3])))
        if not (given or doubtful) and len(plain) > 2 and serial != [True, False]:
            first, doubtful = _by_content({n: {*self.cells[n]} - {""} for n in plain[:12]}, known)
            doubtful &= first != plain[:2] or not serial[0]
        u, v = first
        if [u] == targets[:1] or [v] == sources[:1]:
            u, v = v, u
        return u, v, doubtful or not (known or self.header is None or are_serial(u, v))

    def _roles(
        self, rest: list[str], sign: str | None, words: Mapping[str, str]
    ) -> tuple[Roles, str | None]:
        """The roles, and the weight that content alone suggests.

        Where no name gives the weight, it is the third column, or the only one with numbers.
        """
        cells, header = self.cells, self.header
        roles = choose(rest, cells, self.named, sign, words)
        taken = {name for role, name in roles.used().items() if role != "weight"}
        valued = [
            name
            for name in rest
            if name not in taken | self._bookkeeping
            and not (self.is_counter(name) and len(cells[name]) > 2)
            and any(map(is_value, cells[name]))
        ]
        has_signs = roles.negative is not None or bool(roles.words)
        has_signs |= any(map(is_value, cells.get(roles.sign, ())))
        if header is None:
            valued = [name for name in rest[:1] if name != sign]
        elif has_signs or sign:
            valued = [name for name in valued if all(map(_is_size, cells[name]))]
        if len(valued) == 2:
            pairs = permutations(valued)
            valued = [b for a, b in pairs if signs.signs_of(cells[a], cells[b])] or valued
        guessed = valued[0] if len(valued) == 1 else None
        # Beside plain signs, a number under an unknown name is more often no weight.
        weighed = header is None or not has_signs or sign or words
        if valued and weighed and not (roles.weight or roles.min or roles.max):
            if len(valued) > 1 and not has_signs:
                raise InputError(
                    f"cannot tell which column holds the weight ({listed(valued)}); "
                    "use --weight-column, and --sign-column if the signs stand apart from it"
                )
            roles = choose(rest, cells, None, sign, words, guessed)
        return roles, guessed

    def is_counter(self, name: str) -> bool:
        cells, place = self.cells[name][:HEAD], self.names.index
        leading = place(name) < min(place(self.source), place(self.target))
        return leading and any(cells == [str(k + s) for k in range(len(cells))] for s in (0, 1))

    def further_ends(self, nodes: Container[str]) -> Iterator[str]:
        """Warn of "target2" beside "target1"."""
        for name, own in product(self.unused, (self.source, self.target)):
            named = (cell in nodes and not is_value(cell) for cell in self.cells[name])
            if len(own) > 1 and are_serial(own, name) and any(named):
                yield (
                    f"the column {name!r} names nodes as {own!r} does, but is not read: give each "
                    "edge a row, or use --source-column and --target-column if it holds none"
                )

    def notes(self) -> list[str]:
        """Say what was chosen, unless the file left no choice."""
        usual = {"source": "column 1", "target": "column 2", "weight": "column 3"}
        plain = all(folded(n) == role or n == usual.get(role) for role, n in self.used.items())
        return [] if plain and not self.unused else [describe(self.used, self.unused, "columns")]


def _sampled(rows: Iterable[Row], header: list[str] | None, width: int) -> list[list[str]]:
    """The first rows, and each later one that brings a new word or a first negative number."""
    if width > MAX_COLUMNS:
        raise InputError(f"{width:,} columns are more than an edge list's limit of {MAX_COLUMNS:,}")
    body = (cells for _, cells in rows if cells != header)
    kept = list(islice(body, HEAD))
    said = {" ".join(cells[2:]) for cells in kept}
    if width == 3 and "-1" in said and said <= {"1", "+1", "-1"}:
        # The largest files are of this kind, and leave nothing to choose.
        return kept
    seen = [{cells[k] for cells in kept if k < len(cells)} for k in range(width)]
    unsigned = [not any(map(signs.is_negative, cells)) for cells in seen]
    while block := list(islice(body, 2000)):
        news: set[int] = set()
        for k, cells in enumerate(islice(zip_longest(*block, fillvalue=""), width)):
            fresh = []
            if (room := _MANY + 1 - len(seen[k])) > 0:
                fresh = [cell for cell in dict.fromkeys(cells) if cell not in seen[k]][:room]
            if unsigned[k] and re.search("\0[-−–]", "\0" + "\0".join(cells)):
                dashed = (c for c in dict.fromkeys(cells) if c.startswith(("-", "−", "–")))
                if negative := next(filter(signs.is_negative, dashed), None):
                    fresh.append(negative)
                    unsigned[k] = False
            seen[k].update(fresh)
            news.update(map(cells.index, fresh))
        kept += [block[i] for i in sorted(news)]
    return kept


def _names(header: list[str], width: int) -> list[str]:
    names: list[str] = []
    for k, name in enumerate(header or [""] * width, 1):
        decisive = folded(name) in ("source", "target", "weight", "sign", "min", "max")
        if not name or (name in names and not decisive):
            name = f"column {k}"
        if name in names:
            raise InputError(f"two columns are named {name!r}")
        names.append(name)
    return names


def _is_size(cell: str) -> bool:
    weight = signs.quietly(cell)
    return weight is not None and weight.measured and weight.value > 0


def _bounds_a_period(name: str, cells: list[str]) -> bool:
    dates = (re.fullmatch(r"(1[5-9]|20)[0-9]{2}(-[0-9]{2}-.*)?|\(date\).*|", c) for c in cells)
    return folded(name) in ("start", "end", "from", "to") and all(dates)


def _by_content(cells: dict[str, set[str]], known: list[str]) -> tuple[list[str], bool]:
    """The two columns that hold many names and share some, and whether that is in doubt."""
    plain = list(cells)
    numbered = all(cell.isdigit() for n in plain[:2] for cell in cells[n])
    named = [n for n in plain if cells[n] and not any(map(signs.quietly, cells[n]))]

    def fit(pair: tuple[str, ...]) -> tuple[bool, int]:
        one, other = (cells[n] for n in pair)
        return not one.isdisjoint(other), len(one | other)

    usual = (plain[0], plain[1])
    rivals = [pair for pair in combinations(named, 2) if not known or known[0] in pair]
    best = max([usual, *rivals], key=fit)
    if best == usual or numbered or (fit(usual)[0] and 2 * fit(usual)[1] > fit(best)[1]):
        return list(usual), False
    # Without shared names there is no better guess, only a doubt.
    chosen = best if fit(best)[0] else usual
    poorer = min(len(cells[n]) for n in usual) < min(len(cells[n]) for n in best)
    return list(chosen), chosen == best or poorer
