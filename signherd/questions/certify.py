"""Which weightings are herdable: all, some or none?"""

from __future__ import annotations

from dataclasses import replace

from signherd.checker.reading import weakest
from signherd.engine.audit import confirm, searching, verified
from signherd.engine.critical import critical_edges
from signherd.engine.improve import rational
from signherd.engine.portfolio import Knowledge, decide
from signherd.formats.objects.problem import pose
from signherd.lazy import cvc5
from signherd.model.certificates import Solver
from signherd.model.codec import to_json
from signherd.model.finding import Json, implied
from signherd.model.problem import Problem
from signherd.model.result import Evidence, Result
from signherd.runtime import Budget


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
        cvc5.Solver  # noqa: B018 - a missing extra should be named before the search, not after.
    known = decide(problem, searching(problem, budget))
    if known.fails:
        known = replace(known, fails=rational(problem, known.fails, budget))
    details = stated | _details(problem, known)
    parts = [f.evidence for f in (known.proof, known.works, known.fails) if f]
    if second_opinion and known.proof and isinstance(known.proof.certificate, Solver):
        details["second_opinion"] = confirm(
            problem, known.proof.certificate, searching(problem, budget)
        )
    if critical and known.always:
        details["critical"] = edges = critical_edges(problem, searching(problem, budget))
        proofs = (proof for row in edges["edges"] for proof in row["certificates"].values())
        parts += (Evidence.SOLVER for proof in proofs if isinstance(proof, Solver))
    result = Result("certify", known.verdict, weakest(parts), problem.network, to_json(details))
    return verified(result, budget, stated | _details(problem, Knowledge()))


def _details(problem: Problem, known: Knowledge) -> Json:
    proof = known.proof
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
