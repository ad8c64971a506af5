"""Which column of an edge list holds what."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace

from signherd.formats.assembly import listed
from signherd.formats.attributes import ROLE_NAMES, Roles, choose, describe, folded
from signherd.formats.options import Options
from signherd.formats.weights import is_value
from signherd.model.errors import InputError

MAX_COLUMNS = 1000

_NOUN = "(node|vertex|gene|protein|species)?(id|name|label|symbol|genesymbol)?"
_SOURCE = re.compile(
    f"(node)?(source|src|from|origin|sender|regulator|tf|cause|parent|upstream|start|pre){_NOUN}"
)
_TARGET = re.compile(
    "(node)?(target|tgt|trg|dst|dest|destination|to|receiver|recipient|regulated|child|downstream"
    f"|end|post){_NOUN}"
)
_PAIRS = [
    *({"u", "v"}, {"node1", "node2"}, {"nodea", "nodeb"}, {"vertex1", "vertex2"}),
    *({"gene1", "gene2"}, {"id1", "id2"}),
]
_BOOKKEEPING = re.compile(
    "|id|edgeid|key|index|row|no|unnamed0|time|timestamp|date|year|pmid|label|name|notes?|comments?"
)

Values = Callable[[int], Iterable[str]]
"""Gives the cells of one column."""


def names_a_role(cell: str) -> bool:
    return folded(cell) in ROLE_NAMES


def is_header(cells: list[str], options: Options, strictly: bool = False) -> bool:
    """Whether a row holds names that only a header would."""
    if len(cells) < 2:
        return False
    chosen = (options.source_column, options.target_column, options.weight_column)
    asked = {folded(name) for name in chosen if name is not None and not str(name).isdigit()}
    names = [folded(cell) for cell in cells]
    if asked and asked <= set(names):
        return True
    # Nodes may be named "source" and "target" too, but then a weight stands next to them.
    if any(is_value(cell) for cell in cells[:3]):
        return False
    ends = sum(any(map(pattern.fullmatch, names)) for pattern in (_SOURCE, _TARGET))
    if ends == 2 or (len(cells) > 2 and any(pair <= set(names) for pair in _PAIRS)):
        return True
    return not strictly and ends == 1 and any(map(names_a_role, cells))


@dataclass(frozen=True)
class Columns:
    names: list[str]
    source: int
    target: int
    roles: Roles
    """Positions of the weight, the sign and the rest."""
    direction: int | None
    """Gephi's column of "Directed" or "Undirected"."""

    def used(self) -> dict[str, str]:
        places = {"source": self.source, "target": self.target, **self.roles.used()}
        if self.direction is not None:
            places["direction"] = self.direction
        return {role: self.names[k] for role, k in places.items()}

    def unused(self) -> list[str]:
        return [name for name in self.names if name not in self.used().values()]

    def notes(self) -> list[str]:
        """Say what was chosen, unless the file left no choice."""
        used = self.used()
        usual = {"source": "column 1", "target": "column 2", "weight": "column 3"}
        plain = all(folded(name) == role or name == usual.get(role) for role, name in used.items())
        return [] if plain and not self.unused() else [describe(used, self.unused(), "columns")]


def find_columns(header: list[str] | None, width: int, values: Values, options: Options) -> Columns:
    if width > MAX_COLUMNS:
        raise InputError(f"{width:,} columns are more than an edge list's limit of {MAX_COLUMNS:,}")
    names = _names(header or [], width)
    source, target, weight = (
        _place(names, getattr(options, f"{role}_column"), role)
        for role in ("source", "target", "weight")
    )
    chosen = [k for k in (source, target, weight) if k is not None]
    if len(set(chosen)) < len(chosen):
        raise InputError("the source, target and weight need a column each")
    free = [k for k in range(width) if k not in chosen]
    source, target = _ends(header, names, free, source, target)
    rest = [k for k in range(width) if k not in (source, target)]
    direction = next((k for k in rest if _gives_direction(names[k], values(k))), None)
    rest = [k for k in rest if k != direction]
    return Columns(names, source, target, _roles(header, names, rest, values, weight), direction)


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
    if str(wanted).isdecimal() and 1 <= int(wanted) <= len(names):
        return int(wanted) - 1
    alike = [k for k, name in enumerate(names) if folded(name) == folded(wanted)]
    if len(alike) != 1:
        raise InputError(f"no column {wanted!r} for the {role}; there are {listed(names, 10)}")
    return alike[0]


def _is_bookkeeping(header: list[str] | None, k: int) -> bool:
    return (
        header is not None and k < len(header) and bool(_BOOKKEEPING.fullmatch(folded(header[k])))
    )


def _ends(
    header: list[str] | None,
    names: list[str],
    free: list[int],
    source: int | None,
    target: int | None,
) -> tuple[int, int]:
    sources, targets = (
        [k for k in free if pattern.fullmatch(folded(names[k]))] if given is None else [given]
        for pattern, given in ((_SOURCE, source), (_TARGET, target))
    )
    if sources and targets:
        # A further "source" usually names a database, and stands apart from the target.
        pairs = [(s, t) for s in sources for t in targets]
        return min(pairs, key=lambda pair: (abs(pair[0] - pair[1]), pair[0] > pair[1], pair))
    plain = [k for k in free if not names_a_role(names[k]) and not _is_bookkeeping(header, k)]
    if len(plain) < (source is None) + (target is None):
        plain = free
    first = [k for k in (source, target) if k is not None] + plain
    known = sources or targets
    if len(first) < 2 or (known and known[0] not in first[:2]):
        raise InputError(
            f"cannot tell the source and target among {listed(names, 10)}; "
            "use --source-column and --target-column"
        )
    if targets:
        return next(k for k in first if k != targets[0]), targets[0]
    source = sources[0] if sources else first[0]
    return source, next(k for k in first if k != source)


def _gives_direction(name: str, cells: Iterable[str]) -> bool:
    first = next(iter(cells), "").casefold()
    return first in ("directed", "undirected") or folded(name) == "directed"


def _roles(
    header: list[str] | None, names: list[str], rest: list[int], values: Values, weight: int | None
) -> Roles:
    places = {names[k]: k for k in rest}
    if header is None and rest and weight is None:
        places = {"weight" if k == rest[0] else name: k for name, k in places.items()}
    named = None if weight is None else names[weight]
    found = choose(list(places), lambda name: values(places[name]), named)
    roles = Roles(**{role: places[name] for role, name in found.used().items()})
    if roles.weight is not None or roles.min is not None or roles.max is not None:
        return roles
    if roles.sign is not None and any(map(is_value, values(roles.sign))):
        return roles
    others = [k for k in rest if k not in roles.used().values() and not _is_bookkeeping(header, k)]
    valued = [k for k in others if any(map(is_value, values(k)))]
    if len(valued) > 1 or (valued and roles.sign is not None):
        raise InputError(
            f"cannot tell which column holds the weight ({listed(names[k] for k in valued)}); "
            "use --weight-column"
        )
    return replace(roles, weight=valued[0]) if valued else roles
