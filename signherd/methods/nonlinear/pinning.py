"""Finds models by pinning most unknowns to small numbers.

What is left is then nearly linear, and Z3 answers at once.
"""

from __future__ import annotations

import random
from collections.abc import Iterator
from fractions import Fraction

from signherd.methods.nonlinear.models import estimate
from signherd.model.numbers import Exact, simplest
from signherd.model.ranges import Range
from signherd.smt import terms
from signherd.smt.columns import Columns
from signherd.smt.solver import Answer, Solver

NLSAT = ("qfnra-nlsat",)
"""Z3's complete procedure. Its default for QF_NRA switches tactics by the clock."""


def guesses(
    columns: Columns, question: str, rng: random.Random, effort: int, steps: int
) -> Iterator[Answer]:
    """Models from random pins, within about this many of Z3's steps in all."""
    each, unknowns = (15_000 + 50 * columns.monomials) * (1 + effort), columns.unknowns
    text = columns.script(question).text
    solver = Solver(text, engine=NLSAT, rlimit=each, seed=rng.getrandbits(30))
    for attempt in range(steps // each):
        free = rng.randint(1, 3 + effort) if question == "every" else attempt % 3
        with solver.scope():
            for name in rng.sample(list(unknowns), max(0, len(unknowns) - free)):
                value = _small(name, unknowns[name], rng, 1 + attempt % 4)
                solver.add(f"(assert (= {name} {terms.number(value)}))")
            answer = solver.check()
        if answer.status == "sat":
            yield answer


def _small(name: str, limits: Range, rng: random.Random, largest: int) -> Exact:
    """An allowed value of a small rational weight, or of its square."""
    if name[0] == "w":
        return _inside(limits, rng, largest)
    low, high = (end and estimate(name, end) for end in (limits.low, limits.high))
    return _inside(Range(low, high), rng, largest) ** 2


def _inside(limits: Range, rng: random.Random, largest: int) -> Exact:
    side = rng.choice(sorted(limits.signs))
    step = side * rng.randint(1, largest)
    if step in limits:
        return step
    ends = [end for end in (limits.low, limits.high) if end is not None]
    if len(ends) == 1:
        return ends[0] + step
    value = simplest(ends[0] + (ends[1] - ends[0]) * Fraction(rng.randint(0, 4), 4))
    return value if value in limits else max(ends, key=lambda end: end * end)
