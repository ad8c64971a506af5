"""Moves weights, in floats, as little as it takes to hide an obstruction from the leaders.

The equations are bilinear and the largest drift is piecewise linear, so the search is a sequence of
linear programs. Their vertices also supply exact zeros.
"""

from __future__ import annotations

import random
from dataclasses import dataclass

from signherd.lazy import np, scipy
from signherd.methods.fails.subspace.equations import Array, Equations, Hidden, krylov
from signherd.model.core import Core

_SOLVED = 1e-9


@dataclass(frozen=True)
class Freedom:
    """Each edge of a core stays from `low` to `high`, and within drift·`radius` of `centre`."""

    centre: Array
    radius: Array
    """Zero where the drift does not limit the edge."""
    low: Array
    high: Array


class _Descent:
    """Minimises drift + penalty·|residual| within a trust region."""

    def __init__(
        self, equations: Equations, freedom: Freedom, counted: Array, loose: Array, penalty: float
    ) -> None:
        self.equations, self.freedom, self.penalty = equations, freedom, penalty
        self.tied = np.flatnonzero(freedom.radius)
        core, width = equations.core, equations.width
        low, high = -np.ones((core.size, width)), np.ones((core.size, width))
        low[:, 0], high[:, 0] = -1e3 * loose, counted + 1e3 * loose
        reach = np.full(width * width, 4.0 * core.size)
        self.low = np.concatenate([freedom.low, low.ravel(), -reach])
        self.high = np.concatenate([freedom.high, high.ravel(), reach])
        self.total = np.zeros(len(self.low))
        equations.parts(self.total)[1][:, 0] = counted
        self.stride = np.ones(len(self.low))
        self.stride[: len(freedom.centre)] = np.maximum(abs(freedom.centre), freedom.radius)
        self.stride[self.stride == 0] = 1

    def drift(self, point: Array) -> float:
        moved = abs(point[self.tied] - self.freedom.centre[self.tied])
        return float((moved / self.freedom.radius[self.tied]).max(initial=0))

    def error(self, point: Array) -> float:
        return float(abs(self.equations.residual(point)).sum())

    def merit(self, point: Array) -> float:
        return self.drift(point) + self.penalty * self.error(point)

    def step(self, point: Array, trust: float) -> tuple[Array, float] | None:
        """The best point of the linearised problem, and its predicted merit."""
        jacobian, size = self.equations.jacobian(point), len(point)
        count, radius = len(jacobian), self.freedom.radius[self.tied]
        rows = np.zeros((count + 1 + 2 * len(radius), size + 1 + 2 * count))
        rows[:count, :size], rows[count, :size] = jacobian, self.total
        rows[:count, size + 1 :] = np.hstack([np.eye(count), -np.eye(count)])
        upper = count + 1 + np.arange(len(radius))
        rows[upper, self.tied], rows[upper + len(radius), self.tied] = 1 / radius, -1 / radius
        rows[count + 1 :, size] = -1
        moved = (point[self.tied] - self.freedom.centre[self.tied]) / radius
        equal = np.append(-self.equations.residual(point), 1 - self.total @ point)
        sides = np.append(equal, np.full(2 * len(moved), -np.inf)), np.r_[equal, -moved, moved]
        extra = np.zeros(1 + 2 * count)
        low = np.append(np.maximum(self.low - point, -trust * self.stride), extra)
        high = np.append(np.minimum(self.high - point, trust * self.stride), extra + np.inf)
        cost = np.r_[np.zeros(size), 1, np.full(2 * count, self.penalty)]
        found = scipy.optimize.milp(
            cost,
            constraints=scipy.optimize.LinearConstraint(rows, *sides),
            bounds=scipy.optimize.Bounds(low, high),
            options={"presolve": False},
        )
        if found.x is None or found.fun is None:
            return None
        return np.clip(point + found.x[:size], self.low, self.high), found.fun

    def corrected(self, point: Array, steps: int = 1) -> Array:
        """Newton steps back onto the equations, moving only what is clear of its limits."""
        for _ in range(steps):
            free = (point > self.low + _SOLVED) & (point < self.high - _SOLVED)
            rows = np.vstack([self.equations.jacobian(point), self.total])[:, free]
            error = np.append(self.equations.residual(point), self.total @ point - 1)
            scale = np.where(np.isin(np.arange(len(point)), self.tied), 0.1, 1) * self.stride
            point = point.copy()
            point[free] -= np.linalg.lstsq(rows * scale[free], error, 1e-9)[0] * scale[free]
            point = np.clip(point, self.low, self.high)
        return point

    def run(self, point: Array, rounds: int) -> Array | None:
        trust = 0.25
        for _ in range(rounds):
            if (found := self.step(point, trust)) is None:
                return None
            now = self.merit(point)
            trial = min(found[0], self.corrected(found[0]), key=self.merit)
            hoped, gained = now - found[1], now - self.merit(trial)
            point = trial if gained > 0 else point
            if hoped < 2e-4 * now + _SOLVED or trust < 1e-4:
                if self.error(point) < 1e-6 or self.penalty > 1e3:
                    break
                self.penalty, trust = self.penalty * 8, max(trust, 0.02)
            elif not 0.2 * hoped < gained < 0.7 * hoped:
                trust = min(0.5, trust * (2 if gained > 0.5 * hoped else 0.35))
        point = self.corrected(point, 4)
        return point if self.error(point) < _SOLVED else None


def _first_column(inner: Array, counted: Array, loose: Array, rng: random.Random) -> Array:
    """A random vector, or part of an eigenvector, cut down to the signs that are allowed."""
    noise = np.array([rng.random() for _ in inner])
    if rng.random() < 0.5:
        vectors = np.linalg.eig(inner)[1].real
        guess = rng.choice((-1, 1)) * vectors[:, rng.randrange(len(inner))] + 0.02 * noise
    else:
        guess = noise - rng.choice((0, 0.5, 0.8)) * noise.max()
    column = np.where(loose, guess, np.maximum(guess, 0) * counted)
    if column @ counted < 1e-3:
        column += counted * (noise + 0.1)
    return np.asarray(column / (column @ counted))


def _solve(
    core: Core, freedom: Freedom, weights: Array, basis: Array, loose: Array, penalty: float
) -> Hidden | None:
    equations = Equations(core, basis.shape[1])
    counted = np.isin(np.arange(core.size), core.live) & ~loose
    descent = _Descent(equations, freedom, counted * 1.0, loose, penalty)
    action = np.linalg.lstsq(basis, equations.transposed(weights)[: core.size] @ basis)[0]
    start = np.concatenate([weights, basis.ravel(), action.ravel()])
    point = descent.run(np.clip(start, descent.low, descent.high), 40)
    if point is None or abs(descent.total @ point - 1) > 1e-6:
        return None
    return Hidden(descent.drift(point), *equations.parts(point))


def descend(
    core: Core, freedom: Freedom, width: int, side: set[int], rng: random.Random
) -> Hidden | None:
    """Seek a hidden subspace of dimension `width` from one random start.

    In a bipartite core either side of a hidden eigenvector is hidden too, so its entries on
    `side` may have any sign.
    """
    loose = np.isin(np.arange(core.size), list(side))
    counted = np.isin(np.arange(core.size), core.live) & ~loose
    if not counted.any():
        return None
    # A low penalty finds the nearest failures, and a high one those that are far off.
    penalty, scatter = rng.choice(((4, 0), (8, 0), (30, 0.3), (100, 0.9)))
    weights = freedom.centre + scatter * freedom.radius * [rng.uniform(-1, 1) for _ in core.ranges]
    inner = Equations(core, 1).transposed(weights)[: core.size]
    basis = krylov(inner, _first_column(inner, counted, loose, rng), width)
    return _solve(core, freedom, weights, basis, loose, penalty)


def descend_from(core: Core, freedom: Freedom, weights: Array, obstruction: Array) -> Hidden | None:
    """Bring a known failure, of any scale, nearer."""
    ratios = abs(weights / freedom.centre)
    weights = weights * 2 / (ratios.min() + ratios.max())
    inner = Equations(core, 1).transposed(weights)[: core.size]
    basis = krylov(inner, obstruction / obstruction.sum(), core.size)
    return _solve(core, freedom, weights, basis, np.zeros(core.size, bool), 100)
