"""Find a weighting that is not herdable."""

from __future__ import annotations

import os

from signherd import formats
from signherd.engine.audit import searching, verified
from signherd.engine.improve import rational, rounded
from signherd.engine.knowledge import Knowledge
from signherd.engine.portfolio import decide
from signherd.formats.objects.problem import pose
from signherd.model.codec import to_json
from signherd.model.result import Result, Verdict
from signherd.runtime import Budget

_KEYS = "method", "certificate", "counterexample", "reason"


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
    # One finding is enough, and weights that fail say more than a proof that all do.
    proved = Knowledge(known.always, known.never, reason=known.reason)
    known = Knowledge(fails=fails) if fails else proved
    keys = {key: value for key, value in known.details(problem).items() if key in _KEYS}
    verdict = {False: Verdict.FOUND, True: Verdict.NONE, None: Verdict.UNKNOWN}[known.every]
    details = to_json(stated | keys)
    result = Result("counterexample", verdict, known.evidence, problem.network, details)
    result = verified(result, budget, stated | {"method": None})
    if output is None:
        return result
    saved = result.verdict is Verdict.FOUND and not (fails and fails.irrational)
    if saved:
        formats.write(
            problem.network.reweighted(fails.rationals if fails else problem.given), output
        )
    return result._with(output=os.fspath(output) if saved else None)
