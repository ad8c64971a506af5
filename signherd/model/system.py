"""A pair (A, B) with fixed, exact entries."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from signherd.model.network import Link
from signherd.model.numbers import Exact


@dataclass(frozen=True)
class System:
    """x' = Ax + Bu, held sparsely, and the states that must become positive."""

    nodes: tuple[str, ...]
    arcs: Sequence[Link]
    """(j, i, A[i][j]) for each nonzero entry; an undirected edge appears both ways."""
    inputs: Sequence[dict[int, Exact]]
    """The nonzero entries of each column of B."""
    targets: Sequence[int]

    @cached_property
    def index(self) -> dict[str, int]:
        return {name: v for v, name in enumerate(self.nodes)}

    def joint_arcs(self) -> list[Link]:
        """As `arcs`, for the matrix [A B]."""
        columns = enumerate(self.inputs, len(self.nodes))
        return [*self.arcs, *((u, v, w) for u, column in columns for v, w in column.items())]
