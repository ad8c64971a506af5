"""Lists, counts and tables, cut to a length that a person will read."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Sequence
from itertools import islice

from signherd.lazy import rich_cells
from signherd.render.spelling import printable

MOST_NAMES, MOST_ROWS = 16, 20


class Strong(str):
    """A line that is bold on a terminal."""


class Hint(str):
    """A line that suggests a command, which a page for other readers leaves out."""


class Row(str):
    """A line of a table. It keeps its cells, so that a page can set them as a table."""

    cells: list[tuple[str, bool]]
    """Each says whether it is aligned to the right."""


def count(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def joined(parts: Iterable[str]) -> str:
    *most, last = [*parts] or [""]
    return f"{', '.join(most)} and {last}" if most else last


def listed(names: Collection[str], most: int = MOST_NAMES) -> str:
    """
    >>> listed("abc"), listed("abcde", most=2), listed(["x, y", "z"])
    ('a, b and c', 'a, b and 3 more', '"x, y" and z')
    """
    more = [f"{len(names) - most:,} more"] * (len(names) > most)
    return joined([*map(quoted, islice(names, most)), *more])


def quoted(name: str) -> str:
    """A name, in quotes only where a reader could not tell where it ends."""
    unclear = not name or name != name.strip() or any(s in name for s in (",", " and ", " + "))
    return f'"{name}"' if unclear else name


def labelled(noun: str, names: Collection[str], most: int = MOST_NAMES) -> str:
    return f"{noun}{'' if len(names) == 1 else 's'}: {listed(names, most)}"


def table(
    headings: Sequence[str], rows: Iterable[Sequence[str | int]], numbers: int | None = 1
) -> list[str]:
    """Indented columns, aligned to the right from column `numbers` on."""
    grid = [headings, *([x if isinstance(x, str) else f"{x:,}" for x in row] for row in rows)]
    right = [numbers is not None and k >= numbers for k in range(len(headings))]
    columns = map(_padded, zip(*grid, strict=True), right)
    lines: list[str] = []
    for cells, shown in zip(grid, zip(*columns, strict=True), strict=True):
        lines.append(line := Row(f"  {'  '.join(shown)}".rstrip()))
        line.cells = list(zip(cells, right, strict=True))
    return lines


def _padded(column: Sequence[str], right: bool) -> list[str]:
    cells = list(map(printable, column))
    widths = [len(cell) if cell.isascii() else rich_cells.cell_len(cell) for cell in cells]
    widest = max(widths)
    gaps = (" " * (widest - width) for width in widths)
    return [gap + cell if right else cell + gap for cell, gap in zip(cells, gaps, strict=True)]


def left_out(total: int, noun: str, shown: int = MOST_ROWS) -> list[str]:
    more = count(total - shown, f"more {noun}")
    return [f"  ... and {more} (--json has all)"] if total > shown else []
