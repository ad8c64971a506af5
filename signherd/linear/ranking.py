"""The least energy with which a set of leaders takes every target from 0 to 1, over all inputs.

It is the quadratic program of `energy`, on the Gramian of continuous time.
"""

from __future__ import annotations

import math
from collections.abc import Collection
from decimal import ROUND_CEILING, Context, Decimal
from fractions import Fraction
from typing import Any, NamedTuple

from signherd.algebra.gramian import Gramians
from signherd.algebra.simulation import ball
from signherd.lazy import flint
from signherd.linear.energy import least_prices
from signherd.linear.steering import BITS, rounded
from signherd.model.energy import LeastEnergy
from signherd.model.numbers import to_text

_MARGIN = Fraction(1, 10**7)
"""The aim is this much above 1, which leaves room to round the costate."""
_TINY, _HUGE = 1e-300, 1e300


class Figure(NamedTuple):
    energy: int | float
    """Rounded up to 6 digits, and whole where a float would overflow."""
    proof: LeastEnergy
    tuning: float
    """log₁₀ of the furthest that an input of this energy can move a target."""
    bits: int


def least_energy(gramians: Gramians, leaders: Collection[int], fewest_bits: int) -> Figure | None:
    """For leaders that herd the targets. None if the figure is beyond the precision at hand."""
    tight: set[int] = set()
    for bits in BITS[BITS.index(fewest_bits) :]:
        with flint.ctx.workprec(bits):
            gramian = gramians.on_targets(leaders)
            if not all(x.is_finite() for row in gramian for x in row):
                continue
            rows, needs = [[x.mid() for x in row] for row in gramian], [ball(1 + _MARGIN)]
            prices = least_prices(rows, needs * len(rows), ball(_MARGIN / 4), tight)
            if prices and (figure := _figure(gramians, gramian, prices)):
                return figure
    return None


def _figure(gramians: Gramians, gramian: list[list[Any]], prices: dict[int, Any]) -> Figure | None:
    """The figure for these prices, if rounding them leaves a proof."""
    size, matrix, system = len(gramian), flint.arb_mat(gramian), gramians.system
    strongest = max(row[i].upper() for i, row in enumerate(gramian))
    largest_term = _log(strongest * sum(prices.values()))
    if not largest_term < flint.ctx.prec * 0.3:
        return None
    costate = {i: rounded(x, 10 + math.ceil(largest_term)) for i, x in prices.items()}
    ends = (matrix * flint.arb_mat([[ball(costate.get(i, 0))] for i in range(size)])).entries()
    spent = sum(ball(x) * ends[i] for i, x in costate.items())
    reached = all(end > ball(1 + _MARGIN / 2) for end in ends)
    if not (reached and spent < ball(sum(costate.values()) * (1 + 10 * _MARGIN))):
        return None
    above = Decimal((spent * ball(1 + _MARGIN)).upper().str(12, radius=False))
    energy = Context(prec=6, rounding=ROUND_CEILING).plus(above)
    if not _TINY < energy < 10**4000:
        return None
    tuning = _log(strongest * spent) / 2
    named = {system.nodes[system.targets[i]]: to_text(x) for i, x in sorted(costate.items()) if x}
    proof = LeastEnergy(named, math.ceil(tuning + 2.001))
    return Figure(float(energy) if energy < _HUGE else int(energy), proof, tuning, flint.ctx.prec)


def _log(value: Any) -> float:
    return float(value.log()) / math.log(10)
