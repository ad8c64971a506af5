"""Where to put the inputs: which single nodes work as leaders, or the fewest that do together."""

from __future__ import annotations

from dataclasses import replace

from signherd.checker.reading import weakest
from signherd.engine.audit import seal
from signherd.engine.leaders.progress import Ledger, Proved, Task
from signherd.engine.leaders.schedule import Campaign
from signherd.formats.objects.convert import as_network
from signherd.formats.objects.problem import as_problem
from signherd.methods.leaders.hitting_set import Part
from signherd.model.errors import InputError
from signherd.model.finding import Json
from signherd.model.numbers import to_text
from signherd.model.problem import Problem
from signherd.model.result import Result, Verdict
from signherd.runtime import Budget

_WEIGHTINGS = ("every", "some", "given")


def leaders(
    network: object,
    *,
    weightings: str = "every",
    minimum: bool = False,
    require: object = (),
    forbid: object = (),
    targets: object = None,
    tolerance: object = None,
    self_loops: str | None = None,
    timeout: float | None = 60,
    seed: int = 0,
    workers: int | None = None,
    memory: int | None = None,
) -> Result:
    """Find the single nodes that herd the network for "every", "some" or the "given" weighting.

    With `minimum`, find a smallest set of leaders and prove a lower bound. The nodes in `require`
    lead in any case, and those in `forbid` never do. A deadline leaves the best found so far.

    >>> from signherd import Network
    >>> star = Network.from_edges([("a", "b", 1), ("a", "c", -2)], directed=False)
    >>> leaders(star).leaders
    ['b', 'c']
    >>> fewest = leaders(star, minimum=True, require=["a"], forbid=["b"])
    >>> fewest.verdict.value, fewest.leaders
    ('optimal', ['a', 'c'])
    """
    budget = Budget.start(timeout, seed, workers, memory)
    problem = as_problem(as_network(network, targets, require, forbid), None, targets, tolerance)
    problem = replace(problem, network=problem.network.with_self_loops(self_loops))
    _check_weightings(problem, weightings, self_loops)
    required = frozenset(problem.network.find(() if require is None else require, "required node"))
    forbidden = frozenset(problem.network.find(() if forbid is None else forbid, "forbidden node"))
    for name in problem.names(sorted(required & forbidden)):
        raise InputError(f"the node {name!r} is both required and forbidden")
    task = Task(problem, weightings, bool(minimum), required, forbidden, budget.seed)
    if not minimum and not task.pool:
        raise InputError("every node is required or forbidden, so there is no candidate to try")

    stated = problem.details() | ({"self_loops": self_loops} if self_loops else {})
    stated |= {"weightings": weightings, "minimum": task.minimum}
    stated |= {
        "require": problem.names(sorted(required)),
        "forbid": problem.names(sorted(forbidden)),
    }
    campaign = Campaign(task, budget)
    reason = campaign.run()
    answer = _fewest if minimum else _singles
    verdict, details, proved = answer(campaign.ledger)
    details = stated | details | ({"reason": reason} if reason else {})
    result = Result(
        "leaders", verdict, weakest(p.evidence for p in proved), problem.network, details
    )
    return seal(result, budget, stated | answer(Ledger(task))[1])


def _check_weightings(problem: Problem, weightings: str, self_loops: str | None) -> None:
    if weightings not in _WEIGHTINGS:
        raise InputError(f"weightings must be 'every', 'some' or 'given', not {weightings!r}")
    if weightings == "given":
        if problem.tolerance is not None or self_loops:
            option = "self-loops of unknown size" if self_loops else "a tolerance"
            raise InputError(f"the given weights leave no room for {option}; ask for every or some")
        problem.network.require_weights()


def _singles(ledger: Ledger) -> tuple[Verdict, Json, list[Proved]]:
    problem = ledger.task.problem
    names = problem.network.nodes
    found = dict(sorted((min(success.nodes), success.entry) for success in ledger.successes))
    details: Json = {"leaders": problem.names(list(found))}
    details["candidates"] = {
        names[v]: True if v in found else None if v in ledger.possible else False
        for v in sorted(ledger.task.pool)
    }
    details["certificates"] = {names[v]: entry for v, entry in found.items()}
    details["blocks"] = [_written(problem, block) for block in ledger.blocks]
    verdict = Verdict.FOUND if found else Verdict.UNKNOWN if ledger.possible else Verdict.NONE
    return verdict, details, [*ledger.successes, *ledger.blocks]


def _fewest(ledger: Ledger) -> tuple[Verdict, Json, list[Proved]]:
    problem, parts = ledger.task.problem, ledger.bound.parts
    details: Json = {"leaders": [], "lower_bound": ledger.lower_bound}
    verdict = Verdict.NONE if ledger.impossible else Verdict.UNKNOWN
    for best in ledger.successes:
        verdict = Verdict.OPTIMAL if ledger.settled else Verdict.BOUNDED
        details["leaders"] = problem.names(sorted(ledger.task.required | best.nodes))
        details["certificate"] = best.entry
    # Most blocks only steered the search. The result keeps those that the bound counts.
    used = sorted({k for p in parts for case in p.cases if isinstance(case, dict) for k in case})
    blocks = [ledger.blocks[k] for k in used] + ([ledger.impossible] if ledger.impossible else [])
    place = {k: i for i, k in enumerate(used)}
    details["blocks"] = [_written(problem, block) for block in blocks]
    details["bound"] = [_written_part(problem, part, place) for part in parts]
    return verdict, details, [*ledger.successes, *blocks]


def _written(problem: Problem, block: Proved) -> Json:
    return {"nodes": problem.names(sorted(block.nodes))} | block.entry


def _written_part(problem: Problem, part: Part, place: dict[int, int]) -> Json:
    cases = [
        {"split": problem.network.nodes[case]}
        if isinstance(case, int)
        else {"shares": [[place[k], to_text(share)] for k, share in sorted(case.items())]}
        for case in part.cases
    ]
    return {"needs": part.needs, "cases": cases}
