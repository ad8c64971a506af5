"""Reverse unit propagation, by which a list of cases is checked as a SAT proof is."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable
from itertools import chain

from signherd.checker.reading import require

Assumption = tuple[int, int, int]
"""Two numbers that name a statement, then 1 if it is assumed true and -1 if false."""


class Impossible:
    """Sets of assumptions that cannot hold together, and what follows from them."""

    def __init__(self) -> None:
        self.sets: list[frozenset[Assumption]] = []
        self.holding: dict[Assumption, list[int]] = defaultdict(list)
        self.facts: list[Assumption] = []

    def add(self, assumptions: Iterable[Assumption]) -> None:
        members = frozenset(assumptions)
        for member in members:
            self.holding[member].append(len(self.sets))
        self.sets.append(members)
        if len(members) == 1:
            self.facts += map(_opposite, members)

    def refute(self, cases: Iterable[list[Assumption]]) -> None:
        """Rule out each case in turn, and last the one that assumes nothing."""
        for number, assumed in enumerate(chain(cases, [[]]), 1):
            require(self.contradicts(assumed), f"case {number} leads to no contradiction")
            self.add(assumed)

    def contradicts(self, assumed: list[Assumption]) -> bool:
        """Whether what is assumed forces some assumption and its opposite."""
        known: set[Assumption] = set()
        met: dict[int, int] = defaultdict(int)
        pending = self.facts + assumed
        while pending:
            assumption = pending.pop()
            if _opposite(assumption) in known:
                return True
            if assumption not in known:
                known.add(assumption)
                for k in self.holding.get(assumption, ()):
                    met[k] += 1
                    if met[k] == len(self.sets[k]) - 1:
                        pending += map(_opposite, self.sets[k] - known)
        return False


def _opposite(assumption: Assumption) -> Assumption:
    return assumption[0], assumption[1], -assumption[2]
