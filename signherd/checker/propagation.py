"""Reverse unit propagation, by which a list of cases is checked as a SAT proof is."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable

from signherd.checker.reading import require


class Impossible:
    """Sets of assumptions that cannot hold together, and what follows from them.

    An assumption is a nonzero number, and its negative is the opposite one.
    """

    def __init__(self, sets: Iterable[Iterable[int]]) -> None:
        self.sets: list[frozenset[int]] = []
        self.holding: dict[int, list[int]] = defaultdict(list)
        self.facts: list[int] = []
        for assumptions in sets:
            self.add(assumptions)

    def add(self, assumptions: Iterable[int]) -> None:
        members = frozenset(assumptions)
        require(0 not in members, "no statement has the number 0")
        for member in members:
            self.holding[member].append(len(self.sets))
        self.sets.append(members)
        if len(members) == 1:
            self.facts += [-member for member in members]

    def refute(self, cases: Iterable[list[int]]) -> None:
        """Rule out each case in turn. A whole proof ends with the one that assumes nothing."""
        for number, assumed in enumerate(cases, 1):
            require(self.contradicts(assumed), f"case {number} leads to no contradiction")
            self.add(assumed)

    def contradicts(self, assumed: list[int]) -> bool:
        """Whether what is assumed forces some assumption and its opposite."""
        known: set[int] = set()
        met: dict[int, int] = defaultdict(int)
        pending = self.facts + assumed
        while pending:
            assumption = pending.pop()
            if -assumption in known:
                return True
            if assumption not in known:
                known.add(assumption)
                for k in self.holding.get(assumption, ()):
                    met[k] += 1
                    if met[k] == len(self.sets[k]) - 1:
                        pending += [-other for other in self.sets[k] - known]
        return False
