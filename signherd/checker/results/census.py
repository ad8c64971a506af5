"""`census`: the counts carry no certificate, so they can only be held against each other."""

from __future__ import annotations

from signherd.checker.reading import require
from signherd.model.finding import Json
from signherd.model.result import Evidence


def check(document: Json) -> Evidence:
    verdict, counts = document["verdict"], document["counts"]
    require(verdict in ("complete", "incomplete"), f"{verdict!r} is no verdict of this question")
    for size, row in counts.items():
        require(all(type(n) is int and n >= 0 for n in row.values()), "a count is no whole number")
        decided = row["always"] + row["depends"] + row["never"]
        require(0 <= document["checked"][size] <= decided, "more verdicts are checked than reached")
        for name, covered in document["conditions"][size].items():
            within = all(0 <= n <= row[kind] for kind, n in covered.items())
            require(within, f"{name} covers more networks of {size} nodes than there are")
    if verdict == "complete":
        sizes = range(document["leader_count"] + 1, document["max_nodes"] + 1)
        whole = len(counts) == len(sizes) and all(str(size) in counts for size in sizes)
        require(whole, "a complete census lacks a size")
        undecided = document["undecided"] or any(row["unknown"] for row in counts.values())
        require(not undecided, "a complete census has undecided networks")
    return Evidence.NONE
