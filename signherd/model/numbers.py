"""Exact numbers, and their spelling in files and results."""

from __future__ import annotations

import numbers
import re
from decimal import Context, Decimal
from fractions import Fraction
from typing import Any

from signherd.model.errors import InputError

Exact = int | Fraction

MAX_DIGITS = 4000
"""The most digits, and the largest exponent, of a number in a user's input."""
DOUBLE_DIGITS = 15
"""The significant digits that double precision always keeps."""

_DECIMAL = re.compile(r"[+-]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE]([+-]?[0-9]+))?")
_RATIO = re.compile(r"([+-]?[0-9]+)(?:/([0-9]+))?")


SYMBOLS = {1: "+", -1: "-", 0: "0"}
"""How results spell each sign."""


def sign(value: Any) -> int:
    """Of any ordered number, ours or FLINT's."""
    return int(value > 0) - int(value < 0)


def simplest(value: Exact) -> Exact:
    """Whole numbers become `int`, whose arithmetic is far faster."""
    return value.numerator if value.denominator == 1 else value


def exact(value: object) -> Exact:
    """Read a user's number. A float stands for the shortest decimal that prints it.

    >>> exact("0.1"), exact(0.1), exact("-7/2"), exact("1e3")
    (Fraction(1, 10), Fraction(1, 10), Fraction(-7, 2), 1000)
    """
    if isinstance(value, numbers.Integral):
        return int(value)
    if isinstance(value, numbers.Rational):
        return simplest(Fraction(int(value.numerator), int(value.denominator)))
    if not isinstance(value, str | numbers.Real | Decimal):
        raise InputError(f"{value!r} is not a real number")
    text = str(value).strip()
    if len(text) > MAX_DIGITS:
        raise InputError(f"the number {text[:12]}... has more than {MAX_DIGITS} digits")
    if match := _DECIMAL.fullmatch(text):
        if match[1] and abs(int(match[1])) > MAX_DIGITS:
            raise InputError(f"the exponent of {text[:40]} is beyond the limit of ±{MAX_DIGITS}")
        return simplest(Fraction(text))
    try:
        return from_text(text)
    except ValueError:
        raise InputError(f"{text[:40]!r} is not a finite number") from None


def decimal(value: Exact, digits: int) -> Decimal:
    """The nearest number with this many significant digits."""
    context = Context(prec=digits, Emax=10**9, Emin=-(10**9))
    return context.divide(Decimal(value.numerator), Decimal(value.denominator))


def to_text(value: Exact) -> str:
    """Spell a number as results do: "3" or "-7/2"."""
    if value.denominator != 1:
        return f"{to_text(value.numerator)}/{to_text(value.denominator)}"
    whole = value.numerator
    # str() refuses integers past 4,300 digits, and certificates can hold longer ones.
    return str(whole) if whole.bit_length() < 2000 else str(Decimal(whole))


def from_text(text: object) -> Exact:
    """Read what `to_text` wrote, and raise ValueError on anything else."""
    match = _RATIO.fullmatch(text) if isinstance(text, str) else None
    if match is None or (match[2] and not match[2].strip("0")):
        raise ValueError(f"{str(text)[:40]!r} is not an exact number such as '3' or '-7/2'")
    top = _whole(match[1])
    return simplest(Fraction(top, _whole(match[2]))) if match[2] else top


def _whole(digits: str) -> int:
    return int(digits) if len(digits) < 600 else int(Decimal(digits))


def whole_number(value: object, least: int, name: str) -> int:
    if isinstance(value, bool) or not isinstance(value, numbers.Integral) or int(value) < least:
        raise InputError(f"{name} must be a whole number, {least} or more, not {value!r}")
    return int(value)
