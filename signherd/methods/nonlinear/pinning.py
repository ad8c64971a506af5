"""Pins unknowns to small numbers, both to find a model and to make one rational and round.

With most weights pinned, what is left is nearly linear, and Z3 answers at once.
"""

from __future__ import annotations

import random
from collections.abc import Iterator, Mapping
from fractions import Fraction

from signherd.methods.nonlinear.models import Model, estimate, is_rational
from signherd.model.numbers import Exact, simplest
from signherd.model.ranges import Range
from signherd.smt import terms
from signherd.smt.columns import Columns
from signherd.smt.solver import Answer, Solver

NLSAT = ("qfnra-nlsat",)
"""Z3's complete procedure. Its default for QF_NRA switches tactics by the clock."""


class Pinner:
    def __init__(self, columns: Columns, question: str, rng: random.Random, rlimit: int) -> None:
        self.unknowns, self.rng = columns.unknowns, rng
        text = columns.script(question).text
        self.solver = Solver(text, engine=NLSAT, rlimit=rlimit, seed=rng.getrandbits(30))

    def check(self, pins: Mapping[str, Exact]) -> Answer:
        with self.solver.scope():
            self.solver.add("".join(f"(assert (= {x} {terms.number(v)}))" for x, v in pins.items()))
            return self.solver.check()

    def guess(self, free: int, largest: int) -> Answer:
        """Leave this many unknowns free, and pin the others at random."""
        names = self.rng.sample(list(self.unknowns), max(0, len(self.unknowns) - free))
        return self.check({name: self._random(name, largest) for name in names})

    def rounded(self, model: Model, tries: int) -> Model:
        """A model with as many rational weights as could be found, and small ones."""
        best = model
        for attempt in range(tries):
            pins, model = self._pin_in_turn(model, attempt)
            for candidate in self._variants(pins, model):
                best = min(best, candidate, key=self._ugliness)
                if not self._ugliness(best)[0]:
                    return best
        return best

    def _pin_in_turn(self, model: Model, attempt: int) -> tuple[dict[str, Exact], Model]:
        pins: dict[str, Exact] = {}
        for name in self.rng.sample(list(self.unknowns), len(self.unknowns)):
            for value in self._choices(name, model, attempt):
                if value != model.get(name, 0):
                    if (answer := self.check(pins | {name: value})).status != "sat":
                        continue
                    model = answer.values
                pins[name] = value
                break
        return pins, model

    def _variants(self, pins: dict[str, Exact], model: Model) -> Iterator[Model]:
        """The model, then others like it, in the hope that what the pins force is a square."""
        yield model
        for _ in range(12 * bool(pins)):
            changed = self.rng.sample(list(pins), min(len(pins), self.rng.randint(1, 3)))
            answer = self.check(pins | {name: self._random(name, 5) for name in changed})
            if answer.status == "sat":
                yield answer.values

    def _choices(self, name: str, model: Model, attempt: int) -> list[Exact]:
        near, limits = Fraction(estimate(name, model.get(name, 0))), self.unknowns[name]
        close = (near.limit_denominator(d) for d in (1, 4, 30, 1000))
        values = [self._random(name, 1 + 2 * attempt)]
        values += (simplest(w * w if name[0] == "t" else w) for w in close)
        values += (end for end in (limits.low, limits.high) if end)
        return [value for value in dict.fromkeys(values) if value in limits]

    def _random(self, name: str, largest: int) -> Exact:
        """An allowed value of a small rational weight."""
        limits = self.unknowns[name]
        if name[0] == "w":
            return _inside(limits, self.rng, largest)
        low, high = (end and estimate(name, end) for end in (limits.low, limits.high))
        return _inside(Range(low, high), self.rng, largest) ** 2

    def _ugliness(self, model: Model) -> tuple[int, int]:
        """How many weights are irrational, and how long the others are."""
        values = ((name, model.get(name, 0)) for name in self.unknowns)
        rational = [estimate(name, value) for name, value in values if is_rational(name, value)]
        length = sum((w.numerator * w.denominator).bit_length() for w in rational)
        return len(self.unknowns) - len(rational), length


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
