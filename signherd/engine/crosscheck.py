"""The rows of `crosscheck`'s table, one source to a function, and the share of time for each.

Each generator runs in a worker. It may yield a row again, to replace it with more that is known.
"""

from __future__ import annotations

import random
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial

from signherd.engine.knowledge import Knowledge
from signherd.engine.portfolio import decide
from signherd.linear.exact import evaluate
from signherd.linear.numeric import MAX_NODES, oracle
from signherd.methods.nonlinear import direct
from signherd.methods.some.magnitudes import scattered
from signherd.model.certificates import Witness
from signherd.model.finding import Claim, Finding
from signherd.model.numbers import Exact, from_text
from signherd.model.problem import Problem
from signherd.model.result import Json, Verdict
from signherd.paper import CONDITIONS
from signherd.paper.conditions import cheapest_first
from signherd.runtime import Budget, Ended, report, stream

Key = tuple[str, str]
"""A row's source and name."""
Job = tuple[Callable[[], Iterable[Json]], list[Key]]
"""Some work, and the rows that it owes."""
_ORDER = ("paper", "z3", "certify", "exact", "float")
GIVEN, SAMPLES = "given-weights", "samples"
_STATUS = {True: "herdable", False: "not-herdable", None: "inconclusive"}
_SOUGHT = {GIVEN: "a positive state", "some": "weights that work", "every": "weights that fail"}


def row(source: str, name: str, status: str, reason: str, **claims: object) -> Json:
    head = {"source": source, "name": name, "status": status, "reason": reason}
    return head | dict.fromkeys(("herdable", "every", "some")) | claims


def _witnessed(problem: Problem, *findings: Finding | None) -> Json:
    """What these weightings show about all weightings, with their certificates."""
    keys: Json = {}
    for finding in filter(None, findings):
        if finding.claim is Claim.WORKS:
            keys |= {"some": True, "example": finding.witness(problem)}
        else:
            keys |= {"every": False, "counterexample": finding.witness(problem)}
    return keys


def _unweighted(problem: Problem, source: str) -> Json | None:
    if all(problem.given):
        return None
    return row(source, GIVEN, "does-not-apply", "an edge of unknown sign has no weight")


def paper(problem: Problem) -> Iterator[Json]:
    report("testing the paper's conditions")
    for name, outcome in cheapest_first(problem.network, problem.names(problem.leaders)):
        keys = outcome.to_dict()
        if not name.startswith("leader-selection"):
            del keys["selected"]
        yield row("paper", name, **keys)


def weightings(problem: Problem, seed: int, samples: int = 20) -> Iterator[Json]:
    """The exact and the float oracle, on the given weights and then on samples."""
    report("checking the given weights")
    if blank := _unweighted(problem, "exact"):
        yield from (blank, blank | {"source": "float"})
    else:
        finding = evaluate(problem, problem.given, GIVEN)
        works = finding.claim is Claim.WORKS
        keys = _witnessed(problem, finding) | {"herdable": works}
        yield row("exact", GIVEN, _STATUS[works], "decided in rational arithmetic", **keys)
        yield _float_row(problem, GIVEN, problem.given, works)
    report("checking sampled weights")
    rng, first = random.Random(seed), dict[Claim, Finding]()
    exact, floats, errors = Counter[str](), Counter[str](), list[str]()
    for k in range(samples if problem.size <= 100 else 2):
        # Few values make the coincidences at which weightings fail; many make them generic.
        weights = scattered(problem, rng, (2, 3, 10, 100)[k % 4])
        finding = evaluate(problem, weights, SAMPLES)
        first.setdefault(finding.claim, finding)
        works = finding.claim is Claim.WORKS
        exact[_STATUS[works]] += 1
        yield _tally("exact", exact) | _witnessed(problem, *first.values())
        floated = _float_row(problem, f"sample {k + 1}", weights, works)
        floats[floated["status"]] += 1
        errors += floated["errors"]
        yield _tally("float", floats) | {"errors": list(errors)}


def _tally(source: str, counts: Counter[str]) -> Json:
    seen = [status for status in _STATUS.values() if counts[status]]
    status = "mixed" if counts["herdable"] and counts["not-herdable"] else seen[0]
    return row(source, SAMPLES, status, ", ".join(f"{counts[s]} {s}" for s in seen))


def _float_row(problem: Problem, name: str, weights: Sequence[Exact], truth: bool) -> Json:
    answer = oracle(problem.system(weights))
    if answer is None:
        large = problem.size > MAX_NODES
        reason = f"it takes up to {MAX_NODES} nodes" if large else "rounding could decide it"
    else:
        reason = f"exact arithmetic {'agrees' if answer == truth else 'overrules it'}"
    wrong = answer not in (truth, None)
    errors = [f"on {name} it says {_STATUS[answer]}, not {_STATUS[truth]}"] if wrong else []
    claim = answer if name == GIVEN else None
    return row("float", name, _STATUS[answer], reason, herdable=claim, errors=errors)


def witnesses(problem: Problem, shown: dict[str, tuple[Witness, bool]]) -> Iterator[Json]:
    """The float oracle on each named witness, which is known to work or to fail."""
    report("giving the witnesses to the float LP")
    for name, (witness, works) in shown.items():
        texts = [w for _, _, w in witness.weights if isinstance(w, str)]
        if len(texts) < len(witness.weights):
            yield row("float", name, "does-not-apply", "no float holds an irrational weight")
        else:
            yield _float_row(problem, name, [*map(from_text, texts)], works)


def certified(problem: Problem, known: Knowledge) -> Json:
    """What `certify` makes of it, with every method at its disposal."""
    status = "inconclusive" if known.verdict is Verdict.UNKNOWN else known.verdict.value
    findings = filter(None, [known.proof] if known.proof else [known.works, known.fails])
    reason = known.reason or "by " + " and ".join(finding.method for finding in findings)
    keys = _witnessed(problem, known.works, known.fails)
    keys |= {"every": known.every, "some": known.some}
    keys |= {"certificate": known.proof.certificate} if known.proof else {}
    return row("certify", "all-methods", status, reason, **keys)


def z3(problem: Problem, question: str, seed: int) -> Iterator[Json]:
    """Z3 alone, about the given weights, "every" weighting or "some"."""
    given = question == GIVEN
    if given and (blank := _unweighted(problem, "z3")):
        yield blank
        return
    status, note, witness = (
        direct.given(problem, seed) if given else direct.ask(problem, question, seed)
    )
    if status == "unknown":
        yield row("z3", question, "inconclusive", note)
        return
    keys = _witnessed(problem, witness)
    keys["herdable" if given else question] = (status == "sat") != (question == "every")
    verb = "finds" if status == "sat" else "rules out"
    yield row("z3", question, status, f"the {note} encoding {verb} {_SOUGHT[question]}", **keys)


def rows_of(problem: Problem, budget: Budget) -> list[Json]:
    """Each stage has a share of the time that is left, so that none can starve the next."""

    def share(part: float) -> Budget:
        return budget.within(part * budget.remaining)

    def asking(question: str) -> Job:
        return partial(z3, problem, question, budget.seed), [("z3", question)]

    oracles = [(source, name) for source in ("exact", "float") for name in (GIVEN, SAMPLES)]
    rows = _gather(
        share(0.4),
        (partial(weightings, problem, budget.seed), oracles),
        (partial(paper, problem), [("paper", name) for name in CONDITIONS]),
    )
    rows.append(certified(problem, decide(problem, share(0.5))))
    rows += _gather(share(0.2), asking(GIVEN))
    if budget.workers > 1:
        rows += _gather(share(0.9), asking("every"), asking("some"))
    else:
        rows += _gather(share(0.45), asking("every"))
        rows += _gather(share(0.8), asking("some"))
    shown = {
        f"{row['source']}-{kind}": (row[kind], kind == "example")
        for row in rows
        for kind in ("example", "counterexample")
        if kind in row and row["source"] != "exact"
    }
    owed = [("float", name) for name in shown]
    rows += _gather(budget, (partial(witnesses, problem, shown), owed))
    return sorted(rows, key=lambda row: _ORDER.index(row["source"]))


def _gather(budget: Budget, *jobs: Job) -> list[Json]:
    """The rows that the jobs owe. Those that a limit cut off say so."""
    found: dict[Key, Json] = {}
    for k, event in stream(budget, *(job for job, _ in jobs)):
        if not isinstance(event, Ended):
            found[event["source"], event["name"]] = event
        elif event.reason:
            for key in jobs[k][1]:
                found.setdefault(key, row(*key, "inconclusive", event.reason))
    return [found[key] for _, owed in jobs for key in owed]
