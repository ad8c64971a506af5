"""A nonnegative eigenvector of Aᵀ that vanishes on the leaders is an obstruction (the PBH test).

A choice of its signs can be completed with weights exactly when each node sees the signs that it
needs, so the search is plain SAT. It finds most failures, and in small whole numbers.
"""

from __future__ import annotations

from collections.abc import Iterator

from signherd.methods.fails import eigenvector_weights
from signherd.model.finding import Finding
from signherd.model.problem import Problem
from signherd.smt.solver import solve
from signherd.smt.terms import any_of

_EDGES = 2000
"""The most edges at effort 0."""


def refute(problem: Problem, seed: int, effort: int) -> Finding | None:
    """A failing weighting that hides one eigenvector, or one pair for ±λ."""
    edges = len(problem.network.links)
    if edges > _EDGES * 4**effort:
        return None

    def chosen(text: str) -> dict[str, set[int]]:
        answer = solve(text, seed=seed, rlimit=(200_000 + 1000 * edges) * 4**effort)
        true = answer.true()
        return {c: {int(name[1:]) for name in true if name[0] == c} for c in "ypm"}

    if not problem.network.directed and (signs := chosen(paired(problem)))["y"]:
        partner = dict.fromkeys(sorted(signs["p"]), 1) | dict.fromkeys(sorted(signs["m"]), -1)
        return eigenvector_weights.paired(problem, signs["y"], partner)
    for eigenvalue in 0, 1, -1:
        if support := chosen(nonnegative(problem, eigenvalue))["y"]:
            return eigenvector_weights.nonnegative(problem, support, eigenvalue)
    return None


def _sees(problem: Problem, v: int, sign: int, plus: str, minus: str | None = None) -> str:
    """Some arc out of v, times the entry at its far end, has this sign."""
    names = [(plus if problem.signs[k] == sign else minus, u) for u, k in problem.successors[v]]
    return any_of([f"{name}{u}" for name, u in names if name and (u != v or minus is None)])


def _declare(problem: Problem, *letters: str) -> Iterator[str]:
    """Variables for the nonzero entries. y is the obstruction, so it lives on the targets."""
    allowed = set(problem.targets)
    for v in range(problem.size):
        yield from (f"(declare-const {letter}{v} Bool)" for letter in letters)
        if v not in allowed:
            yield f"(assert (not y{v}))"
    for v in problem.leaders:
        yield from (f"(assert (not {letter}{v}))" for letter in letters)
    yield f"(assert {any_of([f'y{v}' for v in problem.targets])})"


def nonnegative(problem: Problem, eigenvalue: int) -> str:
    """A^T y = λy with y >= 0, for a λ of this sign. y<v> says that entry v is positive."""
    lines = list(_declare(problem, "y"))
    for v in range(problem.size):
        cancels = f"(= {_sees(problem, v, 1, 'y')} {_sees(problem, v, -1, 'y')})"
        if eigenvalue:
            lines.append(f"(assert (ite y{v} {_sees(problem, v, eigenvalue, 'y')} {cancels}))")
            continue
        lines.append(f"(assert {cancels})")
        if not problem.network.directed:
            # A weight shared by two entries could not be chosen to suit both.
            lines += [f"(assert (not (and y{v} y{u})))" for u, _ in problem.successors[v] if u >= v]
    return "\n".join(lines)


def paired(problem: Problem) -> str:
    """Ay = λu and Au = λy on a bipartite support. p<v> and m<v> give the sign of u at v.

    Self-loops on the support must all have one sign: made equal, they only shift λ.
    """
    lines = [
        *_declare(problem, "y", "p", "m"),
        "(declare-const up Bool)",
        "(declare-const down Bool)",
    ]
    for v in range(problem.size):
        others = [(u, k) for u, k in problem.successors[v] if u != v]
        y_plus, y_minus = (
            any_of([f"y{u}" for u, k in others if problem.signs[k] == s]) for s in (1, -1)
        )
        u_plus, u_minus = (_sees(problem, v, s, "p", "m") for s in (1, -1))
        loop = sum(problem.signs[k] for u, k in problem.successors[v] if u == v)
        shifted = ("(not (or up down))", "up", "(and down (not up))")[loop]
        lines += [
            f"(assert (ite p{v} {y_plus} (ite m{v} {y_minus} (= {y_plus} {y_minus}))))",
            f"(assert (ite y{v} {u_plus} (= {u_plus} {u_minus})))",
            f"(assert (=> y{v} (not (or p{v} m{v} {y_plus} {y_minus}))))",
            f"(assert (=> (or p{v} m{v}) (not (or (and p{v} m{v}) {u_plus} {u_minus}))))",
            f"(assert (=> (or y{v} p{v} m{v}) {shifted}))",
        ]
    return "\n".join(lines)
