"""What particular tools add to a plain edge list: KONECT, SNAP, Cytoscape and RACIPE."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator

from signherd.formats import weights
from signherd.formats.assembly import Assembly
from signherd.formats.limits import require_size
from signherd.formats.messages import counted
from signherd.formats.roles import folded
from signherd.formats.tables.columns import Columns
from signherd.formats.tables.headers import SOURCE, TARGET
from signherd.formats.tables.table import Row, Table
from signherd.model.errors import InputError

Rows = Callable[[], Iterator[Row]]
"""Gives the rows anew."""

RACIPE = {"1": weights.PLUS, "2": weights.MINUS}
_KONECT_SIZE = r"%\s*([0-9]{1,18})\s+([0-9]{1,18})\s+([0-9]{1,18})\s*"
_SNAP_SIZE = r"#\s*Nodes:\s*([0-9]{1,18}),?\s+Edges:"
_EDGE_NAME = r"(.+) \(([^()]*)\) (.+)"


def is_racipe(columns: Columns, suffix: str) -> bool:
    """Whether the sign is one of RACIPE's codes. Those past 2 are refused later."""
    roles = columns.roles
    name = roles.sign if roles.weight is None else roles.weight
    if name is None or (suffix != ".topo" and name != roles.sign):
        return False
    codes = set(columns.cells[name])
    if suffix != ".topo" and any(cell.startswith(("-", "−")) for cell in codes):
        return False
    numbers = (weights.tidy(cell) for cell in codes if weights.is_value(cell))
    whole = {re.sub(r"^\+|([.,]0*)?(e\+?0+)?$", "", number) for number in numbers}
    if "2" not in whole:
        return False
    if suffix == ".topo" or folded(name) == "type":
        return True
    if whole <= {"1", "2"}:
        raise InputError(
            f"the 2 under {name!r} could be inhibition (use --format topo) "
            "or a weight (use --format edges)"
        )
    return False


def with_ends(header: list[str], rows: Rows) -> tuple[list[str], Rows]:
    """Cytoscape's edge table has no source and target, only names such as "x (binds) y".

    Put their parts before each row. Any other table stays as it is.
    """
    names = [folded(cell) for cell in header]
    own = {"interaction", "sharedinteraction", "suid", "sharedname"}.intersection(names)
    place = next((names.index(name) for name in ("sharedname", "name") if name in names), None)
    if not own or place is None or all(any(map(end.fullmatch, names)) for end in (SOURCE, TARGET)):
        return header, rows
    kinds = [k for k, name in enumerate(names) if name.endswith("interaction")]
    added = ["source node", "target node", *["interaction"] * (not kinds)]

    def parts(cells: list[str]) -> list[str]:
        name = cells[place].replace("\xa0", " ") if place < len(cells) else ""
        for k in kinds:
            if k < len(cells) and len(ends := name.split(f" ({cells[k]}) ")) == 2:
                return ends
        match = name.count(" (") == 1 and re.fullmatch(_EDGE_NAME, name)
        return ([match[1], match[3], match[2]] if match else ["", "", ""])[: len(added)]

    return added + header, lambda: ((k, parts(row) + row) for k, row in rows() if row != header)


def is_dynamic(table: Table) -> bool:
    return any(re.match(r"%\s*a?sym\s+dynamic", text) for _, text in table.remarks())


def add_events(assembly: Assembly, rows: Iterable[Row], directed: bool) -> None:
    """In KONECT's dynamic networks 1 adds an edge and -1 removes it. What is left has no sign."""
    events = []
    for line, cells in rows:
        change, time, *_ = [*(weights.required(cell, line).value for cell in cells[2:4]), 0, 0]
        if len(cells) < 3 or change not in (1, -1):
            assembly.reject(" ".join(cells), line)
            continue
        assembly.node(cells[0])
        assembly.node(cells[1])
        events.append((time, line, cells[0], cells[1], change))
    present: dict[tuple[str, str], int] = {}
    for _, line, source, target, change in sorted(events):
        pair = (source, target) if directed or source < target else (target, source)
        if change > 0:
            present.setdefault(pair, line)
        else:
            present.pop(pair, None)
    assumed = weights.PLUS if assembly.policy.unsigned is None else None
    for (source, target), line in present.items():
        assembly.record(source, target, assumed, None, line)
    if assumed and present:
        assembly.warnings.append(
            "the edges of a dynamic network have no sign, and are read as positive: "
            "use --unsigned positive|unknown"
        )
    assembly.notes.append("a dynamic network: read as it stands after the last event")


def apply_stated_size(assembly: Assembly, table: Table, as_typed: bool) -> None:
    """A node with no edge appears only in the count above the edges, yet decides the verdict."""
    for line, text in table.remarks():
        if line > table.head[0][0]:
            return
        konect = re.fullmatch(_KONECT_SIZE, text) if table.is_konect else None
        snap = re.match(_SNAP_SIZE, text)
        size = int(konect[2] if konect else snap[1] if snap else 0)
        if (missing := size - len(assembly.index)) <= 0:
            continue
        if konect:
            require_size(size)
            numbers = dict.fromkeys(map(str, range(1, size + 1)))
            if assembly.index.keys() <= numbers.keys():
                for name in numbers:
                    assembly.node(name)
                assembly.notes.append(f"line {line} adds {counted(missing, 'node')} with no edges")
                continue
        if not as_typed:
            assembly.warnings.append(
                f"line {line} states {size:,} nodes, but the edges name {len(assembly.index):,}: "
                "add a row '#node NAME' for each of the others, or use --names exact"
            )
