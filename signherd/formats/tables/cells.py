"""Cells of delimited text: splitting, quoting, and numbers as each locale spells them."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from decimal import Decimal
from functools import cache

from signherd.formats import weights
from signherd.formats.options import Options
from signherd.model.errors import InputError
from signherd.model.numbers import Exact, to_text

SPACE = " "
"""As a delimiter, any run of blanks."""

_FORMULA = r"'*[\s]*[=+\-@]|'*[\t\r]"
_GROUPED = {
    "point": r"[+-]?[1-9][0-9]{0,2}([, '’][0-9]{3})+(\.[0-9]*)?",
    "comma": r"[+-]?[1-9][0-9]{0,2}([. '’][0-9]{3})+(,[0-9]*)?",
}
_EITHER = r"[+-]?[1-9][0-9]{0,2}[.,][0-9]{3}"
_DECIMAL = r"[+-]? ?[0-9]*[.,][0-9]*(e[+-]?[0-9]+)?"


def plain_text(name: str) -> str:
    """A name that a spreadsheet will not run as a formula.

    >>> plain_text("=1+1"), plain_text("NKX2-1")
    ("'=1+1", 'NKX2-1')
    """
    return f"'{name}" if re.match(_FORMULA, name) else name


def from_plain_text(cell: str) -> str:
    return cell[1:] if cell.startswith("'") and re.match(_FORMULA, cell) else cell


def table_row(names: Iterable[str], values: Iterable[object] = (), delimiter: str = ",") -> str:
    """A row of any table that we write: text from a user, then our own numbers and signs.

    The csv module cannot serve: it leaves a lone carriage return unquoted when lines end in a line
    feed, and a semicolon too, at which spreadsheets in many locales split.

    >>> print(table_row(["=1+1", "a;b"], [-2, "+"]))
    '=1+1,"a;b",-2,+
    """
    return delimiter.join(map(quoted, [*map(plain_text, names), *map(str, values)]))


def quoted(cell: str) -> str:
    """Quote whatever could be taken for a delimiter, padding or a comment."""
    if re.search(r'[,;|"\t\r\n{]|^[\s#%\ufeff]|\s$', cell):
        return '"' + cell.replace('"', '""') + '"'
    return cell


def spelled(value: Exact) -> str:
    """A decimal where that is exact, since other tools read those, or else a fraction.

    >>> from fractions import Fraction
    >>> spelled(Fraction(-7, 2)), spelled(Fraction(1, 3))
    ('-3.5', '1/3')
    """
    places = value.denominator.bit_length()
    if value.denominator == 1 or 10**places % value.denominator:
        return to_text(value)
    digits = to_text(value.numerator * 10**places // value.denominator)
    return f"{Decimal(f'{digits}e-{places}'):f}".rstrip("0")


@cache
def _patterns(delimiter: str) -> tuple[re.Pattern[str], re.Pattern[str]]:
    """One cell with the delimiter after it, and a quote that stays open."""
    mark = r"\s" if delimiter == SPACE else re.escape(delimiter)
    pad = r"\s*+" if delimiter == SPACE else rf"[^\S{mark}]*+"
    end = r"(?:\s+|\Z)" if delimiter == SPACE else rf"{pad}(?:{mark}|\Z)"
    cell = rf'{pad}(?:"((?:[^"]|"")*+)"{end}|([^{mark}]*+){end})'
    return re.compile(cell), re.compile(rf'{pad}"(?:[^"]|"")*+\Z')


def split(line: str, delimiter: str, more: Iterator[tuple[int, str]] | None = None) -> list[str]:
    """The cells of a line, without empty ones at its end. An open quote continues in `more`.

    The csv module cannot serve: it does not tell a quoted name's blanks from padding.
    """
    if '"' in line:
        cells = _split_quoted(line, delimiter, more)
    elif delimiter == SPACE:
        return line.split() if line.isascii() else re.findall(r"[^ \t\r\n]+", line)
    else:
        cells = list(map(str.strip, line.split(delimiter)))
    while cells and not cells[-1]:
        cells.pop()
    return cells


def _split_quoted(line: str, delimiter: str, more: Iterator[tuple[int, str]] | None) -> list[str]:
    cell, unclosed = _patterns(delimiter)
    cells, position = [], 0
    while position < len(line):
        joined = 0
        while more and unclosed.match(line, position):
            following = next(more, None)
            if following is None or (joined := joined + 1) > 50:
                raise InputError("a quote is never closed")
            line += following[1]
        match = cell.match(line, position)
        if match is None or (joined and match[1] is None):
            raise InputError("a quote is never closed")
        cells.append(match[2].strip() if match[1] is None else match[1].replace('""', '"'))
        position = match.end()
    return cells


class Numbers:
    """Rewrites a table's numbers with a decimal point, and refuses to guess at "1,234"."""

    def __init__(self, options: Options, delimiter: str | None) -> None:
        self._decimal, self._words = options.decimal, options.signs
        self._semicolons = delimiter == ";"
        self._seen: set[str] = set()
        self._whole: list[str] = []
        self._doubtful: dict[str, tuple[str, int]] = {}
        self._has_minus = False
        self._booked = ""
        """The first number that is negative as accountants write it."""

    def plain(self, cell: str, line: int) -> str:
        text = weights.tidy(cell)
        dressed = re.fullmatch(r"\(([0-9.,]+)\)|([0-9.,]+)-|([+-]?[0-9.,]+) ?(%|\*{1,3})", text)
        self._has_minus |= text.startswith("-")
        if not dressed or text in self._words or not re.search("[0-9]", text):
            return self._bare(cell, line)
        if dressed[3]:
            return self._bare(dressed[3], line) + "e-2" * (dressed[4] == "%")
        self._booked = self._booked or f"line {line}: {cell!r}"
        return "-" + self._bare(dressed[1] or dressed[2], line)

    def _bare(self, cell: str, line: int) -> str:
        text = re.sub(r"\s#.*", "", tidied := weights.tidy(cell)).rstrip()
        number = text.replace("\u202f", " ").replace("\u2009", " ").rstrip("?")
        maybe = "?" if text.endswith("?") else ""
        if re.fullmatch(r"[+-]?[1-9][0-9]*", number):
            self._whole.append(number.lstrip("+-"))
            return cell if text == tidied else text
        mark = "comma" if "," in number else "point"
        if self._decimal is None and re.fullmatch(_EITHER, number):
            self._doubtful.setdefault(mark, (cell, line))
            return number.replace(",", ".") + maybe
        for decimal, pattern in _GROUPED.items():
            if self._decimal in (None, decimal) and re.fullmatch(pattern, number):
                if "," in number or "." in number:
                    self._seen.add(decimal)
                digits = re.sub("[, '’]" if decimal == "point" else "[. '’]", "", number)
                return digits.replace(",", ".") + maybe
        if re.fullmatch(_DECIMAL, number) and re.search("[0-9]", number):
            if self._decimal not in (None, mark):
                raise InputError(f"{cell!r} is not a number with a decimal {self._decimal}")
            self._seen.add(mark)
            return number.replace(",", ".") + maybe
        return cell if text == tidied else text

    def finish(self, notes: list[str] | None = None, warnings: list[str] | None = None) -> None:
        """Check that the rest of the table bears out how each doubtful number was read."""
        if self._booked:
            if self._has_minus or warnings is None:
                raise InputError(f"{self._booked} is no number; write a minus if it is negative")
            warnings.append(
                f"{self._booked} is read as negative, as in accounts: write a minus before it if "
                "that is right, and the number alone if not"
            )
        for mark, (cell, line) in self._doubtful.items():
            usual = (mark == "comma") == self._semicolons and len(self._doubtful) == 1
            if self._seen - {mark} or not (usual or self._seen):
                raise InputError(
                    f"line {line}: the {mark} in {cell!r} could mark decimals or thousands; "
                    "use --decimal point|comma"
                )
            if self._seen or notes is None or warnings is None:
                continue
            other = "point" if mark == "comma" else "comma"
            text = (
                f"line {line}: the {mark} in {cell!r} is read as decimal: use --decimal {mark} if "
                f"that is right, or --decimal {other} if it marks thousands"
            )
            # Whoever writes 2.500 for 2.5 writes 3.000 for 3. Alone, it only scales all weights.
            padded = cell.rstrip("?").endswith("0")
            is_doubt = any(padded or len(whole) > 2 for whole in self._whole)
            (warnings if is_doubt else notes).append(text)
