"""Classifies every small network of a family."""

from __future__ import annotations

import os
from contextlib import ExitStack, closing

from signherd.engine.audit import audit
from signherd.explore.census_file import CensusFile
from signherd.explore.chunks import Job, Stuck
from signherd.explore.families import Family
from signherd.explore.instance import Instance
from signherd.explore.parallel import ParallelMap, executor_for
from signherd.explore.records import UNKNOWN, Record, Tally, classify
from signherd.formats.atomic import writable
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
    job, sizes = Job.of(chosen, classify, network_timeout, budget), chosen.sizes(max_nodes)
    chosen.require_listable(sizes[0])
    path = writable(output)
    tally, file, resumed, reason = Tally(), None, 0, None

    def classify_missing() -> None:
        missing = (member for member in chosen.listed(sizes, budget) if member not in tally)
        for member, answer in ParallelMap(executor, job, budget, missing, in_order=False):
            found = UNKNOWN | {"reason": answer.reason} if isinstance(answer, Stuck) else answer
            record = Record(member.size, member.rank, member.links, **found)  # type: ignore[arg-type]
            if file:
                file.append(record)
            tally.add(record)
            report(f"{member.size} nodes: {tally.total:,} networks, {tally.unknown:,} unknown")

    with ExitStack() as stack:
        executor = stack.enter_context(closing(executor_for(scheduler, budget)))
        try:
            if path is not None:
                file = stack.enter_context(closing(CensusFile(path, chosen, sizes)))
                file.resume(tally, budget)
            undecided, resumed = tally.unknown, tally.total - tally.unknown
            classify_missing()
            # Hard networks are tried again last, or short runs would never get past them.
            if file and undecided:
                tally = file.without_unknowns(budget)
                classify_missing()
            if file and any(n for (_, almost), n in tally.failures.items() if almost is None):
                rest = Job.of(chosen, Instance.almost_every, network_timeout, budget)
                members = file.unexplained(budget)
                for member, answer in ParallelMap(executor, rest, budget, members, in_order=False):
                    tally.settle(member.size, None if isinstance(answer, Stuck) else answer)
        except LimitReached as limit:
            reason = f"{limit} after {tally.total:,} networks"
    if reason is None and tally.unknown:
        reason = f"{tally.unknown:,} network(s) stayed undecided"
    details = chosen.settings(sizes) | tally.details(chosen) | {"output": path, "resumed": resumed}
    details |= {"reason": reason} if reason else {}
    verdict = Verdict.INCOMPLETE if reason else Verdict.COMPLETE
    # Each verdict was verified as it was reached, but the counts carry no certificate.
    result = Result("census", verdict, Evidence.NONE, None, details)
    audit(result)
    return result
