"""Classifies every small network of a family."""

from __future__ import annotations

import os
import time
from collections.abc import Iterator
from contextlib import ExitStack, closing

from signherd.engine.audit import audit
from signherd.explore.census_file import Ledger
from signherd.explore.chunks import Job
from signherd.explore.executors import Crew, hire
from signherd.explore.families import Family, Member
from signherd.explore.records import Tally, classify, record_of
from signherd.explore.sweep import Sweep, require_time
from signherd.model.errors import InputError
from signherd.model.finding import Json
from signherd.model.result import Evidence, Result, Verdict
from signherd.runtime import Budget, LimitReached, report


def census(
    family: str = "trees",
    max_nodes: int | None = None,
    *,
    leaders: int = 1,
    output: str | os.PathLike[str] | None = None,
    scheduler: str | None = None,
    network_timeout: float | None = 30,
    timeout: float | None = None,
    seed: int = 0,
    workers: int | None = None,
    memory: int | None = None,
) -> Result:
    """Count the networks that are herdable `always`, `never`, or where it `depends`, by size.

    Each network of `family` with `leaders` leaders is taken once up to isomorphism. `output` gets
    one record for each, and is resumed if it exists. `scheduler` is a Dask scheduler's address.
    The verdict is `incomplete` if any network is undecided, or the deadline comes first.

    >>> census("trees", 3).counts["3"]
    {'always': 6, 'depends': 0, 'never': 1, 'unknown': 0}
    """
    budget = Budget.start(timeout, seed, workers, memory)
    chosen = Family.of(family, leaders)
    run = _Run(Job.of(chosen, classify, network_timeout, budget), chosen.sizes(max_nodes), budget)
    chosen.require_listable(run.sizes[0])
    if output is not None and not isinstance(output, str | os.PathLike):
        raise InputError(f"output must be a file name, not {output!r}")
    path = None if output is None else os.fspath(output)
    reason = None
    with ExitStack() as stack:
        crew = stack.enter_context(closing(hire(scheduler, budget)))
        if path is not None:
            run.ledger = stack.enter_context(closing(Ledger(path, chosen, run.sizes)))
        try:
            run.complete(crew)
        except LimitReached as limit:
            reason = f"{limit} after {run.tally.total:,} networks"
    return run.result(path, reason)


class _Run:
    def __init__(self, job: Job[Json], sizes: range, budget: Budget) -> None:
        self.job, self.sizes, self.budget = job, sizes, budget
        self.tally = Tally()
        self.ledger: Ledger | None = None
        self.resumed = 0

    def complete(self, crew: Crew) -> None:
        if self.ledger:
            self.ledger.resume(self.tally, self.budget)
        undecided = self.tally.unknown
        self.resumed = self.tally.total - undecided
        self._classify_missing(crew)
        # Hard networks are tried again last, or short runs would never get past them.
        if self.ledger and undecided:
            self.tally = self.ledger.without_unknowns(self.budget)
            self._classify_missing(crew)

    def _missing(self) -> Iterator[Member]:
        for size in self.sizes:
            for member in self.job.family.members(size):
                require_time(self.budget)
                if member not in self.tally:
                    yield member

    def _classify_missing(self, crew: Crew) -> None:
        tally, reported = self.tally, 0.0
        for member, answer in Sweep(crew, self.job, self.budget, self._missing(), in_order=False):
            record = record_of(member, answer)
            if self.ledger:
                self.ledger.append(record)
            tally.add(record)
            if time.monotonic() > reported + 0.2:
                reported = time.monotonic()
                report(f"{member.size} nodes: {tally.total:,} networks, {tally.unknown:,} unknown")

    def result(self, path: str | None, reason: str | None) -> Result:
        family = self.job.family
        details: Json = family.settings(self.sizes) | self.tally.details(family)
        details |= {"output": path, "resumed": self.resumed}
        if reason is None and self.tally.unknown:
            reason = f"{self.tally.unknown:,} network(s) stayed undecided"
        if reason:
            details["reason"] = reason
        verdict = Verdict.INCOMPLETE if reason else Verdict.COMPLETE
        # Each verdict was verified as it was reached, but the counts carry no certificate.
        result = Result("census", verdict, Evidence.NONE, None, details)
        audit(result)
        return result
