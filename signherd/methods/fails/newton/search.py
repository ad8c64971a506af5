"""Finds numerical counterexamples, and tries each way of making one exact."""

from __future__ import annotations

from collections.abc import Iterator
from functools import lru_cache

import numpy as np

from signherd.algebra.allowance import TooLarge
from signherd.algebra.transfer import Transfer
from signherd.methods.always.peeling import peeled
from signherd.methods.fails.newton.equations import SOLVED, Balance, Expansion, Solution
from signherd.methods.fails.newton.rational_points import draw
from signherd.methods.fails.newton.root_isolation import isolate
from signherd.methods.fails.newton.rounded_eigenvectors import round_subspace
from signherd.methods.fails.newton.subnetworks import pieces
from signherd.model.finding import Finding
from signherd.model.problem import Problem

# The most nodes and polynomial terms in a piece, by effort.
_SIZES = (12, 2_000), (32, 30_000), (48, 600_000), (48, 600_000), (80, 2_000_000)
_WORK = 2_000_000
"""Operations in one Newton step, summed over all the starts or tickets of effort 0."""


def refute(problem: Problem, seed: int, effort: int) -> Finding | None:
    """Any exact counterexample: a rational one if that comes quickly."""
    if not problem.is_pattern:
        return None
    rng = np.random.default_rng([seed, effort])
    stubborn = []
    for solution in _solutions(problem, effort, rng, eager=effort == 1):
        finding = _rational(solution, rng) if solution.balance.cost < _WORK else None
        if finding := finding or isolate(solution):
            return finding
        stubborn.append(solution)
        if len(stubborn) > 8 * 2**effort:
            break
    return _lottery(stubborn, _WORK * 4**effort, rng)


def rational(problem: Problem, seed: int, effort: int) -> Finding | None:
    """A rational counterexample, from the solutions that tie down the fewest weights."""
    if not problem.is_pattern:
        return None
    rng = np.random.default_rng([seed, effort, 1])
    found = []
    for solution in _solutions(problem, effort, rng):
        found.append(solution)
        if len(found) >= 20 * 2**effort:
            break
    found.sort(key=lambda solution: solution.codimension)
    finding = _lottery(found, _WORK * 4**effort, rng)
    return finding or next(filter(None, map(round_subspace, found)), None)


def _rational(solution: Solution, rng: np.random.Generator) -> Finding | None:
    return draw(solution, min(32, _WORK // solution.balance.cost), rng) or round_subspace(solution)


def _lottery(found: list[Solution], work: int, rng: np.random.Generator) -> Finding | None:
    while found and work > 0:
        solution = found[min(int(rng.exponential(5)), len(found) - 1)]
        tickets = min(128, 4 * _WORK // solution.balance.cost)
        work -= max(tickets, 1) * solution.balance.cost // 4
        if tickets and (finding := draw(solution, tickets, rng)):
            return finding
    return None


@lru_cache(maxsize=64)
def _expansion(
    problem: Problem, free: frozenset[int], rows: frozenset[int], limit: int
) -> Expansion | None:
    try:
        return Expansion(Transfer(problem, free, rows), limit)
    except TooLarge:
        return None


def _solutions(
    problem: Problem, effort: int, rng: np.random.Generator, eager: bool = False
) -> Iterator[Solution]:
    """Numerical solutions from random starts, on random supports in each piece in turn."""
    _, state = peeled(problem)
    largest, limit = _SIZES[min(effort, len(_SIZES) - 1)]
    work, viable = _WORK * 4**effort, []
    for piece in pieces(state, largest, rng):
        # Failures in networks with cycles mostly need all of it, so `eager` gives it a head start.
        whole = eager and piece.free == state.free and piece.rows == state.live
        terms = _SIZES[2][1] if whole else limit
        expansion = _expansion(problem, frozenset(piece.free), frozenset(piece.rows), terms)
        if expansion and (support := expansion.viable(piece.rows)):
            viable.append((expansion, sorted(support)))
            yield from _solve(Balance(expansion, support), rng)
    for _ in range(6 * 4**effort if viable else 0):
        expansion, nodes = viable[rng.integers(len(viable))]
        share = rng.choice([1, 0.8, 0.6, 0.4, 0.2])
        if work > 0 and (support := expansion.viable(v for v in nodes if rng.random() < share)):
            balance = Balance(expansion, support)
            work -= balance.cost
            yield from _solve(balance, rng)


def _solve(balance: Balance, rng: np.random.Generator) -> Iterator[Solution]:
    if not balance.equations:
        return
    starts = rng.normal(size=(min(8, 1 + _WORK // balance.cost), balance.size))
    points, errors, jacobians = balance.solve(starts * rng.choice([0.5, 0.5, 1]))
    found = [Solution(balance, points[i], jacobians[i]) for i in np.flatnonzero(errors < SOLVED)]
    yield from sorted(found, key=lambda solution: solution.codimension)
