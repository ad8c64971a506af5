"""Lists, counts and tables, cut to a length that a person will read."""

from __future__ import annotations

import io
from collections.abc import Collection, Sequence
from itertools import islice

from signherd.lazy import rich_console, rich_table, rich_text
from signherd.render.spelling import printable

MOST_NAMES, MOST_ROWS = 16, 20


class Strong(str):
    """A line that is bold on a terminal."""


class Hint(str):
    """A line that suggests a command, which a page for other readers leaves out."""


class Row(str):
    """A line of a table. It keeps its cells, so that a page can set them as a table."""

    cells: Sequence[str]
    numbers: int | None

    @classmethod
    def of(cls, line: str, cells: Sequence[str], numbers: int | None) -> Row:
        row = cls(line)
        row.cells, row.numbers = cells, numbers
        return row


def count(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def listed(names: Collection[str], most: int = MOST_NAMES) -> str:
    """
    >>> listed("abc"), listed("abcde", most=2), listed(["x, y", "z"])
    ('a, b and c', 'a, b and 3 more', '"x, y" and z')
    """
    shown = [quoted(name) for name in islice(names, most)]
    if len(names) > most:
        shown.append(f"{len(names) - most:,} more")
    return " and ".join(filter(None, [", ".join(shown[:-1]), *shown[-1:]]))


def quoted(name: str) -> str:
    """A name, in quotes only where a reader could not tell where it ends."""
    unclear = not name or name != name.strip() or any(s in name for s in (",", " and ", " + "))
    return f'"{name}"' if unclear else name


def labelled(noun: str, names: Collection[str]) -> str:
    return f"{noun}{'' if len(names) == 1 else 's'}: {listed(names)}"


def table(
    headings: Sequence[str], rows: Sequence[Sequence[str]], numbers: int | None = 1
) -> list[str]:
    """Indented columns, aligned to the right from column `numbers` on."""
    grid = rich_table.Table(box=None, padding=(0, 0, 0, 2))
    for k, heading in enumerate(headings):
        right = numbers is not None and k >= numbers
        grid.add_column(_plain(heading), justify="right" if right else "left")
    for row in rows:
        grid.add_row(*(_plain(cell) for cell in row))
    page = io.StringIO()
    console = rich_console.Console(
        file=page, width=10**6, height=1, color_system=None, force_jupyter=False
    )
    console.print(grid)
    lines = zip(page.getvalue().splitlines(), [headings, *rows], strict=True)
    return [Row.of(line.rstrip(), cells, numbers) for line, cells in lines]


def _plain(cell: str) -> rich_text.Text:
    return rich_text.Text(printable(cell))


def left_out(total: int, noun: str, shown: int = MOST_ROWS) -> list[str]:
    more = count(total - shown, f"more {noun}")
    return [f"  ... and {more} (--json has all)"] if total > shown else []
