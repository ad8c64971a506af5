"""What a refutation rules out: the balance of each row, its facts, and then its cases."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from signherd.checker.propagation import Assumption, Impossible
from signherd.checker.reading import require
from signherd.checker.rest.facts import ruled_out
from signherd.model.rest_certificates import Refutation
from signherd.model.scenario import SIGNS, TRUE, Scenario, Signs


class Replay:
    def __init__(self, scenario: Scenario, refutation: Refutation) -> None:
        self.scenario, self._impossible = scenario, Impossible()
        for statements in _axioms(scenario):
            self._add(statements)
        for fact in refutation.facts:
            for statements in ruled_out(scenario, fact):
                self._add(statements)
        for number, case in enumerate(refutation.cases, 1):
            require(self._contradicts(case), f"case {number} leads to no contradiction")
            self._add(case)

    def excludes(self, signs: Signs) -> bool:
        """Whether it is shown that no rest point has these signs."""
        return self._contradicts(self.scenario.stating(signs))

    def close(self, outcomes: Iterable[Signs], cases: list[list[int]]) -> None:
        """Show that there is no other outcome. After this, `excludes` means nothing."""
        for outcome in outcomes:
            self._add(self.scenario.stating(outcome))
        self._impossible.refute(map(_assumptions, cases))

    def _add(self, statements: list[int]) -> None:
        self._impossible.add(_assumptions(statements or [TRUE]))

    def _contradicts(self, statements: list[int]) -> bool:
        return self._impossible.contradicts(_assumptions(statements))


def check_impossible(scenario: Scenario, refutation: Refutation, claim: str) -> None:
    require(Replay(scenario, refutation).excludes({}), f"the cases do not show that {claim}")


def _assumptions(statements: list[int]) -> list[Assumption]:
    require(0 not in statements, "no statement has the number 0")
    return [(abs(x), 0, 1 if x > 0 else -1) for x in statements]


def _axioms(scenario: Scenario) -> Iterator[list[int]]:
    """Sets of statements that never hold together."""
    node, edge, term = scenario.node, scenario.edge, scenario.term
    yield [-TRUE]
    yield from ([-statement] for statement in scenario.stating(scenario.observed))
    if not scenario.generic:
        yield [-edge(k, 1) for k in scenario.pushes.values()]
    for k in scenario.doubtful:
        yield [edge(k, 1), edge(k, -1)]
        if 0 not in scenario.signs[k]:
            yield [-edge(k, 1), -edge(k, -1)]
    for v, arcs in enumerate(scenario.into):
        yield [node(v, 1), node(v, -1)]
        if not scenario.directed:
            yield [-edge(k, -1) for u, k, _ in arcs if u == v]
        for sign in SIGNS:
            yield [scenario.row(v), *(-term(arc, sign) for _, _, arc in arcs)]
            for u, k, arc in arcs:
                yield [term(arc, sign), -scenario.row(v)]
                if u != scenario.source and len(scenario.signs[k]) > 1:
                    yield [term(arc, sign), -edge(k, 1), -edge(k, -1)]
                    for weight in SIGNS:
                        yield [edge(k, weight), node(u, sign * weight), -term(arc, sign)]
                        yield [edge(k, weight), -node(u, sign * weight), term(arc, sign)]
