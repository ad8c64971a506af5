"""The adjugate encoding, for any network.

The coefficients in s of adj(sI − A)B span Im R. No arc occurs twice in one of their monomials,
whereas AᵏB has degree k in the weights of each cycle. A is the followers' block, and only the
followers between a leader and a row are kept.
"""

from __future__ import annotations

from collections.abc import Iterable
from functools import reduce
from typing import Any, TypeAlias

from signherd.algebra.allowance import TooLarge
from signherd.lazy import flint
from signherd.model.problem import Problem
from signherd.smt import gauge, terms
from signherd.smt.columns import Columns, restricted

Polynomial: TypeAlias = Any
Vector = dict[int, Polynomial]
Arc = tuple[int, int, int]

_ABOUT = """The columns are the coefficients in s of adj(sI - A22) A21, the followers' response to
each leader, without factors that cannot vanish. Leaders need no row: their inputs move them."""


def columns(problem: Problem, rows: Iterable[int], monomials: int) -> Columns | None:
    """None if writing the columns out would take much more than this many monomials."""
    rows = sorted(set(rows) - set(problem.leaders))
    arcs = _between(problem, rows)
    fixed = gauge.fixed(problem, arcs)
    edges = sorted({k for _, _, k in arcs} - set(fixed))
    if len(edges) ** 2 > 4 * monomials or len(arcs) > monomials:
        return None
    ring = flint.fmpz_mpoly_ctx.get(("s", *(f"w{k}" for k in edges)), "lex")
    weights = dict(zip(edges, ring.gens()[1:], strict=True))
    weights |= {k: ring.constant(sign) for k, sign in fixed.items()}
    try:
        responses = _Resolvent(problem, arcs, weights, ring, 200 * monomials).responses(rows)
    except TooLarge:
        return None
    size = sum(len(entry) for response in responses for entry in response.values())
    if size > monomials:
        return None
    _divide_rows(responses, [0, *(problem.signs[k] for k in edges)], ring)
    found = [column for response in responses for column in _by_power(response, ring.names())]
    return Columns(problem, "adjugate", _ABOUT, rows, restricted(found, rows), {}, fixed, size)


def _between(problem: Problem, rows: list[int]) -> list[Arc]:
    """The arcs on walks from a leader to a row, nearest the leaders first."""
    feeding, seen = list(rows), set(rows)
    for v in feeding:
        new = {u for u, _ in problem.predecessors[v]} - seen
        feeding += new
        seen |= new
    order, arcs = list(problem.leaders), []
    reached = set(order)
    for u in order:
        for v, k in problem.successors[u]:
            if v in seen:
                arcs.append((u, v, k))
                if v not in reached:
                    reached.add(v)
                    order.append(v)
    return arcs


class _Resolvent:
    def __init__(
        self, problem: Problem, arcs: list[Arc], weights: Vector, ring: Any, allowance: int
    ) -> None:
        self.leaders, self.ring, self.allowance = problem.leaders, ring, allowance
        self.followers = {v for _, v, _ in arcs}
        self.out: dict[int, Vector] = {v: {} for v in (*self.leaders, *self.followers)}
        for u, v, k in arcs:
            self.out[u][v] = weights[k]

    def responses(self, rows: list[int]) -> list[Vector]:
        """For each leader, adj(sI − A)b on the rows, less what it shares with det(sI − A)."""
        s, found = self.ring.gen(0), []
        series = self._characteristic()
        determinant = reduce(lambda total, c: total * s + c, series)
        for leader in self.leaders:
            response = dict.fromkeys(rows, self.ring.constant(0))
            for column in self._adjugate(self.out[leader], series, self.followers):
                response = {v: x * s + column.get(v, 0) for v, x in response.items()}
            response = {v: x for v, x in response.items() if x}
            # A factor of the determinant is monic in s, so it vanishes at no weighting.
            shared = reduce(lambda a, b: a.gcd(b), response.values(), determinant)
            found.append({v: x / shared for v, x in response.items()})
        return found

    def _characteristic(self) -> list[Polynomial]:
        """det(sI − A) from its leading coefficient down, adding one node at a time (Berkowitz)."""
        zero = self.ring.constant(0)
        series, inside = [zero + 1], set[int]()
        for v in sorted(self.followers):
            loop = self.out[v].get(v, zero)
            grown = [a - loop * b for a, b in zip([*series, zero], [zero, *series], strict=True)]
            if back := {u: self.out[u][v] for u in inside if v in self.out[u]}:
                start = {u: w for u, w in self.out[v].items() if u in inside}
                for k, column in enumerate(self._adjugate(start, series, inside)):
                    grown[k + 2] -= sum(w * column[u] for u, w in back.items() if u in column)
            self._spend(sum(map(len, grown)) + len(grown))
            series = grown
            inside.add(v)
        return series

    def _adjugate(self, b: Vector, series: list[Polynomial], inside: set[int]) -> Iterable[Vector]:
        """The coefficients of adj(sI − A)b on these nodes, from the highest power down."""
        column: Vector = {}
        for c in series[:-1]:
            image = {v: c * w for v, w in b.items()}
            for u, x in column.items():
                self._spend((len(x) + 5) * len(self.out[u]))
                for v, w in self.out[u].items():
                    if v in inside:
                        image[v] = image.get(v, 0) + w * x
            column = {v: x for v, x in image.items() if x}
            yield column

    def _spend(self, work: int) -> None:
        self.allowance -= work
        if self.allowance < 0:
            raise TooLarge


def _divide_rows(responses: list[Vector], signs: list[int], ring: Any) -> None:
    """Divide each row by the size of the weights that are factors of it and cannot be zero."""
    for v in set().union(*responses):
        holders = [response for response in responses if v in response]
        powers = zip(*(response[v].term_content().degrees() for response in holders), strict=True)
        factor = ring.constant(1)
        for weight, sign, power in zip(ring.gens(), signs, map(min, powers), strict=True):
            if sign and power:
                factor *= (sign * weight) ** power
        for response in holders:
            response[v] /= factor


def _by_power(response: Vector, names: tuple[str, ...]) -> list[dict[int, str]]:
    sums: dict[int, dict[int, list[str]]] = {}
    for v, entry in response.items():
        for (power, *exponents), c in entry.terms():
            factors = (w for w, e in zip(names[1:], exponents, strict=True) if e for _ in range(e))
            monomial = terms.signed(int(c), terms.product([str(abs(c)), *factors]))
            sums.setdefault(power, {}).setdefault(v, []).append(monomial)
    return [{v: terms.total(x) for v, x in sums[p].items()} for p in sorted(sums, reverse=True)]
