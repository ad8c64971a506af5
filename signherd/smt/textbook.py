"""The textbook encoding: the columns of R = [B AB A²B ...] as they stand, with no shortcut."""

from __future__ import annotations

from collections.abc import Iterable

from signherd.model.problem import Problem
from signherd.smt import terms
from signherd.smt.columns import Columns, Definitions, Script, restricted

_ABOUT = """The columns are those of R = [B AB ... A^(n-1)B].
x<l>_<k>_<v> is entry v of A^k times leader l's column of B."""


def columns(problem: Problem, rows: Iterable[int]) -> Columns:
    out: list[list[tuple[int, str]]] = [[] for _ in range(problem.size)]
    for edge, (u, v, _) in enumerate(problem.network.links):
        out[u].append((v, f"w{edge}"))
        if not problem.network.directed and u != v:
            out[v].append((u, f"w{edge}"))
    names, found, rows = Definitions(), [], sorted(rows)
    for leader in problem.leaders:
        column = {leader: "1"}
        found.append(column)
        for k in range(1, problem.size):
            sums: dict[int, list[str]] = {}
            for u, entry in column.items():
                for v, weight in out[u]:
                    sums.setdefault(v, []).append(terms.product([weight, entry]))
            column = {v: names.short(terms.total(s), f"x{leader}_{k}_{v}") for v, s in sums.items()}
            found.append(column)
    return Columns(problem, "textbook", _ABOUT, rows, restricted(found, rows), names)


def every(problem: Problem) -> Script:
    """Satisfiable exactly when some allowed weighting fails."""
    return columns(problem, problem.targets).script("every")


def some(problem: Problem) -> Script:
    """Satisfiable exactly when some allowed weighting works."""
    return columns(problem, problem.targets).script("some")
