"""Sparse Gauss–Jordan elimination in whole numbers."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection
from math import gcd, inf, lcm

from signherd.algebra.pair import Vector, primitive


class TooMuchWork(Exception):
    """The elimination passed its allowance."""


class Tableau:
    """Independent rows. Each is positive at its own *basic* column, where the others are zero."""

    def __init__(self, allowance: float = inf) -> None:
        self.rows: dict[int, Vector] = {}
        self.users: defaultdict[int, set[int]] = defaultdict(set)
        """For each column, the rows that are nonzero there."""
        self.allowance = allowance
        """The work left, in units of about one operation on small numbers."""

    def add(self, row: Vector, preferred: Collection[int] = ()) -> int | None:
        """Extend the span by `row`. Return its basic column, or None if it adds nothing."""
        for column in [v for v in row if v in self.rows]:
            row = self._cleared(row, self.rows[column], column)
        if not row:
            return None
        choices = [v for v in row if v in preferred] or row
        basic = min(choices, key=lambda v: len(self.users[v]))
        self.insert(row, basic)
        return basic

    def insert(self, row: Vector, basic: int) -> None:
        """Add a row that is zero at every basic column."""
        if row[basic] < 0:
            row = {v: -x for v, x in row.items()}
        for other in list(self.users[basic]):
            old = self.rows[other]
            new = self.rows[other] = self._cleared(old, row, basic)
            for v in row:
                if v in new:
                    self.users[v].add(other)
                else:
                    self.users[v].discard(other)
        self.rows[basic] = row
        for v in row:
            self.users[v].add(basic)

    def remove(self, basic: int) -> Vector:
        row = self.rows.pop(basic)
        for v in row:
            self.users[v].discard(basic)
        return row

    def complement(self, columns: Collection[int]) -> list[Vector]:
        """A basis of the vectors on these columns that are orthogonal to every row."""
        basis = []
        for free in columns:
            if free not in self.rows:
                rows = [(basic, self.rows[basic]) for basic in sorted(self.users[free])]
                scale = lcm(*[row[basic] // gcd(row[basic], row[free]) for basic, row in rows])
                vector = {basic: -row[free] * scale // row[basic] for basic, row in rows}
                basis.append({free: scale} | vector)
        return basis

    def _cleared(self, row: Vector, pivot: Vector, column: int) -> Vector:
        """A positive multiple of `row`, plus the multiple of `pivot` that clears `column`."""
        common = gcd(row[column], pivot[column])
        keep, take = pivot[column] // common, row[column] // common
        length = (row[column].bit_length() + pivot[column].bit_length()) / 400
        self.allowance -= (len(row) + len(pivot)) * (1 + length) ** 2
        if self.allowance < 0:
            raise TooMuchWork
        total = dict(row) if keep == 1 else {v: keep * x for v, x in row.items()}
        for v, x in pivot.items():
            total[v] = total.get(v, 0) - take * x
        return primitive(total)
