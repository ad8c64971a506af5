"""Seeks the exact failure condition, and settles for a sufficient and a necessary one."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple

from msgspec import structs

from signherd.algebra.allowance import TooLarge
from signherd.algebra.ratios import around
from signherd.methods.conditions.minor import minor
from signherd.methods.conditions.simplification import Simplifier
from signherd.methods.conditions.supports import Analysis
from signherd.model.certificates import Obstruction, Witness
from signherd.model.conditions import Alternative, Condition
from signherd.model.problem import Problem
from signherd.runtime import report

_WORK = 8_000_000
"""For each stage. That takes a second or two."""


class Answer(NamedTuple):
    fails_when: list[Alternative]
    condition: Condition | None = None
    fails_only_if: list[Alternative] | None = None


def answers(problem: Problem, fails: Witness | None, seed: int) -> Iterator[Answer]:
    """Each is better than the one before, so that a deadline finds the best so far."""
    best = Answer([])
    if fails and isinstance(fails.certificate, Obstruction):
        yield (best := Answer([around(problem, fails)], Condition(around=True)))
    report("going through the ways to fail")
    try:
        analysis = Analysis(problem, seed, _WORK)
    except TooLarge:
        return
    try:
        supports = analysis.supports()
    except TooLarge:
        supports = None
    if supports is None and not analysis.failures and fails:
        analysis = Analysis(problem, seed, _WORK // 2)
        with suppress(TooLarge):
            analysis.only(
                problem.network.index[v] for v in getattr(fails.certificate, "vector", ())
            )
    if supports is not None or analysis.failures:
        report("simplifying the condition")
        fails_when, condition = Simplifier(analysis, _WORK).run()
        if supports is not None:
            yield Answer(fails_when, structs.replace(condition, supports=supports))
            return
        yield (best := Answer(fails_when, structs.replace(condition, lemmas=[])))
    report("seeking a necessary condition")
    with suppress(TooLarge):
        if found := minor(Analysis(problem, seed, _WORK)):
            condition = best.condition or Condition()
            condition = structs.replace(condition, peeling=analysis.peeled.steps, minor=found[0])
            yield Answer(best.fails_when, condition, found[1])
