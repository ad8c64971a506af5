"""Exact numbers as FLINT takes them."""

from __future__ import annotations

from signherd.lazy import flint
from signherd.model.numbers import Exact
from signherd.model.ranges import Range


def rational(value: Exact) -> flint.fmpq:
    return flint.fmpq(value.numerator, value.denominator)


def centre_and_radius(limits: Range) -> tuple[flint.fmpq, flint.fmpq]:
    if limits.low is None or limits.high is None:
        raise ValueError("this rule needs bounds on every edge that matters")
    low, high = rational(limits.low), rational(limits.high)
    return (low + high) / 2, (high - low) / 2
