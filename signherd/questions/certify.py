"""Which weightings are herdable: all, some or none?"""

from __future__ import annotations

from dataclasses import replace

from signherd.checker.reading import weakest
from signherd.engine.audit import confirm, searching, verified
from signherd.engine.critical import critical_edges
from signherd.engine.improve import rational
from signherd.engine.portfolio import Knowledge, begin, decide, finish
from signherd.formats.objects.problem import pose
from signherd.lazy import cvc5, load
from signherd.model.certificates import Solver
from signherd.model.codec import to_json
from signherd.model.errors import InputError
from signherd.model.finding import Claim, implied
from signherd.model.problem import Problem
from signherd.model.result import Evidence, Json, Result, Verdict
from signherd.runtime import Budget


def certify(
    network: object,
    leaders: object,
    *,
    weightings: str = "every",
    targets: object = None,
    tolerance: object = None,
    self_loops: str | None = None,
    critical: bool = False,
    second_opinion: bool = False,
    elementary: bool = False,
    timeout: float | None = 60,
    seed: int = 0,
    workers: int | None = None,
    memory: int | None = None,
) -> Result:
    """Decide whether the network is herdable `always`, `never`, or that it `depends`.

    Each weight ranges over all numbers of its sign, unless `tolerance` or the network limits it.
    `almost_every` in the result says whether the failures are only coincidences. With
    `weightings="almost-every"` only that is asked, and `almost-always` takes the place of `always`.
    `critical` also finds the edges that an `always` needs. `second_opinion` gives cvc5 whatever
    rests on Z3 alone. `elementary` seeks a proof that `signherd/standalone.py` can check.

    >>> from signherd import Network
    >>> star = Network.from_edges([("a", "b", 1), ("a", "c", -2)], directed=False)
    >>> certify(star, ["a"]).verdict.value, certify(star, ["b"]).verdict.value
    ('never', 'always')
    >>> certify(star, ["b"], weightings="almost-every").verdict.value
    'almost-always'
    """
    budget = Budget.start(timeout, seed, workers, memory)
    if weightings not in ("every", "almost-every"):
        raise InputError(f"weightings must be 'every' or 'almost-every', not {weightings!r}")
    generic = weightings == "almost-every"
    if generic and critical:
        raise InputError("critical edges are those of an 'always', which almost-every does not ask")
    if elementary and (generic or critical):
        raise InputError("the elementary rules cover neither almost-every nor critical edges")
    problem, stated = pose(network, leaders, targets, tolerance, self_loops)
    if second_opinion:
        cvc5.Solver  # noqa: B018 - a missing extra should be named before the search, not after.
    describe, early = _generic_details if generic else _details, None
    if generic:
        known = _almost_every(problem, searching(problem, budget))
    else:
        search = searching(problem, budget)
        known = begin(problem, search, every=True, some=True, almost=True)
        early = _secured(problem, stated, known, search)
        known = finish(problem, search, known, every=True, some=True)
        known = replace(known, fails=known.fails and rational(problem, known.fails, budget))
    found: Json = {}
    if elementary:
        known, found["elementary"] = load("engine.elementary:elementary")(problem, known, budget)
    details = stated | describe(problem, known) | found
    parts = [f.evidence for claim in Claim if (f := known.finding(claim))]
    if second_opinion and known.proof and isinstance(known.proof.certificate, Solver):
        details["second_opinion"] = confirm(
            problem, known.proof.certificate, searching(problem, budget)
        )
    if critical and known.always:
        details["critical"] = edges = critical_edges(problem, searching(problem, budget))
        proofs = (proof for row in edges["edges"] for proof in row["certificates"].values())
        parts += (Evidence.SOLVER for proof in proofs if isinstance(proof, Solver))
    verdict = Verdict.ALMOST_ALWAYS if generic and known.almost_every else known.verdict
    result = Result("certify", verdict, weakest(parts), problem.network, to_json(details))
    final = verified(result, budget, stated | describe(problem, Knowledge()))
    if early is not None and final.evidence is Evidence.NONE:
        return _partial(problem, stated, replace(early, reason=final.reason))
    return final


def _secured(problem: Problem, stated: Json, known: Knowledge, budget: Budget) -> Knowledge | None:
    """Verify `almost_every` before a search that may leave no time for it."""
    found = known.almost or known.robust
    if not found or not known.open(every=True, some=True):
        return None
    early = Knowledge(reason="the search goes on").plus(found)
    checked = verified(_partial(problem, stated, early), budget, {})
    return early if checked.evidence is Evidence.CHECKED else None


def _partial(problem: Problem, stated: Json, known: Knowledge) -> Result:
    details = to_json(stated | _details(problem, known))
    return Result("certify", Verdict.UNKNOWN, Evidence.CHECKED, problem.network, details)


def _almost_every(problem: Problem, budget: Budget) -> Knowledge:
    """Whether some weighting works is asked only once an open set is known to fail."""
    known = decide(problem, budget, every=False, some=False, almost=True)
    if known.robust:
        some = decide(problem, budget, every=False)
        known = replace(known, works=some.works, never=some.never, reason=some.reason)
    return known


def _generic_details(problem: Problem, known: Knowledge) -> Json:
    proof = known.proof or known.almost
    decisive = proof or known.robust
    details: Json = {"weightings": "almost-every", "almost_every": known.almost_every}
    details |= {"every": known.every, "some": known.almost_every or known.some}
    details["method"] = decisive.method if decisive and not known.reason else None
    if proof:
        details["certificate"] = proof.certificate
    if known.works:
        details["example"] = known.works.witness(problem)
    if known.almost_every is False:
        fails = known.robust
        details["counterexample"] = fails.witness(problem) if fails else implied(problem)
    if known.reason:
        details["reason"] = known.reason
    return details


def _details(problem: Problem, known: Knowledge) -> Json:
    proof = known.proof
    # "Depends" is settled by whichever witness the given weights did not supply.
    witnesses = [f for f in (known.fails, known.works) if f]
    decisive = proof or min(witnesses, key=lambda f: f.method == "given-weights", default=None)
    details: Json = {"every": known.every, "some": known.some, "almost_every": known.almost_every}
    details["method"] = decisive.method if decisive and not known.reason else None
    if proof:
        details["certificate"] = proof.certificate
    if not proof or proof.evidence is Evidence.SOLVER:
        if known.almost:
            details["almost_every_certificate"] = known.almost.certificate
        if known.robust:
            details["robust_counterexample"] = known.robust.witness(problem)
    if known.some:
        details["example"] = known.works.witness(problem) if known.works else implied(problem)
    if known.every is False:
        fails = known.fails
        details["counterexample"] = fails.witness(problem) if fails else implied(problem)
    if known.reason:
        details["reason"] = known.reason
    return details
