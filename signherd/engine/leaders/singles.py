"""Which single nodes work? Each block rules out every candidate outside it."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice

from signherd.engine.leaders.oracle import Oracle
from signherd.engine.leaders.progress import Event, Progress
from signherd.runtime import report


def explore(progress: Progress, turn: int) -> Iterator[Event]:
    """Try the quick methods on each open candidate. The caller enters each event in `progress`."""
    oracle = Oracle(progress.task, turn)
    names, hard = progress.task.problem.network.nodes, set(progress.hard)
    for v in sorted(progress.possible):
        chosen = frozenset({v})
        if v not in progress.possible or chosen in hard:
            continue
        report(f"trying {names[v]} as leader, {len(progress.possible)} candidates left")
        for block in oracle.obvious(chosen, many=2):
            yield block
            if progress.settled:
                return
        if oracle.large and v in progress.possible:
            yield from islice(oracle.by_fringe(chosen), 1)
        if v in progress.possible:
            yield oracle.by_methods(chosen)
