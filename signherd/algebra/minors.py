"""Reachable vectors whose entries are polynomials in the weights (docs/certificates/boxes.md).

The coefficients of adj(sI - A)B are reachable. So is the combination of k + 1 of them that
vanishes at k chosen nodes, and by Cramer's rule its entries are minors.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any

from signherd.algebra import bernstein
from signherd.algebra.allowance import MOST_VARIABLES, Allowance, require_at_most
from signherd.algebra.bernstein import Signs
from signherd.algebra.rationals import rational
from signherd.algebra.transfer import Poly, Resolvent
from signherd.lazy import flint
from signherd.model.core import Core
from signherd.model.numbers import sign

Column = tuple[int, int]
"""The order of the coefficient, highest power of s first, and the leader's place in the core."""
Rows = tuple[int, ...]
Columns = tuple[Column, ...]


class Determinants:
    """The minors of a matrix over any ring. Expanding along the last column lets them share."""

    def __init__(self, entry: Callable[[int, Column], Any], times: Callable[..., Any]) -> None:
        self.entry, self.times = entry, times
        self.known: dict[tuple[Rows, Columns], Any] = {}

    def __call__(self, rows: Rows, columns: Columns) -> Any:
        if len(rows) == 1:
            return self.entry(rows[0], columns[0])
        if (rows, columns) not in self.known:
            total = 0
            for i, row in enumerate(rows):
                rest = self(rows[:i] + rows[i + 1 :], columns[:-1])
                total = self.times(self.entry(row, columns[-1]), rest) - total
            self.known[rows, columns] = total
        return self.known[rows, columns]


def bordered(rows: Rows, v: int) -> tuple[Rows, int]:
    """Sorted `rows` with `v` among them, and the sign of moving `v` there from the end."""
    return tuple(sorted((*rows, v))), (-1) ** sum(row > v for row in rows)


class Adjugate:
    """The coefficients of adj(sI - A)B on a core, and their minors."""

    def __init__(self, core: Core, allowance: Allowance) -> None:
        self.allowance, self.variables = allowance, core.varying
        require_at_most(len(self.variables), MOST_VARIABLES, "variables")
        ring = flint.fmpq_mpoly_ctx.get(("w", max(1, len(self.variables))))
        weights = dict(zip(self.variables, ring.gens(), strict=False))
        weights |= {k: ring.constant(value) for k, value in _fixed(core).items()}
        followers, limit = range(core.size), allowance.left / (1 + len(core.arcs))
        resolvent = Resolvent(followers, core.arcs, weights, ring.constant(1), limit)
        self._vectors, self._zero = resolvent.vectors(followers), ring.constant(0)
        allowance.spend(len(core.arcs) * sum(map(len, resolvent.characteristic)))
        self.minor = Determinants(self.entry, allowance.times)
        self._factors: dict[tuple[Rows, Columns], tuple[Any, list[tuple[Poly, int]]]] = {}

    def entry(self, row: int, column: Column) -> Poly:
        order, leader = column
        return self._vectors.get((leader, order), {}).get(row, self._zero)

    def factors(self, rows: Rows, columns: Columns) -> tuple[Any, list[tuple[Poly, int]]]:
        if (rows, columns) not in self._factors:
            minor = self.minor(rows, columns)
            self.allowance.spend(100 * len(minor))
            self._factors[rows, columns] = minor.factor()
        return self._factors[rows, columns]

    def signs(self, core: Core, rows: Rows, v: int, columns: Columns) -> Signs:
        """The signs, on this core's box, of entry `v` of the vector that vanishes on `rows`."""
        ordered, parity = bordered(rows, v)
        constant, factors = self.factors(ordered, columns)
        signs = frozenset([parity * sign(constant)])
        box = [core.ranges[k] for k in self.variables]
        for factor, power in factors:
            self.allowance.spend(20 * min(bernstein.table_size(factor), bernstein.LARGEST_TABLE))
            found = bernstein.signs_on(factor, box)
            signs = bernstein.product(signs, frozenset(s ** int(power) for s in found))
        return signs


def _fixed(core: Core) -> dict[int, Any]:
    ranges = core.ranges.items()
    return {k: rational(r.low) for k, r in ranges if r.low is not None and r.low == r.high}


class Adjugates:
    """Keeps the polynomials, which the boxes of one proof mostly have in common."""

    def __init__(self, operations: float = math.inf) -> None:
        self.allowance = Allowance(operations)
        self.known: dict[object, Adjugate] = {}

    def __call__(self, core: Core) -> Adjugate:
        key = core.size, tuple(core.arcs), tuple(_fixed(core).items())
        if key not in self.known:
            self.known[key] = Adjugate(core, self.allowance)
        return self.known[key]
