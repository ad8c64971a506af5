"""`census`: the counts carry no certificate, so they can only be held against each other."""

from __future__ import annotations

from signherd.checker.reading import require
from signherd.checker.results.base import OnFamily
from signherd.model.result import Evidence


class Census(OnFamily, frozen=True):
    counts: dict[str, dict[str, int]]
    checked: dict[str, int]
    conditions: dict[str, dict[str, dict[str, int]]]
    resumed: int
    depends: dict[str, dict[str, int]] | None = None

    def unchecked(self) -> tuple[str, ...]:
        tallies = ("counts", "depends", "checked", "conditions", "resumed")
        return (*super().unchecked(), "verdict", "family", "leader_count", *tallies)

    def check(self) -> Evidence:
        self.require_verdict("complete", "incomplete")
        for size, row in self.counts.items():
            require(min(row.values()) >= 0, "a count is negative")
            decided = row["always"] + row["depends"] + row["never"]
            require(0 <= self.checked[size] <= decided, "more verdicts are checked than reached")
            if self.depends is not None:
                kinds = self.depends[size].values()
                fits = min(kinds) >= 0 and sum(kinds) == row["depends"]
                require(fits, "the kinds of 'depends' do not add up")
            for name, covered in self.conditions[size].items():
                within = all(0 <= n <= row[kind] for kind, n in covered.items())
                require(within, f"{name} covers more networks of {size} nodes than there are")
        if self.verdict == "complete":
            sizes = range(self.leader_count + 1, self.max_nodes + 1)
            full = len(self.counts) == len(sizes) and all(str(n) in self.counts for n in sizes)
            require(full, "a complete census lacks a size")
            undecided = self.undecided or any(row["unknown"] for row in self.counts.values())
            require(not undecided, "a complete census has undecided networks")
        return Evidence.NONE
