"""Hides a subspace of a few dimensions in a dense network, where transfer vectors are too long.

Least squares looks for A^T Y = Y J, with Y zero on the leaders and nonnegative in its first column.
At a fixed Y that is linear in the weights and J together. A dense network has weights to spare,
so Y can be rounded to small whole numbers and the rest left to an exact linear program.
"""

from __future__ import annotations

from contextlib import suppress

import numpy as np

from signherd.algebra.transfer import Transfer
from signherd.linear.simplex import positive_solution
from signherd.linear.tableau import TooMuchWork
from signherd.methods.always.peeling import peeled
from signherd.methods.fails.newton.equations import Array
from signherd.model.finding import Finding, obstructed
from signherd.model.numbers import Exact
from signherd.model.problem import Problem

_EDGES = 150
"""The most edges at effort 0."""
_SCALES = 2, 3, 4, 6, 10, 20, 50, 300


def refute(problem: Problem, seed: int, effort: int) -> Finding | None:
    if not problem.is_pattern or len(problem.network.links) > _EDGES * 2**effort:
        return None
    _, state = peeled(problem)
    part, rng = Transfer(problem, state.free, state.live), np.random.default_rng([seed, effort])
    for dimension in range(2, 3 + effort):
        if not state.live or len(part.edges) < dimension * len(part.nodes):
            break
        fit = _Fit(part, dimension)
        for _ in range(4 * 2**effort):
            if (basis := fit.basis(rng)) is not None and (found := fit.exact(basis)):
                return found
    return None


class _Fit:
    """A point holds the magnitudes, then the entries of Y that may be nonzero, then J."""

    def __init__(self, part: Transfer, dimension: int) -> None:
        self.part, self.dimension = part, dimension
        self.nodes = sorted({v for arc in part.arcs for v in arc[:2]})
        place = {v: i for i, v in enumerate(self.nodes)}
        edge = {k: j for j, k in enumerate(part.edges)}
        arcs = [(place[u], place[v], edge[k], part.problem.signs[k]) for u, v, k in part.arcs]
        self.arcs = np.array(arcs)
        others = dimension - 1
        self.open = np.array([[v in part.rows] + [v in part.nodes] * others for v in self.nodes])
        self.cuts = np.cumsum([len(edge), self.open.sum()])

    def _split(self, point: Array) -> tuple[Array, Array, Array]:
        magnitudes, entries, shift = np.split(point, self.cuts)
        sources, targets, edges, signs = self.arcs.T
        matrix, basis = np.zeros((len(self.nodes),) * 2), np.zeros(self.open.shape)
        matrix[sources, targets], basis[self.open] = signs * magnitudes[edges], entries
        return matrix, basis, shift.reshape(self.dimension, -1)

    def _residuals(self, point: Array) -> Array:
        matrix, basis, shift = self._split(point)
        skew = basis.T @ basis - np.eye(self.dimension)
        return np.append(matrix @ basis - basis @ shift, 3 * skew)

    def _jacobian(self, point: Array) -> Array:
        matrix, basis, shift = self._split(point)
        sources, targets, edges, signs = self.arcs.T
        size, d = basis.shape
        by_edges = np.zeros((size, d, self.cuts[0]))
        by_edges[sources, :, edges] = signs[:, None] * basis[targets]
        by_basis = np.kron(matrix, np.eye(d)) - np.kron(np.eye(size), shift.T)
        half = np.einsum("va,bc->abvc", basis, np.eye(d))
        skew = 3 * (half + half.transpose(1, 0, 2, 3)).reshape(d * d, -1)
        used = self.open.ravel()
        return np.block(
            [
                [by_edges.reshape(size * d, -1), by_basis[:, used], -np.kron(basis, np.eye(d))],
                [np.zeros((d * d, self.cuts[0])), skew[:, used], np.zeros((d * d, d * d))],
            ]
        )

    def basis(self, rng: np.random.Generator) -> Array | None:
        """A numerical Y from one random start."""
        from scipy.optimize import least_squares

        edges, first, last = self.cuts[0], np.nonzero(self.open)[1] == 0, self.dimension**2
        entries = rng.normal(size=len(first)) / np.sqrt(len(self.nodes))
        entries[first] = abs(entries[first])
        start = np.concatenate([rng.uniform(1, 3, edges), entries, rng.normal(size=last)])
        # Weights that may fade to zero would solve the equations for the wrong pattern.
        low = np.concatenate([[0.3] * edges, np.where(first, 0, -np.inf), [-np.inf] * last])
        answer = least_squares(self._residuals, start, self._jacobian, (low, np.inf), max_nfev=80)
        return self._split(answer.x)[1] if answer.cost < 1e-9 else None

    def exact(self, basis: Array) -> Finding | None:
        problem, edges = self.part.problem, len(self.part.edges)
        for scale in _SCALES:
            whole = np.rint(basis * scale / abs(basis).max(0)).astype(int).tolist()
            with suppress(TooMuchWork):
                solution, _ = positive_solution(self._equations(whole), range(edges), 2_000_000)
                if solution is not None:
                    sizes = {k: solution[j] for j, k in enumerate(self.part.edges)}
                    weights = [s * sizes.get(k, 1) for k, s in enumerate(problem.signs)]
                    y: dict[int, Exact] = {v: r[0] for v, r in zip(self.nodes, whole, strict=True)}
                    return obstructed(problem, "hidden-subspace", weights, y)
        return None

    def _equations(self, basis: list[list[int]]) -> list[dict[int, int]]:
        """A^T Y - Y J = 0, in the magnitudes and then the entries of J."""
        d, edges = self.dimension, len(self.part.edges)
        rows = [[{edges + a * d + c: -row[a] for a in range(d)} for c in range(d)] for row in basis]
        for u, v, j, sign in self.arcs.tolist():
            for c in range(d):
                rows[u][c][j] = sign * basis[v][c]
        return [equation for row in rows for equation in row]
