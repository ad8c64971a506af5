"""Turns a float solution of AᵀY = YJ into exact rational weights.

Everything is rounded. The equations are bilinear, so they are linear in any set of unknowns of
which no two multiply each other, and one exact Newton step in such a set solves them.
"""

from __future__ import annotations

import math
import random
from collections.abc import Iterator
from fractions import Fraction

from signherd.algebra.rationals import rational
from signherd.lazy import flint, np, nx, scipy
from signherd.methods.fails.subspace.equations import Array, Equations, Hidden
from signherd.model.core import Core
from signherd.model.numbers import Exact, simplest
from signherd.model.problem import Problem
from signherd.model.ranges import Range

_NOISE = 1e-7
_DIGITS = (1, 2, 4, 6, 9)


def recognised(value: float) -> Fraction | None:
    """The fraction with a small denominator that a computed value stands for, if there is one."""
    guess = Fraction(value).limit_denominator(200)
    return guess if abs(guess - value) <= _NOISE * abs(value) else None


def _round(value: float, digits: int) -> Fraction:
    """Round an entry of Y or J, which are of the order of one."""
    return recognised(value) or Fraction(round(value * 10**digits), 10**digits)


def _round_weight(value: Fraction, digits: int, limits: Range, given: Exact) -> Exact:
    for landmark in given, limits.low, limits.high:
        if landmark is not None and abs(value - landmark) <= abs(value) * Fraction(_NOISE):
            return landmark
    if not value:
        return 0
    exponent = math.floor(math.log10(abs(value.numerator)) - math.log10(value.denominator))
    rounded = round(value, digits - 1 - exponent)
    if limits.low is not None and rounded < limits.low:
        return limits.low
    return limits.high if limits.high is not None and rounded > limits.high else rounded


def _slack(value: Fraction, limits: Range, unit: Exact) -> float:
    """How far a weight may move. The roomiest absorb the rounding of the others."""
    room = [abs(value - end) for end in (limits.low, limits.high) if end is not None]
    return float(min([*room, unit]) / unit) + 1e-6 * (limits.low != limits.high)


def _echelon(hidden: Hidden) -> tuple[Array, Array]:
    """A basis of the same subspace that shows its zeros, still with the obstruction first."""
    basis = hidden.basis / abs(hidden.basis[:, 0]).max()
    rank = 1
    for _ in range(1, basis.shape[1]):
        pivot = abs(basis[:, rank - 1]).argmax()
        for j in set(range(1, basis.shape[1])) - {rank - 1}:
            basis[:, j] -= basis[:, rank - 1] * basis[pivot, j] / basis[pivot, rank - 1]
        sizes = abs(basis[:, rank:]).max(axis=0)
        if sizes.max() < 1e-6:
            break
        basis[:, [rank, rank + sizes.argmax()]] = basis[:, [rank + sizes.argmax(), rank]]
        basis[:, rank] /= basis[abs(basis[:, rank]).argmax(), rank]
        rank += 1
    basis = np.where(abs(basis[:, :rank]) < _NOISE, 0, basis[:, :rank])
    return basis, np.linalg.lstsq(hidden.basis, basis)[0]


def _balance(core: Core, vector: Array) -> None:
    """Give the two sides of each bipartite piece of an eigenvector equal norms, as symmetry asks.

    With a + b held, a² - b² = c is linear in a - b, so the entries stay rational.
    """
    support = {v for v, entry in enumerate(vector) if entry}
    graph = nx.Graph((u, v) for u, v, _ in core.arcs if u in support and v in support)
    for piece in map(graph.subgraph, nx.connected_components(graph)):
        if nx.is_bipartite(piece):
            sides = [sorted(side) for side in nx.bipartite.sets(piece)]
            a, b = (max(side, key=lambda v: abs(vector[v])) for side in sides)
            first, second = (sum(vector[v] ** 2 for v in side) for side in sides)
            shift = (second - first) / (2 * (abs(vector[a]) + abs(vector[b])))
            vector[a] += shift if vector[a] > 0 else -shift
            vector[b] -= shift if vector[b] > 0 else -shift


class _Recovery:
    def __init__(self, box: Problem, core: Core, hidden: Hidden, unit: Exact) -> None:
        self.box, self.core, self.unit = box, core, unit
        basis, change = _echelon(hidden)
        action = np.linalg.lstsq(basis, hidden.basis @ hidden.action @ change)[0]
        self.equations = Equations(core, basis.shape[1])
        self.point = np.concatenate([hidden.weights, basis.ravel(), action.ravel()])
        self.values = {
            k: Fraction(w) * unit for k, w in zip(core.ranges, hidden.weights, strict=True)
        }
        self.room = np.ones(len(self.point))
        weights, entries, _ = self.equations.parts(self.room)
        weights[:] = [_slack(w, core.ranges[k], unit) for k, w in self.values.items()]
        entries[:, 0] = abs(basis[:, 0])
        entries[basis == 0] = 0
        self.jacobian = self.equations.jacobian(self.point)

    def pivots(self, moved: Array) -> Array:
        """Independent unknowns, when the rows `moved` of Y are solved for and the rest held."""
        room, equations = self.room.copy(), self.equations
        weights, entries, action = equations.parts(room)
        entries[~moved] = 0
        weights[equations.edge[moved[equations.target]]] = 0
        action *= not moved.any()
        free = np.flatnonzero(room)
        if not len(free):
            return free
        triangle, order = scipy.linalg.qr(
            self.jacobian[:, free] * room[free], mode="r", pivoting=True
        )
        sizes = abs(triangle.diagonal()) / room[free][order[: min(triangle.shape)]]
        return free[order[: len(sizes)][sizes > 1e-7]]

    def choices(self, rng: random.Random) -> list[Array]:
        """Solve for the weights if that has enough rank, else also for part of Y."""
        n = self.core.size
        first = self.pivots(np.zeros(n, bool))
        if len(first) >= np.linalg.matrix_rank(self.jacobian[:, self.room > 0], 1e-7):
            return [first]
        shares = (0.2, 0.5, 0.8) * 8
        others = (self.pivots(np.array([rng.random() < p for _ in range(n)])) for p in shares)
        return [first, *sorted(others, key=len, reverse=True)[:2]]

    def rounded(self, digits: int) -> Array:
        given, ranges = self.box.given, self.core.ranges
        weights = [_round_weight(w, digits, ranges[k], given[k]) for k, w in self.values.items()]
        rest = (_round(value, digits) for value in self.point[len(weights) :])
        exact = [*(rational(w) / rational(self.unit) for w in weights), *map(rational, rest)]
        return np.array(exact, object)

    def solved(self, point: Array, pivots: Array) -> list[Exact] | None:
        """Every edge's weight after the Newton step, if that solves the equations in range."""
        table = np.c_[self.equations.jacobian(point)[:, pivots], self.equations.residual(point)]
        reduced, rank = flint.fmpq_mat(table.tolist()).rref()
        point = point.copy()
        for row in reduced.tolist()[:rank]:
            lead = next(j for j, entry in enumerate(row) if entry)
            if lead == len(pivots):
                return None
            point[pivots[lead]] -= row[-1]
        weights = self.box.given
        for k, w in zip(self.core.ranges, map(flint.fmpq, point), strict=False):
            weights[k] = simplest(Fraction(int(w.p), int(w.q)) * self.unit)
        return weights if all(weights[k] in self.box.ranges[k] for k in self.core.ranges) else None


def recover(box: Problem, hidden: Hidden, unit: Exact, rng: random.Random) -> Iterator[list[Exact]]:
    """Allowed weightings near `hidden`, roundest first, that are likely to fail."""
    core = Core.of(box)
    recovery = _Recovery(box, core, hidden, unit)
    choices = recovery.choices(rng)
    for digits in _DIGITS:
        point = recovery.rounded(digits)
        trials = [(point, pivots) for pivots in choices]
        if len(choices) > 1 and recovery.equations.width == 1 and not box.network.directed:
            balanced = point.copy()
            _balance(core, recovery.equations.parts(balanced)[1][:, 0])
            trials.insert(1, (balanced, choices[0]))
        yield from filter(None, (recovery.solved(*trial) for trial in trials))
