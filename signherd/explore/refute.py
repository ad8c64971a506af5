"""Seeks the smallest network that breaks a claim."""

from __future__ import annotations

import os
import tempfile
from collections.abc import Iterable, Iterator
from contextlib import closing
from itertools import islice, takewhile

from signherd.engine.audit import GRACE, audit
from signherd.explore.chunks import Job
from signherd.explore.claim import Claim, Property, Truth
from signherd.explore.families import Family, Member
from signherd.explore.parallel import Executor, ParallelMap, executor_for
from signherd.explore.records import MOST_LISTED
from signherd.explore.sampling import samples, simpler
from signherd.formats.atomic import writable
from signherd.formats.writer import write
from signherd.model.errors import InputError
from signherd.model.network import Network
from signherd.model.numbers import whole_number
from signherd.model.result import Evidence, Json, Result, Verdict
from signherd.runtime import Budget, LimitReached, call, report

_MOST_BEFORE_SAMPLING = 1000
"""With `random`, a size is still searched in full if it has no more networks than this."""


def refute(
    premises: Property | Iterable[Property] = (),
    conclusion: Property | None = None,
    *,
    family: str = "trees",
    max_nodes: int | None = None,
    leaders: int = 1,
    random: int | None = None,
    output: str | os.PathLike[str] | None = None,
    scheduler: str | None = None,
    network_timeout: float | None = 30,
    timeout: float | None = None,
    seed: int = 0,
    workers: int | None = None,
    memory: int | None = None,
) -> Result:
    """Find a smallest network on which all the `premises` are true and the `conclusion` false.

    A property is a name, or a function of (network, leaders) that returns True, False or None for
    undecided. `random` replaces the search of the larger sizes by that many samples, and shrinks
    what it finds. `output` gets the counterexample as a network file. The verdict is `refuted`,
    `survives`, or `unknown` if some network is undecided or the deadline comes first.

    >>> result = refute("always", "unisigned-layers", family="trees", max_nodes=8)
    >>> result.verdict.value, result.network
    ('refuted', <Network: 4 nodes, 3 edges, undirected>)
    """
    budget = Budget.start(timeout, seed, workers, memory)
    chosen = Family.of(family, leaders)
    claim = Claim(premises, conclusion, chosen)
    sizes = chosen.sizes(max_nodes)
    count = None if random is None else whole_number(random, 1, "the number of samples")
    if path := "-" if output == "-" else writable(output):
        _require_savable(path)
    job = Job.of(chosen, claim.named, network_timeout, budget)
    with closing(executor_for(scheduler, budget)) as executor:
        search = _Search(claim, executor, job, budget)
        search.run(sizes, count)
    stated = {"premises": claim.premises, "conclusion": claim.conclusion, **chosen.settings(sizes)}
    stated |= {"random": count, "seed": budget.seed, "output": None}
    return search.result(stated, path)


def _require_savable(path: str) -> None:
    """Refuse now what would otherwise be refused after a long search."""
    folder = os.path.dirname(path) or "."
    if path != "-" and not os.access(path if os.path.exists(path) else folder, os.W_OK):
        raise InputError(f"cannot write {path}: permission denied")
    with tempfile.TemporaryDirectory() as scratch:
        try:
            write(Network(("0",), (), False), os.path.join(scratch, os.path.basename(path)))
        except InputError as error:
            raise InputError(str(error).replace(scratch, folder)) from None


class _Search:
    def __init__(self, claim: Claim, executor: Executor, job: Job[Truth], budget: Budget) -> None:
        self.claim, self.executor, self.job, self.budget = claim, executor, job, budget
        self.family = claim.family
        self.covered: dict[int, Json] = {}
        self.undecided: list[Json] = []
        self.on_solver = 0
        self.found: tuple[Member, Truth] | None = None
        self.shrunk_from: int | None = None
        self.reason: str | None = None

    def run(self, sizes: range, count: int | None) -> None:
        small = sizes if count is None else sizes[: self._small(sizes)]
        try:
            self._scan(self.family.listed(small, self.budget), exhaustive=True)
            if count and not self.found:
                drawn = samples(self.family, sizes[len(small) :], count, self.budget.seed)
                self._scan(drawn, exhaustive=False)
                self._shrink()
        except LimitReached as limit:
            self.reason = str(limit)

    def _small(self, sizes: range) -> int:
        """How many of the sizes are small enough to search in full."""
        for k, size in enumerate(sizes):
            if size > 7 or any(islice(self.family.members(size), _MOST_BEFORE_SAMPLING, None)):
                return k
        return len(sizes)

    def _truths(self, members: Iterable[Member], budget: Budget) -> Iterator[tuple[Member, Truth]]:
        executor, job, screen = self.executor, self.job, self.claim.screen
        answers = ParallelMap(executor, job, budget, members, in_order=True, screen=screen)
        for member, answer in answers:
            budget.require_time()
            yield member, self.claim.finish(member, answer)

    def _scan(self, members: Iterable[Member], exhaustive: bool) -> None:
        row: Json = {}
        for member, truth in self._truths(members, self.budget):
            if member.size not in self.covered:
                row["exhaustive"] = exhaustive
                row = {"examined": 0, "matched": 0, "undecided": 0, "exhaustive": False}
                self.covered[member.size] = row
            row["examined"] += 1
            row["undecided"] += truth.undecided
            row["matched"] += bool(truth.matched) and not truth.undecided
            self.on_solver += truth.on_solver
            if truth.undecided and len(self.undecided) < MOST_LISTED:
                self.undecided.append(self.family.describe(member) | {"reason": truth.reason})
            if truth.refutes:
                self.found = member, truth
                return
            report(f"{member.size} nodes: {row['examined']:,} networks examined")
        row["exhaustive"] = exhaustive

    def _shrink(self) -> None:
        """Move to a simpler counterexample for as long as there is one next to the last."""
        # Time is kept back for the verifier, or the deadline would cost the counterexample.
        budget = self.budget.shifted(-min(2, self.budget.remaining))
        floor = self._cleared() or 0
        while self.found:
            member = self.found[0]
            self.shrunk_from = self.shrunk_from or member.size
            report(f"shrinking a counterexample of {member.size} nodes")
            waiting = (m for m in simpler(self.family, member) if m.size > floor)
            # Each batch runs to its end, so that no abandoned work holds up the next.
            while self.found[0] is member:
                if not (batch := list(islice(waiting, 8))):
                    return
                truths = list(self._truths(batch, budget))
                self.found = next((pair for pair in truths if pair[1].refutes), self.found)

    def _cleared(self) -> int | None:
        """The size up to which every network was examined and decided."""
        rows = self.covered
        whole = takewhile(lambda n: rows[n]["exhaustive"] and not rows[n]["undecided"], rows)
        return max(whole, default=None)

    def result(self, stated: Json, path: str | None) -> Result:
        details = stated | {"covered": {str(size): row for size, row in self.covered.items()}}
        details |= {"exhaustive_to": self._cleared(), "undecided": self.undecided}
        details["on_solver"] = self.on_solver
        if self.found:
            try:
                return self._refuted(details, path, *self.found)
            except LimitReached as limit:
                self.reason = f"{limit} while verifying a counterexample"
        undecided = sum(row["undecided"] for row in self.covered.values())
        if undecided and not self.reason:
            self.reason = f"no counterexample, but {undecided:,} undecided network(s)"
        details |= {"reason": self.reason} if self.reason else {}
        verdict = Verdict.UNKNOWN if self.reason else Verdict.SURVIVES
        # Each network was verified as it was decided, but the counts carry no certificate.
        result = Result("refute", verdict, Evidence.NONE, None, details)
        audit(result)
        return result

    def _refuted(self, common: Json, path: str | None, member: Member, truth: Truth) -> Result:
        claim, problem = self.claim, self.family.problem(member)
        details = common | problem.details()
        details |= {
            "smallest": member.size - 1 == (common["exhaustive_to"] or self.family.leaders),
            "shrunk_from": self.shrunk_from,
            "explanations": {p: truth.explanations.get(p, "it returned True") for p in claim.terms},
            "certificates": truth.certificates,
            "unchecked": claim.functions,
            "output": path,
        }
        evidence = Evidence.SOLVER if truth.on_solver else Evidence.CHECKED
        evidence = Evidence.NONE if claim.functions else evidence
        result = Result("refute", Verdict.REFUTED, evidence, problem.network, details)
        call(self.budget.shifted(GRACE), audit, result)
        if path is not None:
            sides = f"{' and '.join(claim.premises) or 'any network'} yet not {claim.conclusion}"
            write(problem.network, path, comment=f"leaders {' '.join(details['leaders'])}: {sides}")
        return result
