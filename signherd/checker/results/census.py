"""`census`: the counts carry no certificate, so they can only be held against each other."""

from __future__ import annotations

from typing import Annotated, Any

from msgspec import Meta

from signherd.checker.reading import require
from signherd.checker.results.base import Document
from signherd.model.codec import Unchecked
from signherd.model.result import Evidence

Count = Annotated[int, Meta(ge=0)]


class OnFamily(Document, frozen=True, kw_only=True):
    """The record of a search through many networks."""

    family: str
    max_nodes: Unchecked[int]
    leader_count: int
    undecided: Unchecked[list[dict[str, Any]]]


class Census(OnFamily, frozen=True):
    counts: Unchecked[dict[str, dict[str, Count]]]
    checked: Unchecked[dict[str, Count]]
    conditions: Unchecked[dict[str, dict[str, dict[str, Count]]]]
    resumed: Unchecked[int]
    depends: Unchecked[dict[str, dict[str, Count]] | None] = None

    def unchecked(self) -> tuple[str, ...]:
        return (*super().unchecked(), "verdict", "family", "leader_count")

    def check(self) -> Evidence:
        self.require_verdict("complete", "incomplete")
        for size, row in self.counts.items():
            decided = row["always"] + row["depends"] + row["never"]
            require(self.checked[size] <= decided, "more verdicts are checked than reached")
            if self.depends is not None:
                kinds = self.depends[size].values()
                fits = kinds and sum(kinds) == row["depends"]
                require(fits, "the kinds of 'depends' do not add up")
            for name, covered in self.conditions[size].items():
                within = all(n <= row[kind] for kind, n in covered.items())
                require(within, f"{name} covers more networks of {size} nodes than there are")
        if self.verdict == "complete":
            sizes = range(self.leader_count + 1, self.max_nodes + 1)
            full = len(self.counts) == len(sizes) and all(str(n) in self.counts for n in sizes)
            require(full, "a complete census lacks a size")
            undecided = self.undecided or any(row["unknown"] for row in self.counts.values())
            require(not undecided, "a complete census has undecided networks")
        return Evidence.NONE
