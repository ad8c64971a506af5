"""Splits "some weighting fails" into cases, and solves its equations before Z3 sees them.

Z3 stalls on several equations in many unknowns, though these are mostly linear in each one. So:
choose the obstruction's support, which makes every unknown positive; factor; solve for an unknown;
and repeat. Z3 gets what is left of each case, often a few strict inequalities.
"""

from __future__ import annotations

import math
import random
import re
from collections.abc import Iterator
from fractions import Fraction
from typing import Any, NamedTuple, TypeAlias

from signherd.algebra.allowance import TooLarge
from signherd.lazy import flint
from signherd.methods.nonlinear.pinning import NLSAT
from signherd.model.numbers import Exact, simplest
from signherd.model.ranges import NEGATIVE, POSITIVE
from signherd.smt import terms
from signherd.smt.columns import Columns
from signherd.smt.solver import Algebraic, Answer, Value, solve

Polynomial: TypeAlias = Any
_MOST_ROWS = 24
_LONGEST = 400
"""Monomials in a polynomial that is worth going on with."""


class _Case(NamedTuple):
    """Conditions on positive unknowns."""

    zero: list[Polynomial]
    positive: list[Polynomial]
    solved: tuple[tuple[int, Polynomial, Polynomial], ...] = ()
    """(unknown, top, bottom) for each that was replaced by a quotient."""


def settle(columns: Columns, work: int, seed: int) -> Answer:
    """The answer to `columns.script("every")`, if it limits only signs. A model has the weights."""
    cones = set(columns.unknowns.values()) <= {POSITIVE, NEGATIVE}
    if not cones or len(columns.rows) > _MOST_ROWS:
        return Answer("unknown")
    search, closed = _Search(columns, work, seed), True
    try:
        for case in search.supports():
            if (answer := search.decide(case)).status == "sat":
                return answer
            closed &= answer.status == "unsat"
    except TooLarge:
        closed = False
    return Answer("unsat" if closed else "unknown")


def _sign(p: Polynomial) -> int:
    """The sign at all positive values, if the coefficients show one, and otherwise 0."""
    signs = {c > 0 for c in p.coeffs()}
    return 0 if len(signs) != 1 else 1 if True in signs else -1


class _Search:
    def __init__(self, columns: Columns, work: int, seed: int) -> None:
        self.work, self.rng, self.noise = work, random.Random(seed), 0.0
        self.tries, self.steps = 1 + math.isqrt(work // 3000), 100 * math.isqrt(work)
        self.signs = {name: min(limits.signs) for name, limits in columns.unknowns.items()}
        self.ring = flint.fmpz_mpoly_ctx.get((*self.signs, *columns.multipliers("every")), "lex")
        values = dict(zip(self.ring.names(), self.ring.gens(), strict=True))
        self.y = {v: values[f"y{v}"] for v in columns.rows}
        values |= {name: sign * values[name] for name, sign in self.signs.items()}
        for name, term in columns.needed:
            values[name] = self._read(term, values)
        self.columns = [{v: self._read(x, values) for v, x in c.items()} for c in columns.columns]

    def _read(self, term: str, values: dict[str, Polynomial]) -> Polynomial:
        stack: list[list[Any]] = [[]]
        for token in re.findall(r"\(\S|\)|[^\s()]+", term):
            if token[0] == "(":
                stack.append([token[1]])
            elif token == ")":
                operator, *parts = stack.pop()
                # Nothing checks an unsat, so a term that we might misread must stop the work.
                if operator not in "+*" and (operator, len(parts)) != ("-", 1):
                    raise ValueError(f"{term} is no sum of products")
                value = math.prod(parts) if operator == "*" else sum(parts)
                stack[-1].append(-value if operator == "-" else value)
            else:
                stack[-1].append(
                    values[token] if token in values else self.ring.constant(int(token))
                )
        return stack[0][0]

    def _spend(self, work: int) -> None:
        self.work -= work
        if self.work < 0:
            raise TooLarge

    def supports(self) -> Iterator[_Case]:
        """A case for each set of rows that can be y's support, as far as signs tell."""
        signs = [{v: _sign(x) for v, x in column.items() if x} for column in self.columns]
        waiting = [(list[int](), list(self.y))]
        while waiting:
            chosen, free = waiting.pop()
            self._spend(len(signs))
            alive = {*chosen, *free}
            seen = ({s for v, s in c.items() if v in alive} for c in signs if c.keys() & chosen)
            # A least support has at most one row more than there are equations.
            if len(chosen) > len(signs) + 1 or any(kinds in ({1}, {-1}) for kinds in seen):
                continue
            if free:
                waiting += ([*chosen, free[0]], free[1:]), (chosen, free[1:])
            elif chosen:
                y = {v: self.y[v] for v in chosen} | {chosen[0]: 1}
                sums = (sum(y[v] * x for v, x in c.items() if v in y) for c in self.columns)
                yield _Case([total for total in sums if total], [])

    def decide(self, case: _Case) -> Answer:
        """The order of elimination decides how large the rest grows, so try several."""
        for attempt in range(self.tries):
            self.noise = min(attempt, 3)
            left = (answer for answer in self.answers(case) if answer.status != "unsat")
            if (answer := next(left, Answer("unsat"))).status != "unknown":
                break
        return answer

    def answers(self, case: _Case) -> Iterator[Answer]:
        """An answer for each part of the case that algebra does not rule out."""
        self._spend(sum(5 + len(p) for p in (*case.zero, *case.positive)))
        if any(len(p) > _LONGEST for p in (*case.zero, *case.positive)):
            yield Answer("unknown")
            return
        if (facts := _inequalities(case.positive)) is None:
            return
        positive, nonzero = facts
        products = [
            [f for f, _ in p.factor()[1] if not _sign(f) and f not in nonzero]
            for p in case.zero
            if p
        ]
        if not all(products):
            return
        products.sort(key=lambda factors: (len(factors) > 1, sum(map(len, factors))))
        case = _Case([math.prod(factors) for factors in products], positive, case.solved)
        for part in self._parts(case, products):
            yield from self.answers(part) if part else [self._ask(case)]

    def _parts(self, case: _Case, products: list[list[Polynomial]]) -> list[_Case | None]:
        """Simpler cases that cover this one, or None for Z3 to take it as it is."""
        pivots = []
        degrees = [(p, [*map(int, p.degrees())]) for p in (*case.zero, *case.positive)]
        for k, (f, *others) in enumerate(products):
            for x, degree in enumerate(() if others else f.degrees()):
                if degree == 1:
                    slope = f.derivative(x)
                    growth = sum(len(p) * (len(f) / 2) ** d[x] for p, d in degrees if d[x])
                    cost = growth * (1 if _sign(slope) else 4) * 4 ** self.rng.gauss(0, self.noise)
                    pivots.append((cost, not _sign(slope), k, x))
        split = next((k for k, factors in enumerate(products) if len(factors) > 1), None)
        if split is not None and (not pivots or min(pivots)[1]):
            rest = case.zero[:split] + case.zero[split + 1 :]
            return [case._replace(zero=[f, *rest]) for f in products[split]]
        if not pivots:
            return [None]
        _, _, k, x = min(pivots)
        slope, rest = case.zero[k].derivative(x), case.zero[:k] + case.zero[k + 1 :]
        offset = case.zero[k] - slope * self.ring.gen(x)
        if sign := _sign(slope):
            return [self._put(case._replace(zero=rest), x, -sign * offset, sign * slope)]
        parts = [self._put(case._replace(zero=rest), x, -s * offset, s * slope) for s in (1, -1)]
        return [*parts, case._replace(zero=[slope, offset, *rest])]

    def _put(self, case: _Case, x: int, top: Polynomial, bottom: Polynomial) -> _Case:
        """Replace an unknown by top / bottom, where both are positive."""

        def cleared(p: Polynomial) -> Polynomial:
            total, power = 0 * p, 1
            for _ in range(p.degrees()[x] + 1):
                self._spend(len(total) * len(bottom) // 10)
                constant = p.subs({x: 0})
                total, power = total * bottom + constant * power, power * top
                p = (p - constant) / self.ring.gen(x)
            return total

        positive = [*map(cleared, case.positive), top, bottom]
        return _Case([*map(cleared, case.zero)], positive, (*case.solved, (x, top, bottom)))

    def _ask(self, case: _Case) -> Answer:
        names = self.ring.names()
        lines = [terms.declare(names), *(f"(assert (> {name} 0))" for name in names)]
        lines += (f"(assert (= {self._text(p)} 0))" for p in case.zero)
        lines += (f"(assert (> {self._text(p)} 0))" for p in case.positive)
        self._spend(300)
        answer = solve(
            "\n".join(lines), engine=NLSAT, rlimit=self.steps, seed=self.rng.getrandbits(30)
        )
        if answer.status == "unknown":
            self._spend(self.steps // 20)
        if answer.status != "sat":
            return answer
        if any(isinstance(value, Algebraic) for value in answer.values.values()):
            return Answer("unknown")
        point = [answer.rational(name) for name in names]
        for x, top, bottom in reversed(case.solved):
            point[x] = simplest(Fraction(_at(top, point), _at(bottom, point)))
        signed = zip(self.signs.items(), point, strict=False)
        values: dict[str, Value] = {name: sign * size for (name, sign), size in signed}
        return Answer("sat", values)

    def _text(self, p: Polynomial) -> str:
        names = self.ring.names()
        return terms.total(
            terms.product(
                [
                    terms.number(int(c)),
                    *(x for x, e in zip(names, powers, strict=True) for _ in range(e)),
                ]
            )
            for powers, c in p.terms()
        )


def _inequalities(given: list[Polynomial]) -> tuple[list[Polynomial], list[Polynomial]] | None:
    """That these are positive, said more simply, and the factors that then cannot vanish.

    None if they cannot all be positive.
    """
    kept: list[Polynomial] = []
    nonzero = []
    for p in sorted(given, key=len):
        content, factors = p.factor()
        if not content:
            return None
        rest = 0 * p + (1 if content > 0 else -1)
        for f, power in factors:
            nonzero.append(f)
            known = _sign(f) or (f in kept) - (-f in kept)
            rest *= known**power if known else f ** (2 - power % 2)
        if _sign(rest) < 0:
            return None
        if not _sign(rest):
            kept.append(rest)
    return kept, nonzero


def _at(p: Polynomial, point: list[Exact]) -> Exact:
    total: Exact = 0
    for powers, c in p.terms():
        total += int(c) * math.prod(x ** int(e) for x, e in zip(point, powers, strict=True))
    return total
