"""An exact linear program: a positive solution of homogeneous equations, or why there is none."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping
from fractions import Fraction
from itertools import count
from math import inf
from typing import NamedTuple

from signherd.algebra.pair import Vector, integral
from signherd.linear.tableau import Tableau
from signherd.model.numbers import Exact, simplest


class Alternative(NamedTuple):
    """Exactly one of the two is not None (Stiemke's lemma)."""

    solution: dict[int, Exact] | None
    """Solves every equation, and is at least 1 on the positive variables."""
    conflict: Vector | None
    """A nonzero combination of the equations: nonnegative, and zero on the other variables.

    No such combination has a support strictly inside this one's.
    """


def positive_solution(
    equations: Iterable[Mapping[int, Exact]], positive: Collection[int], allowance: float = inf
) -> Alternative:
    """Solve Σ row[v]·x[v] = 0 for each row, with x[v] > 0 on `positive` and the rest free.

    Raises `TooMuchWork` past `allowance` operations.

    >>> positive_solution([{0: 1, 1: -2}], {0, 1}).solution
    {0: 2, 1: 1}
    >>> positive_solution([{0: 1, 1: -2}, {1: 1, 2: 3}], {0, 1, 2}).conflict
    {1: 1, 2: 3}
    """
    rows = [integral(row) for row in equations]
    positive = set(positive)
    free = {v for row in rows for v in row} - positive
    tableau = Tableau(allowance)
    for row in rows:
        tableau.add(row, preferred=free)
    # A row that is solved for a free variable constrains nothing.
    spare = {v: tableau.remove(v) for v in list(tableau.rows) if v in free}
    if conflict := _search(tableau):
        return Alternative(None, dict(sorted(conflict.items())))
    solution: dict[int, Exact] = dict.fromkeys(sorted(positive), 1)
    for basic, row in (tableau.rows | spare).items():
        rest = sum(x * solution.get(v, 0) for v, x in row.items() if v != basic)
        solution[basic] = simplest(Fraction(-rest, row[basic]))
    return Alternative(solution, None)


def _search(tableau: Tableau) -> Vector | None:
    """Pivot until every basic variable is at least 1 when the others are 1, or a row conflicts."""
    rows, users = tableau.rows, tableau.users
    short: set[int] = set()
    changed = set(rows)
    patience = 20 + 10 * len(rows)
    for step in count():
        short -= changed
        late = [basic for basic in changed if basic in rows and sum(rows[basic].values()) > 0]
        conflicts = [rows[basic] for basic in late if min(rows[basic].values()) > 0]
        short.update(late)
        if conflicts or not short:
            break
        if step < patience:
            leaving = min(short, key=lambda basic: len(rows[basic]))
            entering = _best_entering(tableau, rows[leaving])
        else:  # Bland's rule is slower, but cannot cycle.
            leaving = min(short)
            entering = min(v for v, x in rows[leaving].items() if x < 0)
        changed = users[entering] | {entering}
        tableau.insert(tableau.remove(leaving), entering)
    return min(conflicts, key=len, default=None)


def _best_entering(tableau: Tableau, row: Vector) -> int:
    """The variable whose rise mends this row and lowers the fewest others."""

    def harm(v: int) -> tuple[int, int]:
        return sum(tableau.rows[basic][v] > 0 for basic in tableau.users[v]), row[v]

    return min((v for v, x in row.items() if x < 0), key=harm)
