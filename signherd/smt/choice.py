"""Picks the encoding for a problem."""

from __future__ import annotations

from collections.abc import Collection

from signherd.model.problem import Problem
from signherd.smt import adjugate, matching, textbook
from signherd.smt.columns import Columns

MONOMIALS = 200_000
"""Past this size, columns that are multiplied out are no use to any solver."""


def compact(problem: Problem, rows: Collection[int], monomials: int = MONOMIALS) -> Columns | None:
    """Matchings for a tree and otherwise the adjugate, if small enough."""
    if tree := matching.shape(problem):
        return matching.columns(problem, tree, rows, monomials)
    return adjugate.columns(problem, rows, monomials)


def best(problem: Problem, rows: Collection[int]) -> Columns:
    """The matchings of a tree of any size, else a small adjugate, else the textbook's columns."""
    tree = matching.shape(problem)
    found = matching.columns(problem, tree, rows) if tree else compact(problem, rows)
    return found or textbook.columns(problem, rows)


def parts(
    problem: Problem, rows: Collection[int], monomials: int = MONOMIALS
) -> list[Columns | None]:
    """Compact columns for each class of rows, or None where they are too large.

    If there is an obstruction at all, there is one inside a single class.
    """
    if tree := matching.shape(problem):
        classes = [{v for v in rows if tree.depth[v] % 2 == parity} for parity in (0, 1)]
    else:
        whole = compact(problem, rows, monomials)
        if whole is None or len(classes := whole.classes()) == 1:
            return [whole]
    return [compact(problem, nodes, monomials) for nodes in sorted(classes, key=len) if nodes]
