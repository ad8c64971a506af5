"""Runs a piecewise constant input through a system, in ball arithmetic.

Each number is a ball that is proved to hold the true value, so rounding can leave a question open
but cannot answer it wrongly.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from signherd.algebra.allowance import TooLarge
from signherd.algebra.rationals import rational
from signherd.lazy import flint
from signherd.model.finding import Json
from signherd.model.numbers import Exact, from_text
from signherd.model.system import System

MAX_NODES = 1000
"""The matrices are dense."""
_MAX_BITS = 2**15


@dataclass(frozen=True)
class Run:
    start: dict[int, Exact]
    inputs: Sequence[Sequence[Exact]]
    """For each step, a value for each column of B."""
    length: Exact | None
    """How long a step lasts, or None in discrete time."""

    @classmethod
    def of(cls, system: System, details: Json) -> Run:
        """The start and the input of a verified `reached`."""
        index = {name: v for v, name in enumerate(system.nodes)}
        start = {index[name]: from_text(x) for name, x in details["x0"].items()}
        inputs = [[from_text(u) for u in step] for step in details["input"]]
        length = Fraction(from_text(details["horizon"]), len(inputs))
        return cls(start, inputs, None if details["discrete"] else length)

    @property
    def horizon(self) -> Exact:
        return len(self.inputs) * (self.length or 1)

    @property
    def energy(self) -> Exact:
        return sum(u * u for step in self.inputs for u in step) * (self.length or 1)


def ball(value: Exact) -> Any:
    return flint.arb(rational(value))


def simulate(system: System, run: Run, scale: Exact) -> list[list[Any]]:
    """The state at the start and after each step, to within 10⁻⁹ (`scale` + its own size)."""
    bits = 128
    while bits <= _MAX_BITS:
        with flint.ctx.workprec(bits):
            states = _states(system, run)
            unit, error = ball(scale), ball(Fraction(1, 10**9))
            if all(x.rad() < error * (abs(x.mid()) + unit) for state in states for x in state):
                return states
        bits *= 2
    raise TooLarge(f"{_MAX_BITS} bits are too few to simulate the input")


def _states(system: System, run: Run) -> list[list[Any]]:
    size = len(system.nodes)
    # While u is constant, (x, u) follows the square matrix [[A, B], [0, 0]].
    joint = flint.arb_mat(size + len(system.inputs), size + len(system.inputs))
    for u, v, w in system.arcs:
        joint[v, u] = ball(w)
    for k, column in enumerate(system.inputs):
        for v, w in column.items():
            joint[v, size + k] = ball(w)
    step = joint if run.length is None else (joint * ball(run.length)).exp()
    states = [[ball(run.start.get(v, 0)) for v in range(size)]]
    for levels in run.inputs:
        both = flint.arb_mat([[x] for x in [*states[-1], *map(ball, levels)]])
        states.append((step * both).entries()[:size])
    return states
