"""A census record for one network, and the tally of many."""

from __future__ import annotations

from collections import Counter, defaultdict
from typing import Any

from signherd.explore.chunks import Stuck
from signherd.explore.examination import Case
from signherd.explore.families import Family, Member
from signherd.model.errors import InternalError
from signherd.model.finding import Json
from signherd.paper import CONDITIONS, Outcome, Status, evaluate_all

VERDICTS = ("always", "depends", "never", "unknown")
MOST_LISTED = 100
"""Undecided networks that a result lists. Its counts hold the rest."""

_VERDICT: dict[tuple[bool | None, bool | None], str] = {
    (True, True): "always",
    (False, True): "depends",
    (False, False): "never",
}


def classify(case: Case) -> Json:
    """The part of a record that a worker finds."""
    known = case.settle(every=True, some=True)
    outcomes = evaluate_all(case.pair)
    _require_agreement(outcomes, known.every, known.some)
    holds = [name for name, outcome in outcomes.items() if outcome.status is Status.HOLDS]
    if (verdict := _VERDICT.get((known.every, known.some))) is None:
        return {"verdict": "unknown", "evidence": "none", "holds": holds, "reason": case.reason}
    return {"verdict": verdict, "evidence": case.evidence.value, "holds": holds}


def _require_agreement(outcomes: dict[str, Outcome], every: bool | None, some: bool | None) -> None:
    truth = {"every": every, "some": some, "herdable": outcomes["positive-vector"].herdable}
    for name, outcome in outcomes.items():
        for claim, true in truth.items():
            if true is not None and getattr(outcome, claim) is (not true):
                raise InternalError(f"the condition {name} contradicts '{claim}' being {true}")


def record_of(member: Member, answer: Json | Stuck) -> Json:
    if isinstance(answer, Stuck):
        answer = {"verdict": "unknown", "evidence": "none", "holds": [], "reason": answer.reason}
    return {"nodes": member.size, "rank": member.rank, "edges": member.links, **answer}


def member_of(record: Json) -> Member:
    links = tuple((u, v, sign) for u, v, sign in record["edges"])
    return Member(record["nodes"], links, record["rank"])


def is_record(record: Any, sizes: range) -> bool:
    try:
        numbers = [record["nodes"], record["rank"], *(x for edge in record["edges"] for x in edge)]
        decided = record["verdict"] != "unknown"
        return (
            all(type(number) is int for number in numbers)
            and member_of(record).size in sizes
            and record["rank"] >= 0
            and record["verdict"] in VERDICTS
            and record["evidence"] in (("checked", "solver") if decided else ("none",))
            and len(CONDITIONS.keys() & record["holds"]) == len(record["holds"])
            and (decided or isinstance(record["reason"], str))
        )
    except (KeyError, TypeError, ValueError):
        return False


class Tally:
    """Counts by size. Which networks were counted takes one bit for each."""

    def __init__(self) -> None:
        self.kinds: Counter[tuple[int, str, str, tuple[str, ...]]] = Counter()
        self.undecided: list[Json] = []
        self.bits: dict[tuple[int, int], int] = defaultdict(int)
        self.total = self.unknown = 0

    def __contains__(self, member: Member) -> bool:
        block, bit = divmod(member.rank, 4096)
        return bool(self.bits.get((member.size, block), 0) >> bit & 1)

    def add(self, record: Json) -> None:
        size, verdict = record["nodes"], record["verdict"]
        block, bit = divmod(record["rank"], 4096)
        self.bits[size, block] |= 1 << bit
        self.kinds[size, verdict, record["evidence"], tuple(record["holds"])] += 1
        self.total += 1
        if verdict == "unknown":
            self.unknown += 1
            if len(self.undecided) < MOST_LISTED:
                self.undecided.append(record)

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
        undecided = [
            family.describe(member_of(record)) | {"reason": record["reason"]}
            for record in sorted(self.undecided, key=lambda r: (r["nodes"], r["rank"]))
        ]
        return {"counts": counts, "checked": checked, "conditions": covers, "undecided": undecided}
