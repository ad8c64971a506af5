"""Delimited text as a table: which character stands between its cells, and where its rows end."""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import cache
from itertools import islice

from signherd.formats.names import ERROR_CELLS
from signherd.formats.tables.cells import SPACE, split
from signherd.formats.tables.headers import is_header
from signherd.formats.tables.table import NODE_MARK, Table, is_data, is_marked, lines
from signherd.formats.weights import is_value
from signherd.model.errors import InputError

_NAMED_DELIMITERS = {"tab": "\t", "\\t": "\t", "space": SPACE, "comma": ",", "semicolon": ";"}
_MARKS = ("\t", ";", ",", "|")
_RULE = r"\s*\|?(?:\s*:?---+:?\s*(?:\||\Z))+\s*"
"""What Markdown draws under a header."""
_JOINED = r"(?<=[0-9][DE][+-][0-9]{2})(?=-[0-9]?\.[0-9]++[DE][+-])"
"""Fortran's fields touch where a minus fills one."""
_SMALL = 4_000_000
"""Up to this many characters, a text is split only once."""


def from_text(text: str, delimiter: str | None, suffix: str = "") -> Table:
    if hint := re.match(r'"?sep=(.)"?(?=[\r\n])', text, re.IGNORECASE):
        text, delimiter = text[hint.end() :], delimiter or hint[1]
    if re.search(_JOINED, text[:10_000]):
        text = re.sub(_JOINED, " ", text)
    mark = _guessed(text) if delimiter is None else _NAMED_DELIMITERS.get(delimiter, delimiter)
    if not isinstance(mark, str) or len(mark) != 1 or mark in '"\r\n':
        raise InputError(f"the delimiter must be one character, 'tab' or 'space', not {mark!r}")
    named = f'{NODE_MARK}{mark}"'
    # Databases do not quote, so a sentence may open a quote that no later line should close.
    unbroken = mark == "\t" and '"' in text and _are_even(text)

    def scan() -> Iterator[tuple[int, list[str], bool]]:
        numbered = enumerate(lines(text), 1)
        for number, line in numbered:
            if line.lstrip(" ")[:1] in "#%" and not line.startswith(named):
                cells = split(line, mark)
                yield number, cells, bool(cells) and cells[0] not in ERROR_CELLS
            elif '"' in line:
                try:
                    cells = split(line, mark, None if unbroken else numbered)
                except InputError as error:
                    raise InputError(f"line {number}: {error}") from None
                yield number, cells, is_marked(cells)
            elif mark != "|" or not re.fullmatch(_RULE, line):
                yield number, split(line, mark), False

    marked = _has_marked_rows(text, mark)
    return Table(cache(lambda: list(scan())) if len(text) < _SMALL else scan, mark, suffix, marked)


def _are_even(text: str) -> bool:
    """Whether each line is a whole row, with as many tabs as the others."""
    counts = {line.count("\t") for line in lines(text) if line.strip() and line[0] not in "#%"}
    return len(counts) == 1 and min(counts) > 1


def _has_marked_rows(text: str, delimiter: str) -> bool:
    """A quick look that spares most files a whole extra pass."""
    if "#" not in text and "%" not in text:
        return False
    found = (m[0] for m in re.finditer(r"[#%][^\s#%][^\r\n]*", text))
    return any(is_data(split(line, delimiter)) for line in found)


def _guessed(text: str) -> str:
    """The delimiter under which the most lines look like edges or matrix rows."""
    data = (line for line in lines(text) if line.strip() and line.lstrip(" ")[0] not in "#%")
    sample = list(islice(data, 60)) or list(islice(lines(text), 60))
    # The commas of a remark after an edge count for nothing.
    sample = [
        re.sub(r"^([^,;|#]*\s[-+]?[0-9.]+)\s++#\s.*", r"\1", s[:2000]) + s[2000:] for s in sample
    ]
    if mark := _evident(sample):
        return SPACE if mark == "\t" and _tabs_align(sample) else mark
    sample = [line[:2000] for line in sample]
    scores = {mark: _score(sample, mark) for mark in (*_MARKS, SPACE)}
    blanks = scores.pop(SPACE)
    best = max(scores, key=lambda mark: scores[mark])
    good, _, numeric, several = scores[best]
    # Names and titles hold blanks, so blanks have to win clearly.
    if blanks[0] > 2 * good or not several or (blanks[2] > numeric and blanks[2] == len(sample)):
        return SPACE
    return SPACE if best == "\t" and _tabs_align(sample) else best


def _evident(sample: list[str]) -> str | None:
    """A delimiter that is on every line and that sentences cannot explain.

    It splits a known header, or it is a tab, or it alone comes equally often on each line.
    """
    bare = [re.sub(r'"[^"]*+"', "q", line) for line in sample]
    counts = {mark: {line.count(mark) for line in bare} for mark in _MARKS}
    # Next to another delimiter, a tab is padding.
    if any(re.search(r"[,;|] *\t|\t *[,;|]", line) for line in bare[:1]):
        counts["\t"] = {0}
    everywhere = [mark for mark in _MARKS if sample and min(counts[mark]) > 0]
    for mark in everywhere:
        if is_header(split(sample[0][:2000], mark)):
            return mark
    if min(counts["\t"], default=0) > 1:
        return "\t"
    steady = [mark for mark in everywhere if len(counts[mark]) == 1 and min(counts[mark]) > 1]
    return steady[0] if len(sample) > 1 and everywhere in ([";"], ["|"]) and steady else None


def _score(sample: list[str], mark: str) -> tuple[int, int, int, int]:
    good = clean = numeric = several = 0
    for line in sample:
        cells = split(line, mark)
        several += mark in line
        if len(cells) < 2 or all(cell.endswith((",", ";")) for cell in cells[:-1]):
            continue
        if mark == SPACE and any(re.search("[,;].*[,;]", c) and not is_value(c) for c in cells[:3]):
            continue
        values = [is_value(cell) for cell in cells[:12] if cell]
        numeric += all(values)
        if values and (all(values) or (len(cells) > 2 and any(values))):
            good += 1
            clean += values[0] or not re.search("[,;\t]", cells[0])
    return good, clean, numeric, several


def _tabs_align(sample: list[str]) -> bool:
    """Whether runs of tabs only line the columns up, rather than stand for empty cells."""
    rows = [line.rstrip("\r\n").split("\t") for line in sample]
    words = {len(line.split()) for line in sample} | {sum(map(bool, row)) for row in rows}
    return len(words) == 1 and len({len(row) for row in rows}) > 1
