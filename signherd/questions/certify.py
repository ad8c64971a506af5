"""Which weightings are herdable: all, some or none?"""

from __future__ import annotations

from dataclasses import replace

from signherd.engine.audit import seal, searching
from signherd.engine.improve import rational
from signherd.engine.portfolio import Knowledge, decide
from signherd.formats.objects.problem import pose
from signherd.model.errors import InputError, InternalError
from signherd.model.finding import Finding, Json, implied
from signherd.model.problem import Problem
from signherd.model.result import Evidence, Result, Verdict
from signherd.runtime import Budget, LimitReached, call

_VERDICTS = {
    (True, True): Verdict.ALWAYS,
    (False, True): Verdict.DEPENDS,
    (False, False): Verdict.NEVER,
}


def certify(
    network: object,
    leaders: object,
    *,
    targets: object = None,
    tolerance: object = None,
    self_loops: str | None = None,
    critical: bool = False,
    second_opinion: bool = False,
    timeout: float | None = 60,
    seed: int = 0,
    workers: int | None = None,
    memory: int | None = None,
) -> Result:
    """Decide whether the network is herdable `always`, `never`, or that it `depends`.

    Each weight ranges over all numbers of its sign, unless `tolerance` or the network limits it.
    `critical` also finds the edges that an `always` needs. `second_opinion` gives cvc5 whatever
    rests on Z3 alone.

    >>> from signherd import Network
    >>> star = Network.from_edges([("a", "b", 1), ("a", "c", -2)], directed=False)
    >>> certify(star, ["a"]).verdict.value, certify(star, ["b"]).verdict.value
    ('never', 'always')
    """
    budget = Budget.start(timeout, seed, workers, memory)
    problem, stated = pose(network, leaders, targets, tolerance, self_loops)
    if second_opinion:
        _require_cvc5()
    known = decide(problem, searching(problem, budget))
    if known.fails:
        known = replace(known, fails=rational(problem, known.fails, budget))
    details = stated | _details(problem, known)
    proof = known.always or known.never
    on_solver = proof is not None and proof.certificate["kind"] == "solver"
    if proof and on_solver and second_opinion:
        details["second_opinion"] = _second_opinion(problem, proof, searching(problem, budget))
    if critical and known.always:
        details["critical"], rests = _critical(problem, searching(problem, budget))
        on_solver |= rests
    verdict = _VERDICTS.get((known.every, known.some), Verdict.UNKNOWN)  # type: ignore[arg-type]
    established = known.every is not None or known.some is not None
    evidence = Evidence.SOLVER if on_solver else Evidence.CHECKED if established else Evidence.NONE
    result = Result("certify", verdict, evidence, problem.network, details)
    return seal(result, budget, stated | _details(problem, Knowledge()))


def _details(problem: Problem, known: Knowledge) -> Json:
    proof = known.always or known.never
    # "Depends" is settled by whichever witness the given weights did not supply.
    witnesses = [f for f in (known.fails, known.works) if f]
    decisive = proof or min(witnesses, key=lambda f: f.method == "given-weights", default=None)
    details: Json = {"every": known.every, "some": known.some}
    details["method"] = decisive.method if decisive and not known.reason else None
    if proof:
        details["certificate"] = proof.certificate
    if known.some:
        details["example"] = known.works.witness(problem) if known.works else implied(problem)
    if known.every is False:
        fails = known.fails
        details["counterexample"] = fails.witness(problem) if fails else implied(problem)
    if known.reason:
        details["reason"] = known.reason
    return details


def _require_cvc5() -> None:
    from importlib.util import find_spec

    if find_spec("cvc5") is None:
        raise InputError('a second opinion needs cvc5: pip install ".[cvc5]"')


def _second_opinion(problem: Problem, proof: Finding, budget: Budget) -> Json:
    from signherd.smt.second_opinion import ask

    try:
        answer = call(budget, ask, problem, proof.certificate)
    except LimitReached as limit:
        return {"solver": "cvc5", "answer": "unknown", "reason": str(limit)}
    if answer == "sat":
        document = {"network": problem.network.to_dict(), **problem.details()}
        document["certificate"] = proof.certificate
        raise InternalError(f"cvc5 contradicts Z3's proof of '{proof.claim}'", document)
    return {"solver": "cvc5", "answer": answer}


def _critical(problem: Problem, budget: Budget) -> tuple[Json, bool]:
    """The critical edges, and whether any of that rests on the solver."""
    from signherd.engine.critical import critical

    data = critical(problem, budget)
    return data, _rests_on_solver(data)


def _rests_on_solver(data: object) -> bool:
    if isinstance(data, dict):
        return data.get("kind") == "solver" or any(map(_rests_on_solver, data.values()))
    return isinstance(data, list) and any(map(_rests_on_solver, data))
