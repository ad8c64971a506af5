"""Which character stands between the cells of a text."""

from __future__ import annotations

import re

from signherd.formats.options import Options
from signherd.formats.tables.cells import SPACE, split
from signherd.formats.tables.headers import is_header
from signherd.formats.weights import is_value
from signherd.model.errors import InputError

_NAMED_DELIMITERS = {"tab": "\t", "\\t": "\t", "space": SPACE, "comma": ",", "semicolon": ";"}
_MARKS = ("\t", ";", ",", "|")


def named_delimiter(name: str) -> str:
    mark = _NAMED_DELIMITERS.get(name, name)
    if not isinstance(mark, str) or len(mark) != 1 or mark in '"\r\n':
        raise InputError(f"the delimiter must be one character, 'tab' or 'space', not {name!r}")
    return mark


def guess_delimiter(sample: list[str]) -> str:
    """The delimiter under which the most lines look like edges or matrix rows."""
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
        if is_header(split(sample[0][:2000], mark), Options()):
            return mark
    steady = [mark for mark in everywhere if len(counts[mark]) == 1 and min(counts[mark]) > 1]
    if "\t" in everywhere and min(counts["\t"]) > 1:
        return "\t"
    return (
        steady[0]
        if len(sample) > 1 and len(steady) == len(everywhere) == 1 and steady[0] != ","
        else None
    )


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
