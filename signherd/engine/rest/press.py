"""The search of `press`: a stable weighting, each single sign, and then the joint outcomes."""

from __future__ import annotations

import random
from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial, reduce
from itertools import combinations, product
from operator import and_

from signherd.algebra.stability import Values, responses, sign_of
from signherd.checker.rest.witnesses import lasting_signs
from signherd.engine.rest import EFFORTS
from signherd.engine.rest.findings import (
    Closed,
    Findings,
    Refuted,
    Rules,
    Shown,
    Sought,
    Step,
    Undecided,
    Unstable,
    key,
)
from signherd.engine.rest.prover import Prover, Skip
from signherd.methods.rest.blocks import Blocks
from signherd.methods.rest.rules import holders, minimal_rules
from signherd.methods.rest.sign_consistency import Candidate, Lemma
from signherd.model.problem import Problem
from signherd.model.rest_certificates import Refutation
from signherd.model.scenario import SIGNS, Scenario, Signs
from signherd.runtime import Budget, Ended, report, stream

_BATCH, _RULE_STEPS = 64, 3_000_000
_SHORT, _LONGEST_ROW = 3, 8
"""With too many outcomes to list: the lengths of all rules sought, and of those from one row."""


@dataclass(frozen=True)
class Press:
    problem: Problem
    pushes: Signs
    """Empty for the table of single pushes."""
    observed: Signs
    most_outcomes: int
    """0 if none are asked for."""

    @property
    def rows(self) -> list[Signs]:
        return [self.pushes] if self.pushes else [{v: 1} for v in range(self.problem.size)]

    def blank(self) -> Findings:
        return Findings(self.problem.size, self.most_outcomes)


def settle(question: Press, budget: Budget) -> tuple[Findings, str | None]:
    """All that is proved within the limits, and the limit that was reached, if one was."""
    found, limit = question.blank(), None
    for _, step in stream(budget, partial(_steps, question, budget.seed)):
        if isinstance(step, Ended):
            limit = step.reason
        else:
            found.add(step)
    return found, limit


def _steps(question: Press, seed: int) -> Iterator[Step]:
    search = _Search(question, seed)
    for effort in EFFORTS:
        for step in search.round(effort):
            yield search.found.add(step)
        if search.found.unstable is not None:
            return


class _Search:
    def __init__(self, question: Press, seed: int) -> None:
        self.question, self.found = question, question.blank()
        self.blocks = Blocks(random.Random(seed))
        self.still = Prover(Scenario.pressed(question.problem, {}), self.blocks)
        self.provers: dict[int, Prover] = {}

    def prover(self, row: int, pushes: Signs) -> Prover:
        if row not in self.provers:
            scenario = Scenario.pressed(self.question.problem, pushes, self.question.observed)
            self.provers[row] = Prover(scenario, self.blocks)
        return self.provers[row]

    def round(self, effort: int) -> Iterator[Step]:
        found, question = self.found, self.question
        if not found.witnesses:
            report("seeking a stable weighting")
            answer = self.still.settle({}, effort)
            if isinstance(answer, Refutation):
                yield Unstable(answer)
                return
            if answer is not None:
                self.prover(0, question.rows[0])
                yield self.shown([*answer, *question.pushes.values()])
        # A quick pass goes first, so that a deadline does not find easy signs behind a hard one.
        passes = (False,) if effort else (True, False)
        for quick, (row, pushes) in product(passes, enumerate(question.rows)):
            report(f"settling signs: {len(found.occurs):,} so far")
            self.prover(row, pushes)
            for v, sign in product(range(found.size), SIGNS):
                if (row, v, sign) not in found.occurs:
                    yield from self.ask(row, {v: sign}, effort, quick)
        if question.most_outcomes:
            yield from self.outcomes(effort)

    def ask(self, row: int, signs: Signs, effort: int, quick: bool = False) -> Iterator[Step]:
        answer = self.provers[row].settle(signs, effort, quick)
        if isinstance(answer, Refutation):
            yield Refuted(row, signs, answer)
        elif answer is not None:
            yield self.shown(answer)

    def shown(self, values: Values) -> Shown:
        if not self.question.pushes:
            weights = values[: len(self.still.scenario.ranges)]
            states = responses(self.still.scenario, weights)
            return Shown(weights, [dict(enumerate(map(sign_of, state))) for state in states])
        signs = lasting_signs(self.provers[0].scenario, values)
        return Shown(values, [signs] if signs.items() >= self.question.observed.items() else [])

    def outcomes(self, effort: int) -> Iterator[Step]:
        found = self.found
        if found.closing is None:
            yield from self.short_rules(2, effort)
            for driven in (True, False):
                yield from self.enumerated(driven, effort)
        if found.closing is None:
            yield from self.row_rules(effort)
            yield from self.short_rules(_SHORT, effort)
            return
        for outcome in list(found.undecided):
            yield from self.ask(0, dict(outcome), effort)
        if found.rules is None:
            yield Rules(*minimal_rules(found.possible, _RULE_STEPS))

    def enumerated(self, driven: bool, effort: int) -> Iterator[Step]:
        """List further outcomes, a batch at a time, until there is none or no room."""
        found, prover = self.found, self.provers[0]
        batch: dict[object, Step] = {}

        def judge(candidate: Candidate) -> Lemma | Skip | None:
            signs = dict(enumerate(candidate.states[:-1]))
            if key(signs) not in batch:
                answer = prover.realise(candidate, signs, 0)
                if isinstance(answer, Lemma):
                    return answer
                if len(batch) >= min(_BATCH, found.room):
                    return None
                batch[key(signs)] = (
                    Undecided(signs) if isinstance(answer, Skip) else self.shown(answer)
                )
            return Skip(prover.scenario.stating(signs))

        while found.closing is None:
            report(f"listing outcomes: {len(found.outcomes):,} so far")
            refutation = prover.search([], found.possible, judge, driven, effort + 2)
            yield from batch.values()
            if refutation is not None:
                yield Closed(refutation)
            elif not batch:
                return
            batch.clear()

    def short_rules(self, longest: int, effort: int) -> Iterator[Step]:
        """Ask about each combination that no witness has and no shorter rule forbids."""
        found = self.found
        bits = holders([row for witness in found.witnesses for row in witness.rows])
        varying = [
            pair for pair in sorted(bits) if sum((pair[0], s) in bits for s in (1, -1, 0)) > 1
        ]
        forbidden = {key(signs) for signs in found.impossible}
        for length in range(2, longest + 1):
            report(f"seeking rules of {length} signs")
            for rule in combinations(varying, length):
                if reduce(and_, map(bits.__getitem__, rule)) or len(dict(rule)) < length:
                    continue
                if rule in forbidden or forbidden.intersection(combinations(rule, length - 1)):
                    continue
                for step in self.ask(0, dict(rule), effort):
                    yield step
                    if isinstance(step, Shown):
                        bit = 1 << len(found.witnesses)
                        for pair in step.rows[0].items():
                            bits[pair] = bits.get(pair, 0) | bit
                    else:
                        forbidden.add(rule)
            yield Sought(length)

    def row_rules(self, effort: int) -> Iterator[Step]:
        """The effects on a node cannot all have one sign. Drop from that what is not needed."""
        found, scenario = self.found, self.provers[0].scenario
        for arcs, sign in product(scenario.into, SIGNS):
            if (
                effort
                or len(arcs) > _LONGEST_ROW
                or any(k in scenario.doubtful for _, k, _ in arcs)
            ):
                continue
            rule = {u: sign * max(scenario.signs[k]) for u, k, _ in arcs}
            if rule.pop(scenario.source, 1) != 1 or not all(rule.values()):
                continue
            for dropped in (None, *rule):
                part = {v: s for v, s in rule.items() if v != dropped}
                rows = (row for witness in found.witnesses for row in witness.rows)
                if any(known.items() <= part.items() for known in found.impossible):
                    rule = part
                elif not any(part.items() <= row.items() for row in rows):
                    for step in self.ask(0, part, effort):
                        yield step
                        rule = part if isinstance(step, Refuted) else rule
