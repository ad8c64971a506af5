"""What a whole column says about signs: the code it is written in, and whether it may hide some.

A cell such as "o" or "--" means nothing alone, so each judgement here takes all of a column.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping

from signherd.formats import weights
from signherd.formats.weights import Weight, says_unsigned, tidy
from signherd.model.errors import InputError

Cells = Iterable[object]

LEVELS = {"++": "+", "+++": "+", "--": "-", "---": "-"}
"""Mental Modeler's grades of influence."""
QPRESS = {"p": "+", "n": "-", "u": "?", "z": "0"}
_ENDS = {"++": "+", "--": "+", "+-": "-", "-+": "-"}
"""Kumu's sign for each end of a link: equal ends move together."""
_LOOP_WORDS = {"same": "+", "opposite": "-", "same direction": "+", "opposite direction": "-"}
_LOOP_WORDS |= {"adds to": "+", "subtracts from": "-"}
LOOP_LETTERS = {"s": "+", "o": "-"}
_FLAG_FILLERS = {"is", "has", "consensus", "flag", "edge", "link", "effect", "sign"}
_NEUTRAL = (
    "p[pd]|interacts.*|(un)?directed|edge|link|arc|trophic|flow|standard|normal|solid|black"
    "|true|false|yes|no"
)
"""What tools write on every edge, whatever its sign."""
_LOWERING = r"opposite|(reduc|lower|block|damp|antagoni|hemm|inhib|dismin|dimin)\w*"
_FEW = 12
"""Signs, with their grades and gaps, take at most this many different words."""


def words_of(cells: Cells) -> list[str]:
    """The different things that the cells say, tidied."""
    said = map(tidy, dict.fromkeys(str(cell) for cell in cells if cell is not None))
    return [word for word in dict.fromkeys(said) if not says_unsigned(word)]


def quietly(cell: object) -> Weight | None:
    try:
        return weights.parse(cell.replace(",", ".") if isinstance(cell, str) else cell)
    except InputError:
        return None


def is_negative(cell: object) -> bool:
    weight = quietly(cell)
    return weight is not None and weight.value < 0


def shows_sign(cell: object) -> bool:
    weight = quietly(cell)
    return weight is not None and (weight.value < 0 or not weight.measured)


def are_signs(cells: Cells) -> bool:
    """Whether the cells are signs, some negative, apart from those that say they have none."""
    negative = False
    for cell in cells:
        weight = quietly(cell)
        if weight is None and isinstance(cell, str) and says_unsigned(cell):
            continue
        if weight is None or (weight.measured and weight.value not in (1, -1)):
            return False
        negative |= weight.value < 0
    return negative


def code_of(cells: Cells, expected: bool, qpress: bool = False) -> Mapping[str, str]:
    """The meaning of a column's words, if they are a known code.

    Unless signs are `expected` there, the code has to cover the column and show a negative.
    """
    said = set(words_of(cells))
    by_ends = "-+" in said or ("+-" in said and not said.isdisjoint({"++", "--"}))
    if by_ends and not said.isdisjoint({"+++", "---"}):
        return {}
    for code in (_ENDS if by_ends else LEVELS, _LOOP_WORDS, LOOP_LETTERS, *[QPRESS] * qpress):
        meant = {code[word] for word in said & code.keys()}
        if not meant:
            continue
        covered = all(shows_sign(word) or word == "0" for word in said - code.keys())
        if code in (LOOP_LETTERS, QPRESS):
            fits = covered and (expected or {"+", "-"} <= meant)
        elif code is LEVELS:
            # Among numbers or words, a run of dashes is a blank.
            fits = covered and (
                expected or bool(said & {"+", "++", "+++"}) or {"--", "---"} <= said
            )
        else:
            fits = (expected or covered) and (covered or "-" in meant)
            fits &= expected or "-" in meant
        if fits:
            return code
    return {}


def flag_sign(name: object, cells: Cells) -> int:
    """The sign that a column of yes and no stands for, as `is_inhibition` does, or else 0."""
    parts = re.findall(r"[A-Z]?[a-z]+|[A-Z]+", str(name)[:60])
    said = " ".join(p for p in parts if p.lower() not in _FLAG_FILLERS)
    word = quietly(weights.translated(said, _LOOP_WORDS))
    if word is None or word.measured or not are_flags(words_of(cells)):
        return 0
    return int(word.value)


def are_flags(words: list[str]) -> bool:
    return all(word in weights.TRUTHS for word in words)


def signs_of(sizes: Cells, cells: Cells) -> bool:
    """Whether `cells` are the numbers of which `sizes` are the absolute values."""
    negative = False
    for size, cell in zip(map(quietly, sizes), map(quietly, cells), strict=False):
        if (size and size.value) != (cell and abs(cell.value)):
            return False
        negative |= cell is not None and cell.value < 0
    return negative


def hint_of_signs(cells: Cells, telling: bool, routine: bool) -> str | None:
    """Why a column that was passed over could hold the signs, or None.

    A `telling` name makes any words enough. Under a `routine` one, such as "notes", only
    something that is spelled like a negative sign counts.
    """
    cells = [cell for cell in cells if cell is not None]
    words = words_of(cells)
    shown = ", ".join(repr(word[:24]) for word in words[:4]) + ", ..." * (len(words) > 4)
    numbers = [weight for weight in map(quietly, words) if weight and weight.measured]
    if any(weight.value < 0 for weight in numbers):
        return "negative numbers"
    if any(mentions_negative(word) for word in words if len(word.split()) <= 8):
        return shown
    if routine or not words:
        return None
    if len(numbers) == len(words):
        values = {weight.value for weight in numbers}
        return shown if values in ({0, 1}, {1, 2}) or (telling and len(values) == 2) else None
    # A word on some rows only may mark the negative ones.
    kinds = len(words) + any(says_unsigned(str(cell)) for cell in cells)
    terse = all(not re.search(r"[0-9]|\s.*\s", word) for word in words)
    few = 1 < kinds <= _FEW and (terse or kinds < max(3, len(cells)))
    # One word on all rows may make them all negative.
    sole = kinds == 1 and terse and not (quietly(words[0]) or re.fullmatch(_NEUTRAL, words[0]))
    return shown if telling or few or sole else None


def mentions_negative(phrase: str) -> bool:
    if phrase == "o" or re.fullmatch(r"-{2,3}|-\+|.*\(-\).*", phrase):
        return True
    words = re.findall(r"[^\W\d_]{3,}", phrase)
    return any(is_negative(word) or re.fullmatch(_LOWERING, word) for word in words)
