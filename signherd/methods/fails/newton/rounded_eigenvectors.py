"""Makes a numerical counterexample rational by rounding its hidden eigenvectors.

A^T Y = Y J is linear in Y at fixed weights, and linear in the weights at fixed Y and J. Where each
equation can be left to one of those two solves, rounding everything else gives exact weights.
"""

from __future__ import annotations

from fractions import Fraction
from typing import Any

import numpy as np
from flint import fmpq_mat

from signherd.algebra.rationals import rational
from signherd.methods.fails.newton.equations import Array, Solution, pivots, rank
from signherd.methods.fails.newton.rational_points import failing
from signherd.model.finding import Finding
from signherd.model.numbers import Exact

Arc = tuple[int, int, int]
_ZERO = 1e-7


def round_subspace(solution: Solution) -> Finding | None:
    transfer = solution.balance.transfer
    signs = [transfer.problem.signs[k] for k in transfer.edges]
    node = {v: i for i, v in enumerate(sorted({v for arc in transfer.arcs for v in arc[:2]}))}
    arcs = [(node[u], node[v], transfer.edges.index(k)) for u, v, k in transfer.arcs]
    weights = signs * np.exp(solution.point[: len(signs)])
    y = np.zeros(len(node))
    y[[node[v] for v in solution.balance.support]] = np.exp(solution.point[len(signs) :])
    values, vectors = _hidden(arcs, weights, y)
    directed = transfer.problem.network.directed
    if not len(values) or (not directed and np.ptp(abs(values)) > _ZERO):
        return None
    for fineness in 4, 30, 1000:
        try:
            exact = (_directed if directed else _symmetric)(
                arcs, weights, values, vectors, fineness
            )
        except ZeroDivisionError:
            continue
        if exact is None:
            return None
        magnitudes = [sign * w for sign, w in zip(signs, exact, strict=True)]
        if min(magnitudes) > 0 and (finding := failing(solution, magnitudes)):
            return finding
    return None


def _hidden(arcs: list[Arc], weights: Array, y: Array) -> tuple[Array, Array]:
    """The nonzero eigenvalues of A^T that y is made of, one of each conjugate pair, with vectors.

    The zero eigenvalue is left out: the graph's shape usually hides it at any weights.
    """
    matrix = np.zeros((len(y), len(y)))
    for u, v, k in arcs:
        matrix[u, v] = weights[k]
    basis = y[None] / np.linalg.norm(y)
    while len(basis) < len(y):
        step = matrix @ basis[-1]
        for _ in range(2):
            step = step - basis.T @ (basis @ step)
        if np.linalg.norm(step) < 1e-6:
            break
        basis = np.vstack([basis, step / np.linalg.norm(step)])
    values, vectors = np.linalg.eig(basis @ matrix @ basis.T)
    keep = (abs(values) > 0.05) & (values.imag >= 0)
    vectors = basis.T @ vectors[:, keep]
    return values[keep], vectors / abs(vectors).max(0, initial=0)


def _near(value: float, fineness: int) -> Fraction:
    """A fraction of small height, of the same sign and with a small relative error."""
    if abs(value) < _ZERO:
        return Fraction(0)
    if abs(value) < 1:
        return 1 / _near(1 / value, fineness)
    return Fraction(value).limit_denominator(fineness)


def _solve_near(matrix: list[list[Any]], right: list[Any], near: Array, fineness: int) -> list[Any]:
    """A solution of independent linear equations, with most entries rounded from `near`."""
    solution = [_near(x, fineness) for x in near]
    if not matrix:
        return solution
    chosen = pivots(np.array(matrix, float) * abs(near), len(matrix))
    square = fmpq_mat([[rational(row[j]) for j in chosen] for row in matrix])
    errors = [
        b - sum(a * x for a, x in zip(row, solution, strict=True) if a)
        for row, b in zip(matrix, right, strict=True)
    ]
    for j, x in zip(
        chosen, square.solve(fmpq_mat([[rational(e)] for e in errors])).entries(), strict=True
    ):
        solution[j] += Fraction(int(x.p), int(x.q))
    return solution


def _real_form(values: Array, vectors: Array) -> tuple[Array, Array]:
    """Real Y and block-diagonal J with A^T Y = Y J."""
    columns: list[Array] = []
    size = len(values) + int((values.imag > 0).sum())
    shift = np.zeros((size, size))
    for value, vector in zip(values, vectors.T, strict=True):
        i, a, b = len(columns), value.real, value.imag
        if b:
            shift[i : i + 2, i : i + 2] = [[a, b], [-b, a]]
        shift[i, i] = a
        columns += [vector.real, vector.imag] if b else [vector.real]
    basis = np.array(columns).T
    return np.where(abs(basis) < _ZERO, 0, basis), shift


def _directed(
    arcs: list[Arc], weights: Array, values: Array, vectors: Array, fineness: int
) -> list[Exact] | None:
    """A node with enough arcs meets its equations with its own weights. Y meets all the others."""
    basis, shift = _real_form(values, vectors)
    size = range(len(shift))
    exact_shift = np.array([[_near(x, fineness) for x in row] for row in shift])
    exact: list[Exact] = [_near(w, fineness) for w in weights]
    place = {(v, c): i for i, (v, c) in enumerate(zip(*np.nonzero(basis), strict=True))}
    able = []
    rows: list[list[Any]] = []
    numeric: list[list[Any]] = []
    for u in range(len(basis)):
        out = [(v, k) for source, v, k in arcs if source == u and basis[v].any()]
        active = [c for c in size if any(basis[v, c] for v, _ in out)]
        if active and rank(basis[[v for v, _ in out]]) == len(active):
            able.append((u, out, active))
            continue
        for c in active:
            for table, w, j in (rows, exact, exact_shift), (numeric, weights, shift):
                row: list[Any] = [0] * len(place)
                terms = [((v, c), w[k]) for v, k in out] + [((u, d), -j[d, c]) for d in size]
                for entry, factor in terms:
                    if entry in place:
                        row[place[entry]] += factor
                table.append(row)
    if rows and rank(np.array(numeric, float)) < len(rows):
        return None
    rounded = np.zeros(basis.shape, object)
    rounded[np.nonzero(basis)] = _solve_near(
        rows, [0] * len(rows), basis[np.nonzero(basis)], fineness
    )
    for u, out, active in able:
        matrix = [[rounded[v, c] for v, _ in out] for c in active]
        right = list((rounded[u] @ exact_shift)[active])
        own = [k for _, k in out]
        for k, w in zip(own, _solve_near(matrix, right, weights[own], fineness), strict=True):
            exact[k] = w
    return exact


def _symmetric(
    arcs: list[Arc], weights: Array, values: Array, vectors: Array, fineness: int
) -> list[Exact] | None:
    """One eigenvector x, for the eigenvalue ±1. All the weights then meet all the equations."""
    x = [_near(entry, fineness) for entry in vectors[:, 0].real]
    for left, right in _bipartite_parts(arcs, x):
        # The two sides must have equal norms. Keeping |a| + |b| makes that linear in |a| - |b|.
        a, b = (max(side, key=lambda v: abs(x[v])) for side in (left, right))
        excess = sum(x[v] ** 2 for v in left) - sum(x[v] ** 2 for v in right)
        change = excess / (2 * (abs(x[a]) + abs(x[b])))
        x[a], x[b] = x[a] * (1 - change / abs(x[a])), x[b] * (1 + change / abs(x[b]))
    matrix: list[list[Any]] = [[0] * len(weights) for _ in x]
    for u, v, k in arcs:
        matrix[u][k] = x[v]
    floats = np.array(matrix, float)
    independent = pivots(floats.T, rank(floats))
    sign = 1 if values[0].real > 0 else -1
    rows, sums = [matrix[u] for u in independent], [sign * x[u] for u in independent]
    return _solve_near(rows, sums, weights / abs(values[0]), fineness)


def _bipartite_parts(arcs: list[Arc], x: list[Fraction]) -> list[tuple[set[int], set[int]]]:
    import networkx as nx

    graph: nx.Graph[int] = nx.Graph([(u, v) for u, v, _ in arcs if x[u] and x[v]])
    parts = (graph.subgraph(nodes) for nodes in nx.connected_components(graph))
    return [nx.bipartite.sets(part) for part in parts if nx.is_bipartite(part)]
