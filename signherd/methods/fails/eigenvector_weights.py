"""Builds rational weights around the signs of a hidden eigenvector."""

from __future__ import annotations

import math
from collections import defaultdict
from fractions import Fraction

from signherd.model.finding import Finding, obstructed
from signherd.model.numbers import Exact, sign, simplest
from signherd.model.problem import Problem

METHOD = "hidden-eigenvector"


def nonnegative(problem: Problem, support: set[int], eigenvalue: int) -> Finding:
    """Weights with A^T y = λy, where y > 0 on `support` and λ has this sign."""
    magnitudes: dict[int, Exact] = {}
    y: dict[int, Exact] = dict.fromkeys(sorted(support), 1)
    if eigenvalue and problem.network.directed:
        magnitudes = _common_sum(problem, support, eigenvalue)
    elif eigenvalue:
        y, magnitudes = _symmetric(problem, dict.fromkeys(y, 1), eigenvalue, loops=True)
    for v in range(problem.size):
        if not eigenvalue or v not in support:
            magnitudes |= _cancel(problem, v, y)
    return _finding(problem, magnitudes, y)


def paired(problem: Problem, support: set[int], partner: dict[int, int]) -> Finding:
    """Weights with Ay = λu and Au = λy, where y > 0 on `support` and u has `partner`'s signs."""
    signs = dict.fromkeys(sorted(support), 1) | partner
    x, magnitudes = _symmetric(problem, signs, 1, loops=False)
    y, u = {v: x[v] for v in support}, {v: x[v] for v in partner}
    for v in range(problem.size):
        if v not in x:
            magnitudes |= _cancel(problem, v, y) | _cancel(problem, v, u)
    return _finding(problem, magnitudes, y)


def _finding(problem: Problem, magnitudes: dict[int, Exact], y: dict[int, Exact]) -> Finding:
    weights = [simplest(s * magnitudes.get(k, 1)) for k, s in enumerate(problem.signs)]
    return obstructed(problem, METHOD, weights, y)


def _cancel(problem: Problem, v: int, x: dict[int, Exact]) -> dict[int, Exact]:
    """Magnitudes for the arcs from v into x's support that make its sum zero."""
    terms = {k: problem.signs[k] * x[u] for u, k in problem.successors[v] if u in x}
    if not terms:
        return {}
    ratio = Fraction(
        sum(t for t in terms.values() if t > 0), -sum(min(t, 0) for t in terms.values())
    )
    return {k: ratio.denominator if t > 0 else ratio.numerator for k, t in terms.items()}


def _common_sum(problem: Problem, support: set[int], eigenvalue: int) -> dict[int, Exact]:
    """In a directed graph each node tops up one arc of its own to the same total."""
    arcs = {v: [k for u, k in problem.successors[v] if u in support] for v in support}
    totals = {v: eigenvalue * sum(problem.signs[k] for k in arcs[v]) for v in support}
    total = max(1, *totals.values())
    return {
        next(k for k in arcs[v] if problem.signs[k] == eigenvalue): 1 + total - totals[v]
        for v in support
    }


def _symmetric(
    problem: Problem, signs: dict[int, int], eigenvalue: int, loops: bool
) -> tuple[dict[int, Exact], dict[int, Exact]]:
    """An eigenvector x with these signs for the eigenvalue ±1, and the magnitudes on its support.

    With z = |w x_u x_v| on each edge, node v needs its helpful z less its other z to equal x_v².
    Stars of helpful edges cover the support; all other z are 1, and each star is solved alone.
    """
    ends = {
        k: (u, v)
        for u, v, k in problem.arcs
        if u in signs and v in signs and (u < v or (loops and u == v))
    }
    helps = {k: eigenvalue * problem.signs[k] * signs[u] * signs[v] for k, (u, v) in ends.items()}
    stars = _stars({k: pair for k, pair in ends.items() if helps[k] > 0})
    z: dict[int, Exact] = dict.fromkeys(ends, 1)
    rest: dict[int, int] = defaultdict(int)
    for k in ends.keys() - {k for rays in stars.values() for k in rays.values()}:
        for v in set(ends[k]):
            rest[v] += helps[k]
    x: dict[int, Exact] = {}
    for centre, rays in stars.items():
        for leaf in rays:
            x[leaf] = math.isqrt(max(rest[leaf], 0)) + 1
        first, *others = rays
        if first != centre:
            gap = rest[centre] - rest[first] + sum(x[v] ** 2 - rest[v] for v in others)
            x[first], x[centre] = _squares_apart(int(gap), rest[first])
        z |= {k: x[leaf] ** 2 - rest[leaf] for leaf, k in rays.items()}
    magnitudes: dict[int, Exact] = {k: Fraction(z[k], x[u] * x[v]) for k, (u, v) in ends.items()}
    scale = math.lcm(*(m.denominator for m in magnitudes.values()))
    if scale <= 1000:
        magnitudes = {k: m * scale for k, m in magnitudes.items()}
    return {v: signs[v] * x[v] for v in signs}, magnitudes


def _stars(edges: dict[int, tuple[int, int]]) -> dict[int, dict[int, int]]:
    """A minimal edge cover, which is made of stars: {centre: {leaf: edge}}."""
    looped = {u: k for k, (u, v) in edges.items() if u == v}
    degree: dict[int, int] = defaultdict(int)
    for u, v in edges.values():
        for end in {u, v}:
            degree[end] += 1
    kept = {}
    for k, (u, v) in edges.items():
        if u != v and degree[u] > 1 and degree[v] > 1:
            degree[u] -= 1
            degree[v] -= 1
        elif u != v:
            kept[k] = u, v
    stars: dict[int, dict[int, int]] = defaultdict(dict)
    for k, (u, v) in kept.items():
        centre, leaf = (u, v) if degree[v] == 1 else (v, u)
        stars[centre][leaf] = k
    return {v: {v: k} for v, k in looped.items()} | stars


def _squares_apart(gap: int, floor: int) -> tuple[Exact, Exact]:
    """Positive rationals a and b of small height with b² - a² = gap and a² > floor."""
    least = math.isqrt(max(floor, 0)) + 1
    if not gap:
        return least, least
    steps = [Fraction(d) for d in range(1, math.isqrt(abs(gap)) + 1)]
    steps += [Fraction(1, d) for d in range(2, 2 * least + 4)]
    pairs = [
        ((abs(gap) / d - sign(gap) * d) / 2, (abs(gap) / d + sign(gap) * d) / 2) for d in steps
    ]
    fitting = [(a, b) for a, b in pairs if a > 0 and b > 0 and a * a > floor]
    return min(fitting, key=lambda pair: max(pair) * pair[0].denominator ** 2)
