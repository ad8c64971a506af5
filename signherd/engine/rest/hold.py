"""The search of `hold`: one stable weighting gives one side, and a prover settles the other."""

from __future__ import annotations

import random
from collections.abc import Iterator
from fractions import Fraction
from functools import partial
from itertools import product

from signherd.algebra.rationals import fraction
from signherd.algebra.stability import Values, is_stable, negated, rest_point
from signherd.engine.rest import EFFORTS
from signherd.engine.rest.prover import Prover
from signherd.engine.rest.summary import stable
from signherd.linear.simplex import positive_solution
from signherd.methods.rest.blocks import Blocks
from signherd.methods.rest.ranges import is_witness
from signherd.model.numbers import Exact, simplest
from signherd.model.problem import Problem
from signherd.model.rest_certificates import Refutation
from signherd.model.result import Json
from signherd.model.scenario import SIGNS, Scenario
from signherd.runtime import Budget, Ended, stream


def decide(problem: Problem, given: bool, budget: Budget) -> tuple[Json, str | None]:
    """The keys of the result that were proved, with `unstable`, and the limit that was reached."""
    single = given or Scenario.pressed(problem, {}).is_single
    job = partial(_one, problem) if single else partial(_all, problem, budget.seed)
    known: Json = {"every": None, "some": None}
    limit = None
    for _, step in stream(budget, job):
        if isinstance(step, Ended):
            limit = step.reason
        else:
            known |= step
    return known, limit


def _one(problem: Problem) -> Iterator[Json]:
    if not is_stable(Scenario.pressed(problem, {}), problem.given):
        yield {"unstable": True}
    else:
        known = _at(problem, problem.given)
        yield known | dict.fromkeys(("every", "some"), "example" in known)


def _at(problem: Problem, weights: Values) -> Json:
    """Decide one stable weighting: the followers' rows must balance at positive targets."""
    rows: list[dict[int, Exact]] = [{} for _ in range(problem.size)]
    for u, v, k in Scenario.pressed(problem, {}).arcs:
        if weights[k]:
            rows[v][u] = weights[k]
    followers = (row for v, row in enumerate(rows) if row and v not in problem.leaders)
    state, conflict = positive_solution(followers, problem.targets)
    if state is None:
        factors = [(conflict or {}).get(v, 0) for v in problem.targets]
        return {"every": False, "counterexample": stable(problem, [*weights, *factors])}
    inputs = [-sum(w * state.get(u, 0) for u, w in rows[v].items()) for v in problem.leaders]
    return {"some": True, "example": stable(problem, [*weights, *inputs])}


def _all(problem: Problem, seed: int) -> Iterator[Json]:
    known: Json = {}
    for step in _steps(problem, known, Blocks(random.Random(seed))):
        if not step.keys() <= known.keys():
            known |= step
            yield step
        if "unstable" in known or {"every", "some"} <= known.keys():
            return


def _steps(problem: Problem, known: Json, blocks: Blocks) -> Iterator[Json]:
    still = Prover(Scenario.pressed(problem, {}), blocks)
    edges = len(problem.network.links)
    other: Prover | None = None
    for effort in EFFORTS:
        if other is None:
            answer = still.settle({}, effort)
            if isinstance(answer, Refutation):
                yield {"unstable": True, "certificate": answer}
            if answer is None or isinstance(answer, Refutation):
                continue
            yield _at(problem, answer)
            side = Scenario.not_held if "some" in known else Scenario.held
            other = Prover(side(problem), blocks)
        answer = other.settle({}, effort)
        if isinstance(answer, Refutation):
            yield dict.fromkeys(("every", "some"), "some" in known) | {"certificate": answer}
        elif answer is not None:
            yield _at(problem, answer[:edges])
        elif "some" in known and not other.scenario.is_free:
            yield from (_at(problem, weights) for weights in _suspects(problem, blocks, effort))


def _suspects(problem: Problem, blocks: Blocks, effort: int) -> Iterator[Values]:
    """Weightings within the ranges that move a target in each way, and one between the two."""
    for leader in problem.leaders:
        scenario = Scenario.pressed(problem, {leader: 1})
        prover = Prover(scenario, blocks)
        found: dict[tuple[int, int], Values] = {}
        for target, sign in product(problem.targets, SIGNS):
            answer = prover.settle({target: sign}, effort)
            if answer is not None and not isinstance(answer, Refutation):
                found[target, sign] = answer
                yield answer[:-1]
                if (target, -sign) in found:
                    between = _unmoved(scenario, target, answer, found[target, -sign])
                    yield from (values[:-1] for values in between)


def _unmoved(scenario: Scenario, target: int, start: Values, end: Values) -> Iterator[Values]:
    """Go from one weighting to another an edge at a time. The numerator is affine in each arc."""

    def numerator(values: Values) -> Exact:
        determinant = negated(scenario, values, range(scenario.size)).det()
        return fraction(determinant * rest_point(scenario, values)[target]) if determinant else 0

    before = numerator(start)
    for k in range(len(start) - 1):
        values = [*end[: k + 1], *start[k + 1 :]]
        after = numerator(values)
        if before and before * after <= 0:
            values[k] = simplest(start[k] + (end[k] - start[k]) * Fraction(before, before - after))
            if is_witness(scenario, values):
                yield values
        before = after
