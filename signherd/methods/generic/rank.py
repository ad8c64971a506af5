"""Rows of the controllability matrix that are independent of the others at generic weights.

A cut in the unrolled network bounds the rank of the other rows at all weights, and one point bounds
the whole rank from below. Unlike a matching, this looks many steps back and allows fixed edges.
Where fixed weights cancel and the cut is too large, the rank of the polynomials takes its place.
"""

from __future__ import annotations

from contextlib import suppress
from itertools import groupby

from signherd.algebra.allowance import TooLarge
from signherd.algebra.generic_rank import expanded_rank, has_rank, typical_weights
from signherd.methods.some.dulmage_mendelsohn import Overdetermined, depth
from signherd.model.certificates import Rank, Rows
from signherd.model.presence import Presence
from signherd.model.problem import Problem
from signherd.model.support import Support


def independent_rows(problem: Problem, effort: int) -> Rank | None:
    presence, support = Presence.of(problem), Support.of(problem)
    followers = set(support.reached - support.leaders)
    if len(followers) > 400 * 2**effort or not all(presence.sure[k] for k in presence.fixed):
        return None
    steps, weights = depth(problem, support, 8 * 2**effort), typical_weights(problem)
    choices: dict[Rows, set[int]] = {"all": followers}
    if (live := followers.intersection(problem.targets)) != followers:
        choices["live"] = live
    with suppress(TooLarge):
        for name, rows in choices.items():
            part = Overdetermined.of(support, rows, steps)
            found = rows.difference(part.targets)
            if found and has_rank(problem, weights, rows, len(rows) - part.shortfall):
                return Rank(name, problem.names(sorted(found)), _cut(problem, support, part))
        for name, rows in choices.items() if presence.fixed or effort else ():
            if found := _by_expansion(problem, presence, rows):
                return Rank(name, problem.names(sorted(found)))
    return None


def _cut(problem: Problem, support: Support, part: Overdetermined) -> list[list[str]]:
    """The sources of the competing equations that have no such equation of their own."""
    states, cut = set(part.states), []
    for back, layer in groupby(part.states, key=lambda state: state[0]):
        sources = {u for _, v in layer for u, _, _ in support.terms[v]}
        cut.append(problem.names(sorted(u for u in sources if (back + 1, u) not in states)))
    return cut


def _by_expansion(problem: Problem, presence: Presence, rows: set[int]) -> set[int]:
    weights = typical_weights(problem)
    constant = {k: w for k, w in enumerate(weights) if k in presence.fixed}
    constant |= {k: 0 for k, can in enumerate(presence.possible) if not can}
    rank = expanded_rank(problem, rows, constant)
    if not has_rank(problem, weights, rows, rank):
        return set()
    found = {v for v in rows if not has_rank(problem, weights, rows - {v}, rank)}
    tight = found and expanded_rank(problem, rows - found, constant) + len(found) == rank
    return found if tight else set()
