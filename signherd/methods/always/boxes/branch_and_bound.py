"""Proves "always" for weights that have ranges, by dividing the ranges into boxes.

On each box it peels by signs, then tries minors, which are sharp but only fit small networks, then
one input for the whole box, which scales. What is left is split along one edge.
"""

from __future__ import annotations

import random
from fractions import Fraction

from signherd.algebra.allowance import TooLarge
from signherd.algebra.minors import Adjugates
from signherd.algebra.resolvents import floors
from signherd.linear.exact import decide
from signherd.methods.always.boxes import minors, resolvents
from signherd.methods.always.peeling import peeled
from signherd.model.core import Core
from signherd.model.finding import Claim, Finding, Json
from signherd.model.numbers import Exact, to_text
from signherd.model.problem import Problem
from signherd.model.ranges import Range
from signherd.model.subproblems import halves, residue, without

_DEEPEST = 40
_MOST_SPLIT_EDGES = 14
"""With more ranges than this, halving a few of them gains next to nothing."""
_MINORS_NODES, _MINORS_EDGES = 16, 26
_HIGHEST_EFFORT = 6


class _Search:
    def __init__(self, seed: int, effort: int) -> None:
        self.rng, self.effort = random.Random(seed), effort
        self.boxes = 16 * 4**effort
        self.adjugates = Adjugates(5 * 10**6 * 4**effort)

    def prove(self, box: Problem, depth: int) -> Json | None:
        self.boxes -= 1
        peeling, state = peeled(box)
        box, edge = residue(box, state.free, state.live), None
        steps: list[Json] = []
        while box.targets:
            core = Core.of(box)
            if len(core.live) < len(box.targets):
                return None
            outcome = self.attempt(box, core)
            if outcome.step is None:
                edge = _edge_to_split(box, core, outcome.edge)
                break
            steps.append(outcome.step | {"clears": box.names(sorted(outcome.cleared))})
            box = without(box, set(outcome.cleared))
        proof: Json = {key: part for key, part in (("peeling", peeling), ("steps", steps)) if part}
        if not box.targets:
            return proof
        split = None if edge is None or depth == _DEEPEST else self.split(box, edge, depth)
        return split and proof | {"split": split}

    def split(self, box: Problem, edge: int, depth: int) -> Json | None:
        at, parts = _middle(box.ranges[edge]), []
        for half in halves(box, edge, at):
            if self.boxes <= 0 or (part := self.prove(half, depth + 1)) is None:
                return None
            parts.append(part)
        return {"edge": box.names(box.network.links[edge][:2]), "at": to_text(at), "parts": parts}

    def attempt(self, box: Problem, core: Core) -> minors.Outcome:
        if not core.varying:
            return _by_fixed_weights(box)
        outcome = self.by_minors(box, core)
        return outcome if outcome.step else self.by_resolvents(box, core) or outcome

    def by_minors(self, box: Problem, core: Core) -> minors.Outcome:
        if core.size > _MINORS_NODES or len(core.varying) > _MINORS_EDGES:
            return minors.Outcome()
        try:
            return minors.attempt(box, core, self.adjugates(core), self.rng)
        except TooLarge:
            return minors.Outcome()

    def by_resolvents(self, box: Problem, core: Core) -> minors.Outcome | None:
        if not core.is_bounded or core.size > min(200, 30 * 1.6**self.effort):
            return None
        step = resolvents.propose(box, core, self.effort)
        if step is None:
            return None
        leaders = box.names(core.nodes[core.size :])
        terms = [
            (term["pole"], [term["gains"].get(name, ("0", "0")) for name in leaders])
            for term in step["terms"]
        ]
        try:
            herds = all(floor > 0 for floor in floors(core, terms))
        except ZeroDivisionError:
            return None
        return minors.Outcome(step, frozenset(box.targets)) if herds else None


def _by_fixed_weights(box: Problem) -> minors.Outcome:
    decision = decide(box.system())
    step = {"rule": "fixed", "certificate": decision.certificate}
    return minors.Outcome(step, frozenset(box.targets)) if decision.herdable else minors.Outcome()


def _edge_to_split(box: Problem, core: Core, suggested: int | None) -> int | None:
    varying = core.varying
    unsure = [k for k in varying if len(box.ranges[k].signs) > 1]
    if unsure:
        return suggested if suggested in unsure else unsure[0]
    if suggested is not None:
        return suggested
    if not core.is_bounded or len(varying) > _MOST_SPLIT_EDGES:
        return None
    return max(varying, key=lambda k: _looseness(core.ranges[k]), default=None)


def _looseness(limits: Range) -> Fraction:
    low, high = minors.span(limits)
    return abs(Fraction(high - low, low + high))


def _middle(limits: Range) -> Exact:
    """A short number well inside the range, or zero if the sign is in doubt."""
    if len(limits.signs) > 1:
        return 0
    if limits.low is None or limits.high is None:
        return 4 * (limits.low or limits.high or 0) or min(limits.signs)
    middle, slack = Fraction(limits.low + limits.high, 2), Fraction(limits.high - limits.low, 20)
    return middle.limit_denominator(int(1 / slack) + 1)


def prove(problem: Problem, seed: int, effort: int) -> Finding | None:
    if problem.is_pattern or effort > _HIGHEST_EFFORT:
        return None
    proof = _Search(seed, effort).prove(problem, 0)
    return None if proof is None else Finding(Claim.ALWAYS, "boxes", {"kind": "boxes"} | proof)
