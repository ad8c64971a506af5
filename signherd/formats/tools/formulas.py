"""Vensim's formulas: whether the result rises or falls with each variable, by the rules of signs.

Nothing is computed. A sign is 1, -1, 0, or None where the formula's shape does not settle it.
"""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import compress, pairwise
from math import prod

from signherd.formats.limits import MAX_DEPTH
from signherd.model.errors import InputError
from signherd.model.numbers import Exact, exact, sign

Sign = int | None
Table = tuple[Sign, Sign]
"""A lookup table's values, and its slope."""

QUOTED = r'"(?:[^"\\\n]|\\.)*+"'
NAME = rf"{QUOTED}|[^\s0-9.\"'+\-*/^(),\[\]<>=:;!][^\"+\-*/^(),\[\]<>=:;!]*+"
_NUMBER = r"(?:[0-9]++\.?[0-9]*+|\.[0-9]++)(?:[eE][+-]?[0-9]++)?"
_TOKEN = re.compile(rf"\[[^\[\]]*+\]|('[^']*+'|:NA:)|({_NUMBER})|({NAME})|(:[A-Z ]++:|[<>=]++|\S)")

# What each function does as each argument grows: rise (+), either (?), or only start there (0).
_ARGUMENTS = {
    **dict.fromkeys(("min", "max"), "++"),
    **dict.fromkeys(("exp", "ln", "sqrt", "sum", "vmin", "vmax", "integer", "step"), "+"),
    **dict.fromkeys(("smooth", "smooth3", "delay1", "delay3"), "+?"),
    **dict.fromkeys(("smoothi", "smooth3i", "delay1i", "delay3i", "delay fixed"), "+?0"),
    **dict.fromkeys(("smooth n", "delay n"), "+?00"),
    **dict.fromkeys(("integ", "active initial"), "+0"),
    **dict.fromkeys(("initial", "reinitial"), "0"),
    "game": "+",
    "if then else": "?++",
}
# From the loosest to the tightest, each kind of term with the operators that join its parts.
_CHAINS = [("?", "< > = <= >= <> :AND: :OR:"), ("+", "+ -"), ("*", "* /")]


@dataclass(slots=True)
class Term:
    kind: str
    """An operator, "number", "name" or "call"."""
    parts: list[Term] = field(default_factory=list)
    name: str = ""
    number: Exact = 0
    value: Sign = None
    slopes: Sequence[Sign] = ()
    """How it changes with each of its parts."""


def key_of(name: str) -> str:
    """Vensim ignores case, and takes an underscore for a blank."""
    return " ".join(name.strip().strip('"').replace("_", " ").split()).casefold()


class Parser:
    def __init__(self, text: str) -> None:
        self._tokens = [match for match in _TOKEN.findall(text) if any(match)][::-1]

    def formula(self) -> Term:
        parts = self._list(0)
        if self._tokens:
            raise InputError(f"{''.join(self._tokens[-1])[:40]!r} is out of place")
        return _joined(",", parts)

    def _take(self, *symbols: str) -> str:
        return self._tokens.pop()[3] if self._tokens and self._tokens[-1][3] in symbols else ""

    def _list(self, depth: int) -> list[Term]:
        if depth > MAX_DEPTH:
            raise InputError(f"brackets are nested more than {MAX_DEPTH} deep")
        parts = []
        while self._tokens and self._tokens[-1][3] != ")":
            if not self._take(",", ";"):
                parts.append(self._chain(0, depth))
        return parts

    def _chain(self, level: int, depth: int) -> Term:
        (kind, operators), symbol, parts = _CHAINS[level], "+", []
        while symbol:
            term = self._power(depth) if kind == "*" else self._chain(level + 1, depth)
            parts.append(Term(symbol, [term]) if symbol in ("-", "/") else term)
            symbol = self._take(*operators.split())
        return _joined(kind, parts)

    def _power(self, depth: int) -> Term:
        prefixes = list(iter(lambda: self._take("+", "-", ":NOT:"), ""))
        parts = [self._atom(depth)]
        while self._take("^"):
            parts.append(Term("-", [self._atom(depth)]) if self._take("-") else self._atom(depth))
        term = _joined("^" if len(parts) == 2 else "?", parts)
        if ":NOT:" in prefixes:
            return Term("?", [term])
        return Term("-", [term]) if prefixes.count("-") % 2 else term

    def _atom(self, depth: int) -> Term:
        literal, number, name, symbol = self._tokens.pop() if self._tokens else ("",) * 4
        if literal:
            return Term("?")
        if number:
            return Term("number", number=exact(number))
        if name and not self._take("("):
            return Term("name", name=key_of(name))
        if not name and symbol != "(":
            raise InputError(f"{symbol!r} is out of place" if symbol else "it is incomplete")
        parts = self._list(depth + 1)
        if not self._take(")"):
            raise InputError("a bracket is never closed")
        return _call(key_of(name), parts) if name else _joined(",", parts)


def _joined(kind: str, parts: list[Term]) -> Term:
    return parts[0] if len(parts) == 1 else Term(kind, parts)


def _call(name: str, parts: list[Term]) -> Term:
    if name in ("zidz", "xidz") and len(parts) > 1:
        quotient = Term("*", [parts[0], Term("/", [parts[1]])])
        return Term("+", [quotient, *parts[2:]])
    return Term("call", parts, name)


def terms(formula: Term) -> list[Term]:
    """Every term, each before its parts."""
    found = [formula]
    for term in found:
        found += term.parts
    return found


def table_of(points: Term) -> Table:
    """The signs of a lookup table that is written as pairs."""
    pairs = [[_number(part) for part in point.parts] for point in points.parts]
    known = [(p[0], p[1]) for p in pairs if len(p) == 2 and p[0] is not None and p[1] is not None]
    if not known or len(known) < len(pairs):
        return None, None
    heights = [y for _, y in sorted(known)]
    return _common([sign(y) for y in heights]), _common([sign(b - a) for a, b in pairwise(heights)])


def _number(term: Term) -> Exact | None:
    negative = term.kind == "-"
    term = term.parts[0] if negative else term
    return None if term.kind != "number" else -term.number if negative else term.number


def _common(signs: Sequence[Sign]) -> Sign:
    found = set(signs) - {0}
    return None if len(found) > 1 else next(iter(found), 0)


def _times(*signs: Sign) -> Sign:
    return None if None in signs else prod(s for s in signs if s is not None)


def mark_signs(formula: Term, values: Mapping[str, Sign], tables: Mapping[str, Table]) -> Sign:
    """Give each term the signs of its value and its slopes, and return the formula's value."""
    for term in reversed(terms(formula)):
        if term.kind == "name":
            term.value = values.get(term.name)
        else:
            term.value, term.slopes = _signs(term, tables)
    return formula.value


def _signs(term: Term, tables: Mapping[str, Table]) -> tuple[Sign, Sequence[Sign]]:
    kind, name, values = term.kind, term.name, [part.value for part in term.parts]
    if kind == "number":
        # A constant of zero is a setting, and says nothing of the link that it switches off.
        return 1, []
    if kind in ("+", ","):
        return _common(values), [1] * len(values)
    if kind in ("-", "/"):
        return _times(*values, -1 if kind == "-" else 1), [-1]
    if kind == "*":
        unknown, known = values.count(None), prod(value or 1 for value in values)
        others = [known * (value or 1) if unknown == (value is None) else None for value in values]
        return _times(*values), others
    if kind == "^" and values[0] == 1:
        return 1, [values[1], None]
    is_lookup = name == "with lookup" and len(values) == 2
    if kind == "call" and (table := table_of(term.parts[1]) if is_lookup else tables.get(name)):
        return table[0] or None, [table[1]] * len(values)
    roles = _ARGUMENTS.get(name, "").ljust(len(values), "?")[: len(values)]
    slopes = [{"+": 1, "0": 0}.get(role) for role in roles]
    if name in ("exp", "sqrt", "abs") or (name == "max" and 1 in values):
        return 1, slopes
    return None if name == "ln" else _common(list(compress(values, slopes))) or None, slopes


def mentions(formula: Term, tables: Mapping[str, Table]) -> Iterator[tuple[str, Sign, bool]]:
    """For each mention of a variable: its sign, and whether that rests on the signs of values."""
    waiting: list[tuple[Term, Sign, bool]] = [(formula, 1, False)]
    while waiting:
        term, slope, assumed = waiting.pop()
        if term.kind == "name" or (term.kind == "call" and term.name in tables):
            yield term.name, slope, assumed
        # Times or over a plain number, the sign holds whatever the values are.
        factors = (part.parts[0] if part.kind == "/" else part for part in term.parts)
        scaled = term.kind == "*" and sum(_number(factor) is None for factor in factors) > 1
        assumed = assumed or scaled or term.kind in ("/", "^")
        for part, inner in zip(term.parts[::-1], term.slopes[::-1], strict=True):
            waiting.append((part, 0 if 0 in (slope, inner) else _times(slope, inner), assumed))
