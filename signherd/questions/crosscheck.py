"""Do the paper's conditions, Z3, exact arithmetic and a float LP tell the same story?"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from functools import partial

from signherd.checker.results.crosscheck import contradictions, evidence_of, verdict_of
from signherd.engine import crosscheck as opinions
from signherd.engine.audit import seal, searching
from signherd.engine.crosscheck import GIVEN, SAMPLES
from signherd.engine.portfolio import decide
from signherd.formats.objects.problem import pose
from signherd.model.finding import Json
from signherd.model.problem import Problem
from signherd.model.result import Result, Verdict
from signherd.paper import CONDITIONS
from signherd.runtime import Budget, Ended, stream

Key = tuple[str, str]
"""A row's source and name."""
Job = tuple[Callable[[], Iterable[Json]], list[Key]]
"""Some work, and the rows that it owes."""
_ORDER = ("paper", "z3", "certify", "exact", "float")


def crosscheck(
    network: object,
    leaders: object,
    *,
    timeout: float | None = 60,
    seed: int = 0,
    workers: int | None = None,
    memory: int | None = None,
) -> Result:
    """Put independent answers side by side in `rows`, and say if they `agree` or `disagree`.

    A row that reaches a limit is "inconclusive". The verdict is `unknown` only if that leaves
    nothing to compare. A float answer that exact arithmetic overrules is listed in
    `float_errors`, and is no disagreement.

    >>> from signherd import Network
    >>> star = Network.from_edges([("a", "b", 1), ("a", "c", -2)], directed=False)
    >>> result = crosscheck(star, ["a"])
    >>> result.verdict.value, [row["source"] for row in result.rows if row["some"] is False]
    ('agree', ['paper', 'paper', 'z3', 'certify'])
    """
    budget = Budget.start(timeout, seed, workers, memory)
    problem, stated = pose(network, leaders, None, None, None)
    rows = _rows(problem, searching(problem, budget))
    errors = [error for row in rows for error in row.pop("errors", ())]
    details = stated | {
        "rows": rows,
        "contradictions": contradictions(rows),
        "float_errors": errors,
    }
    if (verdict := verdict_of(rows)) is Verdict.UNKNOWN:
        stopped = next(row["reason"] for row in rows if row["status"] == "inconclusive")
        details["reason"] = f"no two sources answered the same question: {stopped}"
    result = Result("crosscheck", verdict, evidence_of(problem, rows), problem.network, details)
    return seal(result, budget, stated | {"rows": [], "contradictions": [], "float_errors": []})


def _rows(problem: Problem, budget: Budget) -> list[Json]:
    """Each stage has a share of the time that is left, so that none can starve the next."""

    def share(part: float) -> Budget:
        return budget.within(part * budget.remaining)

    def z3(question: str) -> Job:
        return partial(opinions.z3, problem, question, budget.seed), [("z3", question)]

    oracles = [(source, name) for source in ("exact", "float") for name in (GIVEN, SAMPLES)]
    rows = _gather(
        share(0.4),
        (partial(opinions.weightings, problem, budget.seed), oracles),
        (partial(opinions.paper, problem), [("paper", name) for name in CONDITIONS]),
    )
    rows.append(opinions.certified(problem, decide(problem, share(0.5))))
    rows += _gather(share(0.2), z3(GIVEN))
    if budget.workers > 1:
        rows += _gather(share(0.9), z3("every"), z3("some"))
    else:
        rows += _gather(share(0.45), z3("every"))
        rows += _gather(share(0.8), z3("some"))
    shown = {
        f"{row['source']}-{kind}": (row[kind], kind == "example")
        for row in rows
        for kind in ("example", "counterexample")
        if kind in row and row["source"] != "exact"
    }
    owed = [("float", name) for name in shown]
    rows += _gather(budget, (partial(opinions.witnesses, problem, shown), owed))
    return sorted(rows, key=lambda row: _ORDER.index(row["source"]))


def _gather(budget: Budget, *jobs: Job) -> list[Json]:
    """The rows that the jobs owe. Those that a limit cut off say so."""
    found: dict[Key, Json] = {}
    for k, event in stream(budget, *(job for job, _ in jobs)):
        if not isinstance(event, Ended):
            found[event["source"], event["name"]] = event
        elif event.reason:
            for key in jobs[k][1]:
                found.setdefault(key, opinions.row(*key, "inconclusive", event.reason))
    return [found[key] for _, owed in jobs for key in owed]
