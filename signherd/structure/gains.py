"""Which further leaders would get a stuck peeling furthest. This is a guess, and proves nothing."""

from __future__ import annotations

import heapq
import random

from signherd.checker.peeling import NONZERO, PLUS, Peeler

_WORK = 500
"""The arcs that may be followed in judging one node."""


def promising(state: Peeler, pool: frozenset[int], rng: random.Random) -> list[int]:
    """The node that clears most, then more until an eighth of the live ones go. Changes `state`."""
    goal = len(state.live) - len(state.live) // 8
    scored = [(-len(_cleared(state, v)), v in state.free, rng.random(), v) for v in sorted(pool)]
    heapq.heapify(scored)
    chosen: list[int] = []
    while scored and (not chosen or len(state.live) > goal):
        stated, *ties, v = heapq.heappop(scored)
        cleared = _cleared(state, v)
        if len(cleared) < -stated:
            heapq.heappush(scored, (-len(cleared), bool(ties[0]), ties[1], v))
        elif cleared or not chosen:
            chosen.append(v)
            state.live -= cleared
            state.free.add(v)
    return chosen


def _cleared(state: Peeler, source: int) -> set[int]:
    """The live nodes that short walks from a new leader would clear."""
    cleared = state.live & {source}
    vector, work = {source: PLUS | NONZERO}, _WORK
    for length in range(6):
        work -= sum(len(state.problem.successors[v]) for v in vector)
        if length and work < 0:
            break
        vector = state.advance(vector)
        vector.pop(source, None)
        cleared.update(state.cleared_by({v: s for v, s in vector.items() if v not in cleared}))
    return cleared
