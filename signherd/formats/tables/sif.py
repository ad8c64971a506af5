"""Cytoscape's simple interaction format: source, relation, and any number of targets."""

from __future__ import annotations

from signherd.formats import signs, weights
from signherd.formats.assembly import Assembly
from signherd.formats.messages import listed
from signherd.formats.options import Options, Reading
from signherd.formats.tables.cells import Numbers
from signherd.formats.tables.first_row import doubt_first_row
from signherd.formats.tables.layout import Layout
from signherd.formats.tables.shapes import has_spaced_names
from signherd.formats.tables.table import Table
from signherd.model.errors import InputError


def read_sif(table: Table, layout: Layout, options: Options) -> Reading:
    assembly = Assembly(options)
    numbers = Numbers(options, table.delimiter)
    spaced = has_spaced_names([cells for _, cells in layout.body])
    relations = (cells[1] for _, cells in layout.body if len(cells) > 2)
    code = signs.code_of(relations, expected=False)
    # Between two names, "--" is more often a link with no direction.
    words = {word: sign for word, sign in code.items() if word.isalpha()} | dict(options.signs)
    alone, linked, measured = [], set(), False
    for line, row in table.rows(layout.start):
        cells = _without_remark(row)
        # A stray line that passed for a node would make the network unherdable.
        if len(cells) == 1 and cells[0][0].isalnum() and (spaced or " " not in cells[0]):
            assembly.node(cells[0])
            alone.append(cells[0])
        elif len(cells) < 3 or not cells[0]:
            assembly.bad.add(f"line {line}, {' '.join(row)[:40]!r}")
        else:
            try:
                weight = weights.parse(weights.translated(numbers.plain(cells[1], line), words))
            except InputError as error:
                raise InputError(f"line {line}: {error}") from None
            measured |= weight is not None and weight.value not in (-1, 0, 1)
            _add_targets(assembly, cells, weight, line)
            linked.update(cells)
    numbers.finish(assembly.notes, assembly.warnings)
    doubt_first_row(layout, assembly, options)
    if isolated := [name for name in alone if name not in linked]:
        assembly.notes.append(f"nodes with no edges, each on a line of its own: {listed(isolated)}")
    directed = options.direction(table.declared_direction() is not False, assembly.notes)
    return Reading(assembly.network(directed, weighted=measured), "sif")


def _without_remark(cells: list[str]) -> list[str]:
    marks = (k for k, cell in enumerate(cells) if k > 2 and (cell == "#" or cell.startswith("# ")))
    return cells[: next(marks, None)]


def _add_targets(
    assembly: Assembly, cells: list[str], weight: weights.Weight | None, line: int
) -> None:
    source, relation, *targets = cells
    if not weights.is_symbol(targets[0]) and any(map(weights.is_symbol, targets[1:])):
        raise InputError(
            f"line {line}: a further cell could be a target or a weight; give the file a header, "
            "or use --source-column, --target-column and --weight-column"
        )
    for target in filter(None, targets):
        assembly.record(source, target, weight, relation, line)
