"""Which single nodes work? Each block rules out every candidate outside it."""

from __future__ import annotations

from collections.abc import Iterator

from signherd.engine.leaders.oracle import Judge
from signherd.engine.leaders.progress import Event, Ledger
from signherd.runtime import report


def explore(ledger: Ledger, turn: int) -> Iterator[Event]:
    """Try the quick methods on each open candidate. The caller enters each event in `ledger`."""
    judge = Judge(ledger.task, turn)
    names, hard = ledger.task.problem.network.nodes, set(ledger.hard)
    for v in sorted(ledger.possible):
        chosen = frozenset({v})
        if v not in ledger.possible or chosen in hard:
            continue
        report(f"trying {names[v]} as leader, {len(ledger.possible)} candidates left")
        for block in judge.obvious(chosen, many=2):
            yield block
            if ledger.settled:
                return
        if v in ledger.possible:
            yield judge.by_methods(chosen)
