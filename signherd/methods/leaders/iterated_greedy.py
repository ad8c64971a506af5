"""Iterated greedy, after Ruiz and Stützle: take some leaders out, and complete the set again."""

from __future__ import annotations

import random
from collections.abc import Iterator

from signherd.methods.leaders.greedy_cover import GreedyCover, Nodes


def improved(
    cover: GreedyCover, start: Nodes, pool: Nodes, essential: Nodes, rng: random.Random
) -> Iterator[Nodes]:
    """The smallest set that works after each move, without end. Every set needs `essential`."""
    chosen, trial = pool, cover.completed(start, pool, rng)
    while trial is not None:
        spare = sorted(trial - essential)
        trial = cover.trimmed(trial, rng.sample(spare, min(25, len(spare))))
        yield (chosen := min(trial, chosen, key=len))
        spare = sorted(chosen - essential)
        gone = rng.sample(spare, min(len(spare), rng.randint(1, 3 + len(spare) // 6)))
        # With one of the old leaders barred, the greedy choice cannot just restore them.
        trial = cover.completed(chosen.difference(gone), pool.difference(gone[:1]), rng) or chosen
