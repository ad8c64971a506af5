"""Which columns of an edge list hold the source and the target."""

from __future__ import annotations

import re
from collections.abc import Callable
from itertools import combinations, pairwise

from signherd.formats import signs
from signherd.formats.messages import listed
from signherd.formats.roles import folded
from signherd.formats.tables import headers
from signherd.model.errors import InputError

Values = Callable[[str], list[str]]


def find_ends(
    header: list[str] | None,
    names: list[str],
    values: Values,
    free: list[int],
    source: int | None,
    target: int | None,
) -> tuple[int, int, bool]:
    """The places of the source and target, and whether they are a guess that could be wrong."""
    if len(free) > 4:
        free = [k for k in free if not _bounds_a_period(names[k], values(names[k]))]
    sources, targets = (
        [k for k in free if pattern.fullmatch(folded(names[k]))] if given is None else [given]
        for pattern, given in ((headers.SOURCE, source), (headers.TARGET, target))
    )
    if sources and targets:
        # A further "source" usually names a database, and stands apart from the target.
        pairs = [(s, t) for s in sources for t in targets]
        return *min(
            pairs, key=lambda pair: (abs(pair[0] - pair[1]), pair[0] > pair[1], pair)
        ), False
    if (pair := headers.paired_ends(names)) and source is target is None and {*pair} <= {*free}:
        return *pair, False
    plain = [
        k for k in free if not (headers.names_a_role(names[k]) or headers.is_bookkeeping(header, k))
    ]
    doubtful = False
    if len(plain) < (source is None) + (target is None):
        plain, doubtful = free, header is not None
    first = [k for k in (source, target) if k is not None] + plain
    known = sources or targets
    if len(first) < 2 or (known and known[0] not in first[:2]):
        raise InputError(
            f"cannot tell the source and target among {listed(names, 10)}; "
            "use --source-column and --target-column"
        )
    # Two columns such as "item_a" and "item_b" are the ends, unless more count on.
    serial = [headers.are_serial(names[j], names[k]) for j, k in pairwise(plain[:3])]
    if source is target is None and len(plain) > 2 and not doubtful and serial != [True, False]:
        first, doubtful = _by_content({k: set(values(names[k])) - {""} for k in plain[:12]}, known)
        doubtful &= first != plain[:2] or not headers.are_serial(*(names[k] for k in first))
    if targets:
        ends = next(k for k in first if k != targets[0]), targets[0]
    else:
        source = sources[0] if sources else first[0]
        ends = source, next(k for k in first if k != source)
    ordered = known or header is None or headers.are_serial(*(names[k] for k in ends))
    return *ends, doubtful or not ordered


def _bounds_a_period(name: str, cells: list[str]) -> bool:
    dates = (re.fullmatch(r"(1[5-9]|20)[0-9]{2}(-[0-9]{2}-.*)?|\(date\).*|", c) for c in cells)
    return folded(name) in ("start", "end", "from", "to") and all(dates)


def _by_content(cells: dict[int, set[str]], known: list[int]) -> tuple[list[int], bool]:
    """The two columns that hold many names and share some, and whether that is in doubt."""
    plain = list(cells)
    numbered = all(cell.isdigit() for k in plain[:2] for cell in cells[k])
    named = [k for k in plain if cells[k] and not any(map(signs.quietly, cells[k]))]

    def fit(pair: tuple[int, ...]) -> tuple[bool, int]:
        one, other = (cells[k] for k in pair)
        return not one.isdisjoint(other), len(one | other)

    usual = (plain[0], plain[1])
    rivals = [pair for pair in combinations(named, 2) if not known or known[0] in pair]
    best = max([usual, *rivals], key=fit)
    if best == usual or numbered or (fit(usual)[0] and 2 * fit(usual)[1] > fit(best)[1]):
        return list(usual), False
    # Without shared names there is no better guess, only a doubt.
    chosen = best if fit(best)[0] else usual
    poorer = min(len(cells[k]) for k in usual) < min(len(cells[k]) for k in best)
    return list(chosen), chosen == best or poorer
