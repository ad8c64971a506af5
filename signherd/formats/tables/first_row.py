"""Once edges are read: was the first row rightly taken for a header, or for an edge?"""

from __future__ import annotations

from collections.abc import Container

from signherd.formats.assembly import Assembly
from signherd.formats.messages import listed
from signherd.formats.options import Options
from signherd.formats.tables.headers import names_a_role
from signherd.formats.tables.layout import Layout
from signherd.formats.weights import is_value


def doubt_first_row(layout: Layout, assembly: Assembly, options: Options) -> None:
    for doubt in _first_row_doubts(layout, assembly.index, options):
        assembly.warnings.append(doubt)
        if layout.kind == "sif":
            assembly.sign_advice = doubt
        else:
            assembly.unsigned_hint += f"; also {doubt}"


def _first_row_doubts(layout: Layout, nodes: Container[str], options: Options) -> list[str]:
    if options.header is not None or not layout.body:
        return []
    header, (line, first), rest = layout.header, layout.body[0], layout.body[1:]
    if header is not None:
        above = [cells for _, cells in layout.titles if not options.skip_bad_lines]
        above += [] if any(map(names_a_role, header)) else [header]
        return [
            f"the row {listed(cells)} above line {line} names a node, but is not read as an edge: "
            "use --no-header if it is one, or else --header"
            for cells in above
            if len(cells) == len(header) and any(cell in nodes for cell in cells[:2])
        ][:1]
    later = [cell for _, cells in rest for cell in cells[:3]]
    alone = set(first[:3]).isdisjoint(later) and not any(map(is_value, first))
    if layout.kind == "sif":
        alone &= len(first) == 3 and all(len(c) == 3 and is_value(c[1]) for _, c in rest)
    # Two names that never come again stand out only where other names do.
    if alone and rest and (len(first) > 2 or len(set(later)) < len(later)):
        return [
            f"line {line} ({listed(first)}) is read as an edge, though it is unlike the others: "
            "use --header if it names the columns, or else --no-header"
        ]
    return []
