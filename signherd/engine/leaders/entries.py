"""Each finding becomes an entry of the result, and is verified before the search relies on it."""

from __future__ import annotations

import time
from collections.abc import Callable

from signherd.checker.reading import Rejected
from signherd.model.certificates import Entry
from signherd.model.codec import to_json
from signherd.model.errors import InternalError
from signherd.model.finding import Claim, Finding
from signherd.model.problem import Problem
from signherd.model.result import Evidence

Check = Callable[[Problem, str, Entry], Evidence]


def checked(
    check: Check, problem: Problem, weightings: str, finding: Finding
) -> tuple[Entry, Evidence, float]:
    """The entry, what it rests on, and the seconds that verifying it took."""
    listed = finding.claim in (Claim.WORKS, Claim.FAILS, Claim.ROBUST) and weightings != "given"
    entry = Entry(
        claim=finding.claim.value,
        method=finding.method,
        weights=finding.witness(problem).weights if listed else None,
        certificate=finding.certificate,
    )
    start = time.monotonic()
    try:
        evidence = check(problem, weightings, entry)
    except Rejected as error:
        document = {"network": problem.network.to_dict(), **problem.details(), **to_json(entry)}
        raise InternalError(f"our own certificate was rejected: {error}", document) from None
    return entry, evidence, time.monotonic() - start
