"""Seeks a failure of a tree in its folded form, which is often far smaller."""

from __future__ import annotations

from signherd.methods.fails.folding import Folding
from signherd.model.finding import Claim, Finding
from signherd.model.numbers import from_text
from signherd.model.problem import Problem
from signherd.model.tree import Tree

_NODES = 40
"""The largest folded tree that is searched at effort 0."""
_LARGE = 500
"""Up to this many nodes, other methods are as quick and give rounder weights."""


def large(problem: Problem, seed: int, effort: int) -> Finding | None:
    return refute(problem, seed, effort) if problem.size > _LARGE else None


def refute(problem: Problem, seed: int, effort: int) -> Finding | None:
    tree = Tree.of(problem) if problem.is_pattern else None
    if tree is None:
        return None
    folding = Folding(problem, tree)
    if folding.rivals:
        return folding.unfolded([1] * len(folding.parents), dict.fromkeys(folding.rivals, 1))
    small = folding.folded()
    if small.size > min(problem.size // 2, _NODES * 4**effort):
        return None
    found = _rational_failure(small, seed, effort)
    if found is None:
        return None
    vector = found.certificate["vector"].items()
    return folding.unfolded(
        found.rationals, {folding.member[int(c)]: from_text(y) for c, y in vector}
    )


def _rational_failure(problem: Problem, seed: int, effort: int) -> Finding | None:
    from signherd.methods import given_weights
    from signherd.methods.fails import eigenvector

    found: Finding | None = given_weights.given(problem, seed, effort)
    if found and found.claim is Claim.FAILS:
        return found
    if found := eigenvector.refute(problem, seed, effort):
        return found
    from signherd.methods.fails.newton.search import rational

    return rational(problem, seed, effort) if effort < 3 else None
