"""Random starts for the search for a hidden subspace: its dimension, its nodes and its weights."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from itertools import count

from signherd.lazy import np
from signherd.methods.always.peeling import peel
from signherd.methods.fails.subspace.equations import Array
from signherd.methods.fails.subspace.levenberg_marquardt import Fit, step_cost
from signherd.model.core import Core
from signherd.model.numbers import Exact
from signherd.model.problem import Problem
from signherd.model.ranges import ABSENT, Range
from signherd.model.subproblems import narrowed

_WORK = 2_000_000_000
"""Operations at effort 0."""
_REACHES = Fraction(5, 2), Fraction(5, 2), 5, 8, 40
"""How far a weight may go from a typical one where its range has no end."""
_WHOLE = 40
"""Past this many followers, some attempts take only a patch of them."""


class Attempt:
    """One start. `box` has the leaders and the absent edges that it assumes."""

    def __init__(self, box: Problem, core: Core, width: int, rng: np.random.Generator) -> None:
        self.box, self.core, self.rng, self.fit = box, core, rng, Fit(core, width)
        self.reach = _REACHES[rng.integers(len(_REACHES))]
        ends = [abs(Fraction(end)) for r in core.ranges.values() for end in (r.low, r.high) if end]
        self.typical = sum(ends, Fraction()) / len(ends) if ends else Fraction(4)
        """Where only signs count, 4 makes the weights round to small whole numbers."""

    def limits(self, tolerance: Exact | None) -> Array:
        """The least and the most of each weight, in multiples of the typical one."""
        ranges = replace(self.box, tolerance=tolerance).ranges
        spans = (_span(ranges[k], self.typical, self.reach) for k in self.core.ranges)
        return np.array([[float(end / self.typical) for end in span] for span in spans]).T

    def solve(self, tolerance: Exact | None, start: Array | None = None) -> Array | None:
        least, most = self.limits(tolerance)
        if start is None:
            # Far ends leave room to move, but a start among them is badly scaled.
            middle = np.sign(most) * np.sqrt(np.maximum(least * most, 0))
            low, high = (
                np.clip(end, middle - 1 - abs(middle), middle + 1 + abs(middle))
                for end in (least, most)
            )
            start = self.fit.start(self.rng.uniform(low, high), self.rng)
        return self.fit.solve(start, least, most)


def _span(limits: Range, typical: Exact, reach: Exact) -> tuple[Exact, Exact]:
    """A closed and bounded part of a range. A weight that must not vanish stays well clear of 0."""
    low, high = limits.low, limits.high
    low = min(high or 0, -typical) * reach if low is None else low
    high = max(low, typical) * reach if high is None else high
    if limits.zero:
        return low, high
    return low or Fraction(high) / reach**2, high or Fraction(low) / reach**2


def attempts(
    problem: Problem, rng: np.random.Generator, effort: int, widest: int
) -> Iterator[Attempt]:
    """Attempts that take the dimensions in turn, until the work that they did is enough."""
    work, settled = _WORK * 4**effort, peel(problem).residue
    gapped = [
        k for k in problem.doubtful if problem.ranges[k].zero and not problem.ranges[k].is_cone
    ]
    # SAT has already ruled out a single eigenvector where only signs count.
    widths = range(1 + problem.is_pattern, widest + 1)
    for number in count():
        if work <= 0 or not settled.targets:
            return
        box, width = settled, widths[number % len(widths)]
        if absent := [k for k in gapped if rng.random() < rng.choice((0, 0.5))]:
            box = narrowed(box, dict.fromkeys(absent, ABSENT))
        core = Core.of(box)
        affordable = 20 * step_cost(core, width) < _WORK * 4**effort
        if not affordable or (core.size > _WHOLE and rng.random() < 0.3):
            box = _local(box, int(rng.integers(3, _WHOLE)), rng)
            core = Core.of(box)
        work -= 100_000 * (problem.size + len(problem.ranges))
        if core.live and core.varying and 20 * step_cost(core, width) < _WORK * 4**effort:
            attempt = Attempt(box, core, 1 + (width - 1) % max(1, core.size - 1), rng)
            yield attempt
            work -= attempt.fit.work


def _local(box: Problem, size: int, rng: np.random.Generator) -> Problem:
    """Lead all but a patch of nodes. What fails with more leaders fails with fewer too."""
    patch, led = [int(rng.choice(box.targets))], set(box.leaders)
    for v in patch:
        # The nodes that compete with v are mostly fed by the same nodes as v.
        feeders = [u for u, _ in box.predecessors[v]]
        near = {*feeders, *(w for u in feeders[:size] for w, _ in box.successors[u])}
        fresh = sorted(near.difference(patch) - led)
        patch += rng.permutation(fresh)[: size - len(patch)].tolist()
    inside = set(patch)
    leaders = tuple(v for v in range(box.size) if v not in inside)
    return replace(box, leaders=leaders, only=tuple(v for v in box.targets if v in inside))
