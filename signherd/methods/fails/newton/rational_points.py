"""Looks for a rational counterexample among the neighbours of a numerical one.

Each trial rounds all the weights that it may to small numbers, and solves for the few that remain.
It succeeds if those come out rational too, and then they tend to be small and round.
"""

from __future__ import annotations

from fractions import Fraction

from signherd.lazy import np
from signherd.linear.exact import failure
from signherd.methods.fails.newton.equations import SOLVED, Array, Solution
from signherd.model.finding import Finding
from signherd.model.numbers import Exact, simplest

METHOD = "numeric-search"


def _failing(solution: Solution, magnitudes: list[Exact]) -> Finding | None:
    """Decide exactly at these magnitudes for the piece's edges, and 1 for all others."""
    transfer = solution.system.transfer
    chosen = dict(zip(transfer.edges, magnitudes, strict=True))
    weights = [simplest(s * chosen.get(k, 1)) for k, s in enumerate(transfer.problem.signs)]
    return failure(transfer.problem, weights, METHOD)


def round_weights(solution: Solution, trials: int, rng: np.random.Generator) -> Finding | None:
    system, edges = solution.system, solution.system.edges
    points = np.repeat(solution.point[None], trials, 0)
    points[:, :edges] += rng.normal(scale=0.35, size=(trials, edges))
    top = int(rng.choice([2, 3, 4, 6, 9]))
    if system.transfer.problem.network.directed:
        grid = np.log(np.arange(1, min(top, 4) + 1))
        grid = np.concatenate([-grid, grid])
        points[:, :edges] *= rng.uniform(size=(trials, 1))
    else:
        # Scaling all the weights changes nothing, so each trial tries its own unit.
        grid = np.log(np.arange(1, top + 1))
        largest = rng.uniform(0.3, grid[-1] + 0.3, trials)
        points[:, :edges] += (largest - points[:, :edges].max(1))[:, None]
    stages = int(rng.choice([1, 3]))
    stage_of = np.where(_solved_for(solution, trials, rng), -1, rng.integers(stages, size=edges))
    moving = np.ones(points.shape, bool)
    for stage in range(stages):
        if stages > 1:
            points, _, _ = system.solve(points, moving, steps=4, goal=1e-5)
        nearest = grid[abs(points[:, :edges, None] - grid).argmin(2)]
        points[:, :edges] = np.where(stage_of == stage, nearest, points[:, :edges])
        moving[:, :edges] &= stage_of != stage
    points, errors, _ = system.solve(points, moving, steps=16)
    solved = np.exp(points[errors < SOLVED, :edges])
    heights = _heights(solved).max(1, initial=0)
    for row in heights.argsort(kind="stable")[: min(3, np.isfinite(heights).sum())]:
        if finding := _failing(
            solution, [Fraction(x).limit_denominator(5000) for x in solved[row]]
        ):
            return finding
    return None


def _solved_for(solution: Solution, trials: int, rng: np.random.Generator) -> Array:
    """For each trial, a random set of edges that the equations determine well."""
    rest = np.repeat(solution.conditions[None], trials, 0)
    chosen, each = np.zeros((trials, solution.system.edges), bool), np.arange(trials)
    for _ in range(solution.codimension):
        lengths = np.linalg.norm(rest, axis=1) + 1e-300
        edge = (np.log(lengths) + rng.gumbel(size=lengths.shape)).argmax(1)
        chosen[each, edge] = True
        unit = rest[each, :, edge] / lengths[each, edge, None]
        rest -= unit[:, :, None] * (unit[:, None, :] @ rest)
    return chosen


def _heights(values: Array) -> Array:
    """p·q where a value is far closer to a fraction p/q than chance allows, and else infinity."""
    heights = np.full(values.shape, np.inf)
    rest = values
    before, now = (np.zeros_like(values), np.ones_like(values)), (1.0, 0.0)
    with np.errstate(all="ignore"):
        for _ in range(14):
            whole = np.floor(rest)
            before, now = now, (whole * now[0] + before[0], whole * now[1] + before[1])
            height = now[0] * now[1]
            close = abs(now[0] / now[1] / values - 1) < np.minimum(1e-8, 1e-5 / height)
            heights = np.where(close & (height < np.minimum(heights, 1e7)), height, heights)
            rest = 1 / (rest - whole)
    return heights
