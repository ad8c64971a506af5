"""How far may the weights drift before herding fails?"""

from __future__ import annotations

from signherd.engine.audit import searching, verified
from signherd.engine.radius.bracket import Bracket, close
from signherd.formats.objects.problem import pose
from signherd.model.codec import to_json
from signherd.model.numbers import to_text
from signherd.model.problem import Problem
from signherd.model.result import Evidence, Json, Result, Verdict
from signherd.runtime import Budget


def radius(
    network: object,
    leaders: object,
    *,
    targets: object = None,
    self_loops: str | None = None,
    timeout: float | None = 60,
    seed: int = 0,
    workers: int | None = None,
    memory: int | None = None,
) -> Result:
    """Find how far all the weights may drift at once, each relative to its own size.

    Every weighting within `safe` is herdable, and `counterexample`, within `fails`, is not. The
    verdict is `unbounded` when no drift makes it fail. An edge with a stated range keeps that.

    >>> from signherd import Network
    >>> edges = [("L", "a", 1), ("L", "b", -1), ("a", "c", 1), ("b", "d", 2)]
    >>> result = radius(Network.from_edges(edges, directed=False), ["L"])
    >>> result.verdict.value, result.fails
    ('bounded', '1/3')
    """
    budget = Budget.start(timeout, seed, workers, memory)
    problem, stated = pose(network, leaders, targets, None, self_loops)
    # The search can run to its deadline, and its last proof still has to be checked.
    search = searching(problem, budget).shifted(-min(budget.remaining / 10, 3))
    bracket = close(problem, search)
    verdict = Verdict.UNKNOWN if bracket.fails is None else Verdict.BOUNDED
    decisive = bracket.proof or bracket.counterexample
    evidence = decisive.evidence if decisive else Evidence.NONE
    verdict = Verdict.UNBOUNDED if bracket.is_unbounded else verdict
    details = stated | _details(problem, bracket)
    result = Result("radius", verdict, evidence, problem.network, details)
    return verified(result, budget, stated | _details(problem, Bracket()))


def _details(problem: Problem, bracket: Bracket) -> Json:
    drifts = {"safe": bracket.safe, "fails": bracket.fails}
    details: Json = {
        key: None if value is None else to_text(value) for key, value in drifts.items()
    }
    if bracket.proof:
        details |= {"method": bracket.proof.method, "certificate": bracket.proof.certificate}
    if bracket.counterexample:
        details["counterexample"] = bracket.counterexample.witness(problem)
    if not bracket.is_closed:
        details["reason"] = bracket.limit or "more effort stopped narrowing the gap"
    return dict(to_json(details))
