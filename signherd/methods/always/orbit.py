"""If no signs fit an obstruction y and its images Aᵀy, (Aᵀ)²y, …, every weighting is herdable.

That is plain SAT. Peeling follows one reachable vector at a time, and this also reasons by cases,
such as "if y is positive here then it must be there too".
"""

from __future__ import annotations

import random
from collections import defaultdict
from collections.abc import Iterator

from signherd.methods.reduction import on_residue
from signherd.model.certificates import Orbit, Peeling
from signherd.model.finding import Claim, Finding
from signherd.model.problem import Problem
from signherd.smt.cdcl import Clause, Refutation, solve

_SIZE = 4000
"""The most arcs times steps at effort 0."""


@on_residue
def prove(problem: Problem, seed: int, effort: int) -> Finding | None:
    steps = min(problem.size, 8 + 4 * effort)
    if steps * len(problem.arcs) > _SIZE * 4**effort:
        return None
    outcome = solve(map(Clause, _clauses(problem, steps)), random.Random(seed), 300 * 4**effort)
    if not isinstance(outcome, Refutation):
        return None
    cases = [[_denied(problem, literal) for literal in lemma] for lemma in outcome.lemmas]
    step = Orbit(steps, cases, problem.names(problem.targets))
    return Finding(Claim.ALWAYS, "orbit", Peeling([step]))


def _clauses(problem: Problem, steps: int) -> Iterator[list[int]]:
    def has(power: int, v: int, sign: int) -> int:
        return 2 * (power * problem.size + v) + (sign < 0) + 1

    possible, leaders = [(v, 1) for v in problem.targets], set(problem.leaders)
    yield [has(0, v, 1) for v in problem.targets]
    for power in range(1, steps + 1):
        # For each node and sign, the reasons for a term of that sign, and whether each is sure.
        terms: dict[int, dict[int, dict[int, bool]]] = defaultdict(lambda: {1: {}, -1: {}})
        for v, sign in possible:
            for u, k in problem.predecessors[v]:
                for side in problem.ranges[k].signs - {0}:
                    terms[u][sign * side][has(power - 1, v, sign)] = bool(problem.signs[k])
        possible = [
            (u, s) for u in sorted(terms) for s in (1, -1) if terms[u][s] and u not in leaders
        ]
        for u, sides in terms.items():
            for sign in (s for s in (1, -1) if sides[s]):
                result = [] if u in leaders else [has(power, u, sign)]
                if result:
                    yield [-result[0], *sides[sign]]
                yield from ([-x, *sides[-sign], *result] for x, sure in sides[sign].items() if sure)
            if all(sides.values()) and u not in leaders:
                yield [-has(power, u, 1), -has(power, u, -1)]


def _denied(problem: Problem, literal: int) -> tuple[int, str, str]:
    entry, negative = divmod(abs(literal) - 1, 2)
    relation = ("<=0", ">=0")[negative] if literal > 0 else (">0", "<0")[negative]
    return entry // problem.size, problem.network.nodes[entry % problem.size], relation
