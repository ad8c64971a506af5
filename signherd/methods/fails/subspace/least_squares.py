"""Hides a subspace of a few dimensions in a dense network, where transfer vectors are too long.

Least squares looks for A^T Y = Y J, with Y zero on the leaders and nonnegative in its first column.
At a fixed Y that is linear in the weights and J together. A dense network has weights to spare,
so Y can be rounded to small whole numbers and the rest left to an exact linear program.
"""

from __future__ import annotations

from contextlib import suppress

from signherd.lazy import np, scipy
from signherd.linear.simplex import positive_solution
from signherd.linear.tableau import TooMuchWork
from signherd.methods.fails.subspace.equations import Array, Equations
from signherd.methods.reduction import on_residue
from signherd.model.core import Core
from signherd.model.finding import Finding, obstructed
from signherd.model.problem import Problem

_EDGES = 150
"""The most edges at effort 0."""
_SCALES = 2, 3, 4, 6, 10, 20, 50, 300


@on_residue
def refute(problem: Problem, seed: int, effort: int) -> Finding | None:
    if len(problem.network.links) > _EDGES * 2**effort:
        return None
    core, rng = Core.of(problem), np.random.default_rng([seed, effort])
    signs = np.array([problem.signs[k] for k in core.ranges])
    for width in range(2, 3 + effort):
        if not core.live or len(signs) < width * core.size:
            break
        equations = Equations(core, width)
        for _ in range(4 * 2**effort):
            basis = _fitted(equations, signs, rng)
            if basis is not None and (found := _exact(problem, equations, signs, basis)):
                return found
    return None


def _fitted(equations: Equations, signs: Array, rng: np.random.Generator) -> Array | None:
    """An orthonormal Y that solves the equations in floats, from one random start."""
    core, width, (first, last) = equations.core, equations.width, equations.cuts
    point = rng.normal(size=last + width**2)
    weights, basis, _ = equations.parts(point)
    weights[:] = signs * rng.uniform(1, 3, first)
    basis /= np.sqrt(len(core.nodes))
    basis[:, 0] = abs(basis[:, 0]) * np.isin(np.arange(core.size), core.live)
    low, high, moving = np.full(len(point), -np.inf), np.full(len(point), np.inf), point != 0
    # Weights that may fade to zero would solve the equations for the wrong pattern.
    low[:first][signs > 0], high[:first][signs < 0], low[first:last:width] = 0.3, -0.3, 0

    def residual(values: Array) -> Array:
        point[moving] = values
        return np.append(equations.residual(point), 3 * (basis.T @ basis - np.eye(width)))

    def jacobian(values: Array) -> Array:
        point[moving] = values
        half, skew = (
            np.einsum("va,bc->abvc", basis, np.eye(width)),
            np.zeros((width**2, len(point))),
        )
        skew[:, first:last] = 3 * (half + half.transpose(1, 0, 2, 3)).reshape(width**2, -1)
        return np.vstack([equations.jacobian(point), skew])[:, moving]

    bounds = low[moving], high[moving]
    answer = scipy.optimize.least_squares(residual, point[moving], jacobian, bounds, max_nfev=80)
    point[moving] = answer.x
    return basis if answer.cost < 1e-9 else None


def _exact(problem: Problem, equations: Equations, signs: Array, basis: Array) -> Finding | None:
    core, (first, last) = equations.core, equations.cuts
    for scale in _SCALES:
        whole = np.rint(basis * scale / abs(basis).max(0)).astype(int)
        point = np.concatenate([0 * signs, whole.ravel(), np.zeros(equations.width**2, int)])
        slopes = equations.jacobian(point)
        table = np.hstack([slopes[:, :first] * signs, slopes[:, last:]]).tolist()
        rows = [{j: x for j, x in enumerate(row) if x} for row in table]
        with suppress(TooMuchWork):
            solution, _ = positive_solution(rows, range(first), 2_000_000)
            if solution is not None:
                sizes = {k: solution[j] for j, k in enumerate(core.ranges)}
                weights = [s * sizes.get(k, 1) for k, s in enumerate(problem.signs)]
                y = dict(zip(core.nodes, whole[:, 0].tolist(), strict=False))
                return obstructed(problem, "hidden-subspace", weights, y)
    return None
