"""What a user's cell or attribute says about one edge: a number, a sign, limits, or nothing."""

from __future__ import annotations

import re
from collections.abc import Mapping
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from signherd.model.errors import InputError
from signherd.model.numbers import Exact, exact, sign, simplest
from signherd.model.ranges import ANY, Range


class Weight(NamedTuple):
    value: Exact
    measured: bool = True
    """False when `value` only stands in for a sign or a range."""
    limits: Range | None = None
    optional: bool = False


PLUS = Weight(1, measured=False)
MINUS = Weight(-1, measured=False)
UNKNOWN = Weight(0, measured=False, limits=ANY)
BOTH = Weight(0, measured=False, limits=ANY)
"""One record that gives both signs. It is told from UNKNOWN by identity."""
ZERO = Weight(0)

TRUTHS = dict.fromkeys(("1", "1.0", "true", "yes", "y", "t", "x", "?", "wahr", "ja", "vrai"), True)
TRUTHS |= dict.fromkeys(("", "0", "0.0", "false", "no", "n", "f", "falsch", "nein", "faux"), False)

_SIGNOR = r" (activity|quantity)( by \w+( \w+)?)?"
_GRADE = r"((very )?(strong|weak|moderate|medium|slight)(ly)? )?"
_POSITIVE = re.compile(
    rf"\+|-+>|→|up|pos|plus|positi(v[oa]?|e?f)|{_GRADE}positive(ly)?( (regulat|influenc)\w+)?"
    r"|friend(s|ly|ship)?|all(y|ies|iance)|trusts?"
    r"|(activat|stimulat|promot|induc|excit|enhanc|increas|up ?regulat)"
    r"(e|es|ed|ing|ion|tion|ation|ement|or|ory|atory)|up ?regulates" + _SIGNOR
)
_NEGATIVE = re.compile(
    r"-|-+\||⊣|down|neg|minus|n[eé]gati(v[oa]?|e?f)"
    rf"|{_GRADE}negative(ly)?( (regulat|influenc)\w+)?|enem(y|ies)|enmity|foes?|hostile|distrusts?"
    r"|(inhibit|repress|suppress|inactivat|deactivat|decreas|down ?regulat)"
    r"(|s|e|es|ed|ing|ion|or|ory)|down ?regulates" + _SIGNOR
)
_MEANINGS = {sign: sign for sign in ("+", "-", "?", "+?", "-?", "0")}
_MEANINGS |= {"1": "+", "+1": "+", "-1": "-"}
_UNSIGNED = {"", "unknown", "unsigned", "na", "n/a", "#n/a", "none", "null", "<na>", "{}"}
_CODED = {"++", "+++", "--", "---", "-+", "same", "opposite"}
"""Signs whose meaning only their whole column shows."""
_NOT_FINITE = re.compile(r"[+-]?(s?nan|inf|infinity|∞)")
_PLAIN = str.maketrans(
    "−–—‐‑‒﹣－＋．０１２３４５６７８９\xa0", "--------+.0123456789 ", "\u200b\u200e\u200f\ufeff"
)
# Fortran leaves the letter out of an exponent with three digits.
_FORTRAN = re.compile(
    r"^([+-]?(?:[0-9]*\.[0-9]+|[0-9]+\.|[0-9]+(?=d[+-]|d0$)))"
    r"(?:[dq](?=[+-]?[0-9]+$)|(?<=[0-9]{4})(?=[+-][1-3][0-9][0-9]$))"
)
_NUMERIC = re.compile(r"[+-]? ?[.,]?[0-9]")
_NUMBER = re.compile(
    r"[+-]? ?[0-9]*(?:[.,'’\s][0-9]{3})*(?:[.,][0-9]*)?(?:e[+-]?[0-9]+|/[0-9]+)?[?%]?(?:\s+#.*)?"
)


@lru_cache(maxsize=256)  # Several tests in turn look at each cell.
def tidy(text: str) -> str:
    """Undo typography, Fortran's exponent, and the apostrophe that keeps "+" text in a sheet."""
    text = text.translate(_PLAIN).strip().removeprefix("'").casefold()
    return _FORTRAN.sub(r"\1e", text) if text[-1:].isdigit() and not text.isdigit() else text


def parse(cell: object) -> Weight | None:
    """Read a number, a sign or a word. None means that the cell gives no sign.

    >>> parse("−0.5").value, parse("inhibits").value, parse("+?").optional, parse("binds")
    (Fraction(-1, 2), -1, True, None)
    """
    if cell is None:
        return None
    if not isinstance(cell, str):
        return Weight(exact(cell))
    text = tidy(cell)
    if text in ("?", "+/-", "±", "+-"):
        return UNKNOWN
    if text in ("(+)", "(-)"):
        return parse(text[1])
    if text.endswith("?"):
        certain = parse(text.rstrip("?"))
        return certain._replace(optional=True) if certain and certain.value else certain
    if _NOT_FINITE.fullmatch(text):
        raise InputError(f"{cell.strip()!r} is not a finite number")
    if _NUMERIC.match(text.lstrip("(")):
        return Weight(exact(re.sub(r"^([+-]) ", r"\1", text)))
    word = re.sub(r"(?<=[a-z])[-_ ]+(?=[a-z])", " ", text)
    if _POSITIVE.fullmatch(word):
        return PLUS
    return MINUS if _NEGATIVE.fullmatch(word) else None


def vocabulary(signs: object) -> dict[str, str]:
    """The user's words, tidied, each with the sign that it stands for.

    >>> vocabulary("Mehr=+, weniger=-") == vocabulary({"mehr": 1, "weniger": -1})
    True
    """
    if isinstance(signs, str):
        # A word may hold a comma, but a sign does not.
        pairs = re.findall(r"([^=]*)=([^,=]*)(?:,|$)", signs)
        if ",".join(map("=".join, pairs)) != signs.removesuffix(","):
            raise InputError(f"signs must look like more=+,less=-, not {signs!r}")
    elif isinstance(signs, Mapping):
        pairs = list(signs.items())
    else:
        raise InputError(f"signs must map words to '+' or '-', not be {signs!r}")
    words: dict[str, str] = {}
    for word, meaning in pairs:
        said = _MEANINGS.get(tidy(str(meaning)))
        if said is None:
            raise InputError(f"the sign of {word!r} must be +, -, ?, +?, -? or 0, not {meaning!r}")
        if words.setdefault(tidy(str(word)), said) != said:
            raise InputError(f"{word!r} is given two signs")
    return words


def translated(cell: object, words: Mapping[str, str]) -> object:
    if not words:
        return cell
    text = "" if cell is None else tidy(str(cell))
    return words.get(text, words.get(re.sub(r"(?<=[0-9])[.,]0+$", "", text), cell))


def required(cell: str, line: int) -> Weight:
    """Like `parse`, for a line that has no room for anything else."""
    try:
        weight = parse(cell)
    except InputError as error:
        raise InputError(f"line {line}: {error}") from None
    if weight is None:
        raise InputError(f"line {line}: {cell[:40]!r} is not a number")
    return weight


def is_value(cell: str) -> bool:
    """Whether a cell is meant as a number or a sign, even a faulty one such as NaN."""
    text = tidy(cell)
    if _NUMERIC.match(text.lstrip("(")):
        return _NUMBER.fullmatch(text) is not None
    if text in _CODED or _NOT_FINITE.fullmatch(text):
        return True
    return parse(text.rstrip("?") or text) is not None


def is_symbol(cell: str) -> bool:
    """Like `is_value`, but without the words, such as "inhibitor", that could name a node."""
    return is_value(cell) and not re.search("[a-z]{2}", tidy(cell).partition("#")[0])


def says_unsigned(cell: str) -> bool:
    return tidy(cell) in _UNSIGNED


def signed(size: Weight | None, direction: Weight | None) -> Weight | None:
    """Join a weight with a sign that is given apart from it."""
    if size is None:
        return direction
    if direction is None:
        # Next to a column of signs, a positive weight is only a magnitude.
        return size if size.value <= 0 else None
    if direction.limits == ANY:
        return UNKNOWN
    if size.value < 0 <= direction.value or (size.value and not direction.value):
        raise InputError("the weight and the sign contradict each other")
    value = size.value * sign(size.value) * sign(direction.value)
    return size._replace(value=value, optional=size.optional or direction.optional)


def limited(weight: Weight | None, low: object, high: object) -> Weight | None:
    """Add a stated min and max. A blank one leaves the weight free on that side, up to its sign."""
    if _is_blank(low) and _is_blank(high):
        return weight
    least, most = _bound(low, "-"), _bound(high, "")
    if least is not None and most is not None and least > most:
        raise InputError(f"min {low} is above max {high}")
    zero = (least is None or least <= 0) and (most is None or most >= 0)
    side = sign(weight.value) if weight else 0
    if _is_blank(low) and side > 0:
        least, zero = 0, False
    if _is_blank(high) and side < 0:
        most, zero = 0, False
    if least == most == 0 and not side:
        return ZERO
    limits = Range(least, most, zero)
    if weight and weight.measured:
        if weight.value not in limits:
            raise InputError("the weight is outside its own min and max")
        return weight._replace(limits=limits)
    if side and (-side in limits.signs or side not in limits.signs):
        raise InputError("the sign contradicts min and max")
    return Weight(_inside(limits), False, limits, bool(weight and weight.optional))


def _is_blank(cell: object) -> bool:
    return cell is None or (isinstance(cell, str) and says_unsigned(cell))


def _bound(cell: object, infinite_sign: str) -> Exact | None:
    if _is_blank(cell):
        return None
    text = tidy(cell) if isinstance(cell, str) else str(cell) if isinstance(cell, float) else None
    if text and text.removeprefix("+") in [infinite_sign + w for w in ("inf", "infinity", "∞")]:
        return None
    return exact(cell if text is None else text)


def _inside(limits: Range) -> Exact:
    """A weight to stand for a range: its middle, or none (zero) when both signs are possible."""
    if {-1, 1} <= limits.signs:
        return 0
    if limits.low is None or limits.high is None:
        return limits.low or limits.high or (1 if limits.high is None else -1)
    return simplest(Fraction(limits.low + limits.high, 2))


def truth(cell: object) -> bool:
    text = "" if cell is None else str(cell).strip().casefold()
    # QPress numbers its groups of uncertain edges.
    if text not in TRUTHS and not text.isdecimal():
        raise InputError(f"{text[:40]!r} is neither yes nor no")
    return TRUTHS.get(text, bool(text.strip("0")))


def stated_limits(weight: Exact, limits: Range) -> tuple[Exact | str | None, Exact | str | None]:
    """The min and max from which `limited` makes these limits again."""
    low: Exact | str | None = "-inf" if limits.low is None else limits.low
    high: Exact | str | None = "inf" if limits.high is None else limits.high
    if not limits.zero and limits.low == 0 and weight > 0:
        return None, high
    if not limits.zero and limits.high == 0 and weight < 0:
        return low, None
    return low, high
