"""Finds a failing weighting inside ranges: a tolerance, bounds, unknown signs and absent edges.

Each attempt settles the doubtful signs, finds the nearest failure in floats, and makes it rational.
The exact test for fixed weights has the last word.
"""

from __future__ import annotations

import math
import random
from collections.abc import Iterator
from dataclasses import dataclass, replace
from fractions import Fraction

from signherd.lazy import np, nx
from signherd.linear.exact import failure
from signherd.methods.always.peeling import peel
from signherd.methods.fails.newton import search
from signherd.methods.fails.subspace.equations import Hidden
from signherd.methods.fails.subspace.rational_recovery import recognised, recover
from signherd.methods.fails.subspace.sequential_lp import Freedom, descend, descend_from
from signherd.model.certificates import Irrational, IsolatedRoot, Obstruction
from signherd.model.core import Core
from signherd.model.finding import Finding
from signherd.model.numbers import Exact, sign
from signherd.model.problem import Problem
from signherd.model.ranges import ABSENT, Range
from signherd.model.subproblems import narrowed, with_sign

METHOD = "nearby"
_LARGEST_CORE, _LARGEST_PATTERN = 24, 9
_MOST_RESTORED = 40


@dataclass(frozen=True)
class _Candidate:
    """A failure in floats, whose weights are in multiples of `unit`."""

    box: Problem
    hidden: Hidden
    unit: Exact


def _doubtful(problem: Problem) -> list[int]:
    return [k for k in Core.of(problem).ranges if len(problem.ranges[k].signs) > 1]


def restored(problem: Problem, fails: Finding) -> Finding:
    """Put back each given weight that the failure can spare, so that the culprits stand out."""
    weights = fails.rationals
    if fails.irrational or len(weights) > _MOST_RESTORED:
        return fails
    for k, given in enumerate(problem.given):
        trial = [*weights[:k], given, *weights[k + 1 :]]
        if weights[k] != given and (found := failure(problem, trial, METHOD)):
            weights, fails = trial, replace(found, method=fails.method)
    return fails


def _by_absence(problem: Problem, most: int) -> Finding | None:
    """Leave out all the edges that may be absent, then one at a time."""
    optional = [k for k in _doubtful(problem) if problem.ranges[k].zero]
    for edges in [optional, *([k] for k in optional[:most])] if optional else []:
        if found := failure(problem, narrowed(problem, dict.fromkeys(edges, ABSENT)).given, METHOD):
            return found
    return None


def _with_signs(problem: Problem, doubtful: list[int], rng: random.Random) -> Problem:
    absent, parts = rng.choice((0, 0, 1 / (1 + len(doubtful)), 0.5)), {}
    for k in doubtful:
        limits = problem.ranges[k]
        gone = limits.zero and rng.random() < absent
        parts[k] = with_sign(limits, 0 if gone else rng.choice(sorted(limits.signs - {0})))
    return narrowed(problem, parts) if parts else problem


def _local(box: Problem, size: int, rng: random.Random) -> Problem:
    """Lead all but a patch of nodes. What fails with more leaders fails with fewer too."""
    patch = [rng.choice(box.targets)]
    for v in patch:
        # The nodes that compete with v are mostly fed by the same nodes as v.
        feeders = [u for u, _ in box.predecessors[v]]
        near = {*feeders, *(w for u in feeders[:size] for w, _ in box.successors[u])}
        fresh = sorted(near.difference(patch, box.leaders))
        patch += rng.sample(fresh, min(len(fresh), size - len(patch)))
    inside = set(patch)
    leaders = tuple(v for v in range(box.size) if v not in inside)
    return replace(box, leaders=leaders, only=tuple(v for v in box.targets if v in inside))


def _side(core: Core, directed: bool, rng: random.Random) -> set[int]:
    """One side of a bipartite core, or nothing."""
    graph = nx.Graph((u, v) for u, v, _ in core.arcs)
    if directed or rng.random() < 0.3 or not nx.is_bipartite(graph):
        return set()
    chosen = rng.randrange(2)
    return {v for v, colour in nx.bipartite.color(graph).items() if colour == chosen}


def _span(limits: Range, typical: Exact, reach: int) -> tuple[Exact, Exact]:
    """A closed part of a range of one sign, with a factor `reach` standing in for open ends."""
    direction = min(limits.signs)
    near, far = (limits.low, limits.high)[::direction]
    far = far or direction * max(direction * (near or 0), direction * typical) * reach
    near = near or direction * Fraction(min(direction * far, direction * typical), reach)
    return min(near, far), max(near, far)


def _freedom(box: Problem, core: Core, drifting: set[int], reach: int) -> tuple[Freedom, Exact]:
    """The drift is that of the edges `drifting`; with none, how deep inside its range each is."""
    given = box.given
    rows: list[tuple[Exact, ...]] = []
    for k, limits in core.ranges.items():
        low, high = _span(limits, given[k], reach)
        middle, half = Fraction(low + high, 2), Fraction(high - low, 2)
        if k in drifting:
            ends = sorted((Fraction(given[k], 1000), given[k] * (2 + (box.tolerance or 0))))
            rows.append((given[k], sign(given[k]) * given[k], *ends))
        elif drifting:
            rows.append((given[k], 0, low + half / 10**4, high - half / 10**4))
        else:
            # The search may stray outside the range on its way, but keeps the sign.
            inner, outer = (low, high) if low > 0 else (high, low)
            ends = sorted((Fraction(inner, 2), outer + sign(outer) * 2 * half))
            rows.append((middle, half, *(ends if half else (low, high))))
    unit = max(abs(Fraction(row[0])) for row in rows)
    return Freedom(*np.array([[float(x / unit) for x in row] for row in rows]).T), unit


def _from_pattern(box: Problem, core: Core, freedom: Freedom, seed: int) -> Hidden | None:
    """Start from a failure of the bare sign pattern, which is easier to find from far away."""
    given = box.given
    found = search.refute(
        replace(box, network=box.network.reweighted(given), tolerance=None), seed, 0
    )
    if found is None:
        return None
    weights = dict(zip((k for k, w in enumerate(given) if w), found.weights, strict=True))
    assert isinstance(found.certificate, Obstruction | IsolatedRoot)
    vector = found.certificate.vector
    entries = [vector.get(name, 0) for name in box.names(core.nodes[: core.size])]
    floats = (
        np.array([x.approx if isinstance(x, Irrational) else float(Fraction(x)) for x in part])
        for part in ([weights[k] for k in core.ranges], entries)
    )
    return descend_from(core, freedom, *floats)


def _attempt(
    box: Problem, drifting: set[int], rng: random.Random, number: int, effort: int
) -> _Candidate | None:
    core = Core.of(box)
    if core.size > _LARGEST_CORE * 1.3**effort or (core.size > 8 and number % 8 == 7):
        box = _local(box, rng.randint(3, min(core.size, 14)), rng)
        core = Core.of(box)
    if not core.varying:
        return None
    freedom, unit = _freedom(box, core, drifting, rng.choice((3, 10, 30)))
    if number % 4 == 3 and core.size <= _LARGEST_PATTERN:
        hidden = _from_pattern(box, core, freedom, rng.randrange(2**30))
    else:
        width = 1 + number % 4 + rng.randint(0, min(2 * effort, core.size // 3))
        width = width if width < core.size - 1 else 1 + rng.randrange(max(1, core.size - 1))
        side = _side(core, box.network.directed, rng) if width == 1 else set()
        hidden = descend(core, freedom, width, side, rng)
    return _Candidate(box, hidden, unit) if hidden else None


def _candidates(
    problem: Problem, drifting: set[int], rng: random.Random, effort: int
) -> Iterator[_Candidate]:
    doubtful = _doubtful(problem)
    settled = None if doubtful else peel(problem).residue
    for number in range(4 * 4**effort):
        box = settled or peel(_with_signs(problem, doubtful, rng)).residue
        if box.targets and (candidate := _attempt(box, drifting, rng, number, effort)):
            yield candidate


def _exactly(problem: Problem, candidate: _Candidate, rng: random.Random) -> Finding | None:
    found = (
        failure(problem, w, METHOD)
        for w in recover(candidate.box, candidate.hidden, candidate.unit, rng)
    )
    return next(filter(None, found), None)


def refute(problem: Problem, seed: int, effort: int) -> Finding | None:
    if found := _by_absence(problem, 16 * 4**effort):
        return restored(problem, found)
    rng = random.Random(f"{seed} {effort}")
    for candidate in _candidates(problem, set(), rng, effort):
        close = candidate.hidden.drift < 1 + 1e-6 or not Core.of(candidate.box).is_bounded
        if close and (found := _exactly(problem, candidate, rng)):
            return restored(problem, found)
    return None


def nearest(problem: Problem, seed: int, effort: int) -> Iterator[Finding]:
    """Failing weightings of ever smaller drift, all within about the problem's tolerance."""
    rng = random.Random(f"{seed} {effort}")
    drifting = set(range(len(problem.ranges))).difference(k for k, _ in problem.network.ranges)
    best = float(problem.tolerance or math.inf)
    for candidate in _candidates(
        replace(problem, tolerance=max(1, problem.tolerance or 0)), drifting, rng, effort
    ):
        drift = candidate.hidden.drift
        trials = recognised(drift), Fraction(drift * 1.001), Fraction(drift * 1.02 + 1e-6)
        for tolerance in (t for t in trials if t is not None and t < best * 0.999):
            if found := _exactly(problem, _within(candidate, problem, drifting, tolerance), rng):
                best = float(tolerance)
                yield found
                break


def _within(
    candidate: _Candidate, problem: Problem, drifting: set[int], tolerance: Exact
) -> _Candidate:
    ranges = replace(problem, tolerance=tolerance).ranges
    kept = (k for k in drifting if candidate.box.ranges[k] != ABSENT)
    return replace(
        candidate, box=narrowed(candidate.box, {k: replace(ranges[k], zero=False) for k in kept})
    )
