"""A weighting fails when AᵀY = YJ, with Y zero on the leaders and an obstruction among its columns.

These equations are bilinear, and far shorter than transfer vectors where a network has many cycles.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, TypeAlias

from signherd.lazy import np
from signherd.model.core import Core

Array: TypeAlias = "np.ndarray[Any, Any]"


@dataclass(frozen=True)
class Hidden:
    """Floats with AᵀY ≈ YJ."""

    drift: float
    weights: Array
    basis: Array
    """Y, with a row for each follower of the core."""
    action: Array
    """J."""


class Equations:
    """AᵀY - YJ as a function of one vector, float or exact: the weights, then Y and J by rows."""

    def __init__(self, core: Core, width: int) -> None:
        self.core, self.width = core, width
        place = {k: i for i, k in enumerate(core.ranges)}
        self.source, self.target, self.edge = np.array(
            [(u, v, place[k]) for u, v, k in core.arcs]
        ).T
        self.cuts = len(place), len(place) + core.size * width

    def parts(self, point: Array) -> tuple[Array, Array, Array]:
        weights, basis, action = np.split(point, self.cuts)
        return weights, basis.reshape(-1, self.width), action.reshape(self.width, -1)

    def transposed(self, weights: Array) -> Array:
        matrix = np.zeros((len(self.core.nodes), self.core.size), weights.dtype)
        matrix[self.source, self.target] = weights[self.edge]
        return matrix

    def residual(self, point: Array) -> Array:
        weights, basis, action = self.parts(point)
        image = self.transposed(weights) @ basis
        image[: self.core.size] -= basis @ action
        return image.ravel()

    def jacobian(self, point: Array) -> Array:
        weights, basis, action = self.parts(point)
        rows = np.eye(len(self.core.nodes), self.core.size, dtype=point.dtype)
        eye = np.eye(self.width, dtype=point.dtype)
        by_weight = np.zeros((len(rows), self.width, len(weights)), point.dtype)
        by_weight[self.source, :, self.edge] = basis[self.target]
        by_basis = np.kron(self.transposed(weights), eye) - np.kron(rows, action.T)
        by_action = -np.kron(rows @ basis, eye)
        return np.hstack([by_weight.reshape(len(by_basis), -1), by_basis, by_action])


def krylov(inner: Array, first: Array, width: int) -> Array:
    """An orthogonal basis that begins with `first`: `width` columns, or fewer if it closes."""
    columns = [first]
    while len(columns) < width:
        column = inner @ columns[-1]
        for earlier in columns * 2:
            column -= earlier * (earlier @ column) / (earlier @ earlier)
        if np.linalg.norm(column) < 1e-7 * np.linalg.norm(first):
            break
        columns.append(column * np.linalg.norm(first) / np.linalg.norm(column))
    return np.array(columns).T
