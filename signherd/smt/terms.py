"""Writes SMT-LIB 2 terms as text. Lists of any length give standard terms."""

from __future__ import annotations

from collections.abc import Iterable

from signherd.model.numbers import Exact, to_text
from signherd.model.ranges import Range


def number(value: Exact) -> str:
    """
    >>> from fractions import Fraction
    >>> number(3), number(Fraction(-7, 2))
    ('3', '(- (/ 7 2))')
    """
    if value < 0:
        return f"(- {number(-value)})"
    top, bottom = to_text(value.numerator), to_text(value.denominator)
    return top if bottom == "1" else f"(/ {top} {bottom})"


def _fold(operator: str, neutral: str, absorbing: str | None, terms: Iterable[str]) -> str:
    kept = [term for term in terms if term != neutral]
    if absorbing is not None and absorbing in kept:
        return absorbing
    if len(kept) < 2:
        return kept[0] if kept else neutral
    return f"({operator} {' '.join(kept)})"


def total(terms: Iterable[str]) -> str:
    return _fold("+", "0", None, terms)


def product(terms: Iterable[str]) -> str:
    return _fold("*", "1", "0", terms)


def any_of(terms: Iterable[str]) -> str:
    return _fold("or", "false", "true", terms)


def all_of(terms: Iterable[str]) -> str:
    return _fold("and", "true", "false", terms)


def signed(sign: int, term: str) -> str:
    """The term, negated if `sign` is negative."""
    return f"(- {term})" if sign < 0 and term != "0" else term


def declare(names: Iterable[str], sort: str = "Real") -> str:
    return " ".join(f"(declare-const {name} {sort})" for name in names)


def within(term: str, limits: Range) -> str:
    """That the term is one of the values of a range.

    >>> within("w", Range(0, 2)), within("w", Range(1, 2, zero=True))
    ('(and (> w 0) (<= w 2))', '(or (= w 0) (and (>= w 1) (<= w 2)))')
    """
    low, high = limits.low, limits.high
    if low is not None and low == high:
        inside = f"(= {term} {number(low)})" if low else "false"
        return any_of([f"(= {term} 0)" if limits.zero else "false", inside])
    bounds = [
        f"({side}{'=' if end or limits.zero else ''} {term} {number(end)})"
        for side, end in ((">", low), ("<", high))
        if end is not None
    ]
    if not limits.zero:
        return all_of([*bounds, f"(not (= {term} 0))" if len(limits.signs) > 1 else "true"])
    spans_zero = (low is None or low <= 0) and (high is None or high >= 0)
    return all_of(bounds) if spans_zero else any_of([f"(= {term} 0)", all_of(bounds)])
