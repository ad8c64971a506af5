"""A census record for one network, and the tally of many."""

from __future__ import annotations

from collections import Counter, defaultdict
from typing import Annotated, Literal, get_args

import msgspec

from signherd.explore.families import Family, Member
from signherd.explore.instance import Instance
from signherd.model.errors import InternalError
from signherd.model.result import Json
from signherd.paper import CONDITIONS, Outcome, Status, evaluate_all

Classification = Literal["always", "depends", "never", "unknown"]
VERDICTS = get_args(Classification)
MOST_LISTED = 100
"""Undecided networks that a result lists. Its counts hold the rest."""
_FAILURES = {True: "coincidence", False: "open-set", None: "unknown"}
"""How a `depends` fails, by its `almost_every`."""

UNKNOWN: Json = {"verdict": "unknown", "evidence": "none", "holds": ()}


def classify(instance: Instance) -> Json:
    """The part of a record that a worker finds."""
    known = instance.settle(every=True, some=True)
    outcomes = evaluate_all(instance.pair)
    _require_agreement(outcomes, known.every, known.some)
    holds = tuple(name for name, outcome in outcomes.items() if outcome.status is Status.HOLDS)
    if (verdict := known.verdict.value) == "unknown":
        return UNKNOWN | {"holds": holds, "reason": instance.reason}
    found: Json = {"almost_every": instance.almost_every()} if verdict == "depends" else {}
    return found | {"verdict": verdict, "evidence": instance.evidence.value, "holds": holds}


def _require_agreement(outcomes: dict[str, Outcome], every: bool | None, some: bool | None) -> None:
    truth = {"every": every, "some": some, "herdable": outcomes["positive-vector"].herdable}
    for name, outcome in outcomes.items():
        for claim, true in truth.items():
            if true is not None and getattr(outcome, claim) is (not true):
                raise InternalError(f"the condition {name} contradicts '{claim}' being {true}")


class Record(msgspec.Struct, omit_defaults=True):
    """A line of the census file."""

    nodes: int
    rank: Annotated[int, msgspec.Meta(ge=0)]
    edges: tuple[tuple[int, int, int], ...]
    verdict: Classification
    evidence: Literal["checked", "solver", "none"]
    holds: tuple[str, ...]
    reason: str | None = None
    almost_every: bool | None = None

    def __post_init__(self) -> None:
        if self.almost_every is not None and self.verdict != "depends":
            raise ValueError("only a 'depends' states 'almost_every'")
        unknown = self.verdict == "unknown"
        if unknown != (self.evidence == "none") or (unknown and self.reason is None):
            raise ValueError("a verdict needs evidence, and unknown a reason")
        if len(CONDITIONS.keys() & self.holds) < len(self.holds):
            raise ValueError("a condition is unknown or repeated")

    @property
    def member(self) -> Member:
        return Member(self.nodes, self.edges, self.rank)


class Tally:
    """Counts by size. Which networks were counted takes one bit for each."""

    def __init__(self) -> None:
        self.kinds: Counter[tuple[int, str, str, tuple[str, ...]]] = Counter()
        self.failures: Counter[tuple[int, bool | None]] = Counter()
        self.undecided: list[Record] = []
        self.bits: dict[tuple[int, int], int] = defaultdict(int)
        self.total = self.unknown = 0

    def __contains__(self, member: Member) -> bool:
        block, bit = divmod(member.rank, 4096)
        return bool(self.bits.get((member.size, block), 0) >> bit & 1)

    def add(self, record: Record) -> None:
        block, bit = divmod(record.rank, 4096)
        self.bits[record.nodes, block] |= 1 << bit
        self.kinds[record.nodes, record.verdict, record.evidence, record.holds] += 1
        self.total += 1
        if record.verdict == "depends":
            self.failures[record.nodes, record.almost_every] += 1
        if record.verdict == "unknown":
            self.unknown += 1
            if len(self.undecided) < MOST_LISTED:
                self.undecided.append(record)

    def settle(self, size: int, almost_every: bool | None) -> None:
        """Count a `depends` whose record does not say how it fails."""
        self.failures[size, None] -= 1
        self.failures[size, almost_every] += 1

    def details(self, family: Family) -> Json:
        sizes = [str(size) for size in sorted({kind[0] for kind in self.kinds})]
        counts = {size: dict.fromkeys(VERDICTS, 0) for size in sizes}
        checked = dict.fromkeys(sizes, 0)
        covers = {size: {name: dict.fromkeys(VERDICTS, 0) for name in CONDITIONS} for size in sizes}
        for (size, verdict, evidence, holds), count in self.kinds.items():
            counts[str(size)][verdict] += count
            checked[str(size)] += count * (evidence == "checked")
            for name in holds:
                covers[str(size)][name][verdict] += count
        listed = sorted(self.undecided, key=lambda record: (record.nodes, record.rank))
        undecided = [family.describe(r.member) | {"reason": r.reason} for r in listed]
        failures = {
            size: {name: self.failures[int(size), almost] for almost, name in _FAILURES.items()}
            for size in sizes
        }
        tallies = {"counts": counts, "depends": failures, "checked": checked, "conditions": covers}
        return tallies | {"undecided": undecided}
