"""Find a weighting that is not herdable."""

from __future__ import annotations

import os

from signherd import formats
from signherd.engine.audit import searching, verified
from signherd.engine.improve import rational, rounded
from signherd.engine.portfolio import Knowledge, decide
from signherd.formats.objects.problem import pose
from signherd.model.codec import to_json
from signherd.model.finding import Finding, implied
from signherd.model.problem import Problem
from signherd.model.result import Evidence, Json, Result, Verdict
from signherd.runtime import Budget


def counterexample(
    network: object,
    leaders: object,
    *,
    targets: object = None,
    tolerance: object = None,
    self_loops: str | None = None,
    output: str | os.PathLike[str] | None = None,
    timeout: float | None = 60,
    seed: int = 0,
    workers: int | None = None,
    memory: int | None = None,
) -> Result:
    """Find a failing weighting, as small and round as a short search makes it, or prove `none`.

    With `output`, it is also saved as a network file that `check` rejects, and the result's
    `output` names that file. Irrational weights fit no such file; `output` is then None.

    >>> from signherd import Network
    >>> star = Network.from_edges([("a", "b", 0.37), ("a", "c", -2)], directed=False)
    >>> counterexample(star, ["a"]).counterexample["weights"]
    [['a', 'b', '1'], ['a', 'c', '-1']]
    """
    budget = Budget.start(timeout, seed, workers, memory)
    problem, stated = pose(network, leaders, targets, tolerance, self_loops)
    known = decide(problem, searching(problem, budget), some=False)
    fails = known.fails
    if known.every is False:
        fails = rounded(problem, fails and rational(problem, fails, budget), budget)
    result = verified(_result(problem, stated, known, fails), budget, stated | {"method": None})
    if output is None:
        return result
    saved = result.verdict is Verdict.FOUND and not (fails and fails.irrational)
    if saved:
        formats.write(
            problem.network.reweighted(fails.rationals if fails else problem.given), output
        )
    details = result._details | {"output": os.fspath(output) if saved else None}
    return Result(result.question, result.verdict, result.evidence, result.network, details)


def _result(problem: Problem, stated: Json, known: Knowledge, fails: Finding | None) -> Result:
    proof = None if fails else known.proof
    decisive = fails or proof
    details = stated | {"method": decisive.method if decisive else None}
    evidence = decisive.evidence if decisive else Evidence.NONE
    if proof:
        details["certificate"] = proof.certificate
    if known.every is False:
        details["counterexample"] = fails.witness(problem) if fails else implied(problem)
    if known.reason:
        details["reason"] = known.reason
    verdict = {False: Verdict.FOUND, True: Verdict.NONE, None: Verdict.UNKNOWN}[known.every]
    return Result("counterexample", verdict, evidence, problem.network, to_json(details))
