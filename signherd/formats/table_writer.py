"""The one writer of table rows, so that no name can break a row or run as a formula.

The csv module cannot serve: it leaves a lone carriage return unquoted when lines end in a line
feed, and a semicolon too, at which spreadsheets in many locales split.
"""

from __future__ import annotations

from collections.abc import Iterable

from signherd.formats.tables.cells import plain_text, quoted


def table_row(names: Iterable[str], values: Iterable[object] = (), delimiter: str = ",") -> str:
    """A row without its line end: text from a user, then our own numbers and signs.

    >>> print(table_row(["=1+1", "a;b"], [-2, "+"]))
    '=1+1,"a;b",-2,+
    """
    return delimiter.join(map(quoted, [*map(plain_text, names), *map(str, values)]))
