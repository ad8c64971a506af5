"""Driver nodes by maximum matching, after Lin and after Liu, Slotine and Barabási.

Match each node to a predecessor of its own. Inputs at the nodes left over, and in each source
component, control the whole state at almost all weights. A *dilation* is a set of nodes with fewer
predecessors than members, and one of them shows that no fewer inputs will do.
"""

from __future__ import annotations

from collections.abc import Iterable
from functools import cached_property
from typing import Any

from signherd.lazy import np, scipy
from signherd.methods.generic.matching import augment
from signherd.model.certificates import MaximumMatching
from signherd.model.problem import Problem

_SMALL = 300
"""Up to this many nodes, plain Python takes less time than loading SciPy."""


class Bipartite:
    """The nodes and their predecessors, by the edges that cannot be absent."""

    def __init__(self, problem: Problem) -> None:
        self.problem, signs = problem, problem.signs
        self.sure = [bool(sign) or not problem.ranges[k].zero for k, sign in enumerate(signs)]

    @cached_property
    def rows(self) -> Any:
        arcs, size = np.array(self.problem.arcs, dtype=np.int32).reshape(-1, 3), self.problem.size
        sources, targets, _ = arcs[np.array(self.sure, dtype=bool)[arcs[:, 2]]].T
        entries = np.ones(len(sources), dtype=np.int8), (targets, sources)
        return scipy.sparse.csr_array(entries, shape=(size, size))

    def dilation(self, nodes: Iterable[int]) -> list[int]:
        """Those of the nodes that some maximum matching of them leaves out."""
        members = np.array(sorted(nodes), dtype=np.int32)
        rows = self.rows[members]
        return list(members[_contested(rows, _partners(rows))].tolist())

    def matching(self) -> MaximumMatching:
        """A maximum matching, with the dilation that proves it so."""
        problem, names = self.problem, self.problem.network.nodes
        if problem.size > _SMALL:
            partners = _partners(self.rows)
            mate = {u: v for v, u in enumerate(partners.tolist()) if u >= 0}
            dilation = set(_contested(self.rows, partners).tolist())
        else:
            mate, dilation, everyone = {}, set(), set(range(problem.size))
            for v in range(problem.size):
                competing = augment(problem, self.sure, everyone, grown := dict(mate), v)
                mate, dilation = mate if competing else grown, dilation.union(competing)
        pairs = {names[v]: names[u] for u, v in mate.items()}
        return MaximumMatching(pairs, problem.names(sorted(dilation)))

    def drivers(self) -> frozenset[int]:
        """The unmatched nodes, and a node of each source component that has none of them."""
        chosen = _partners(self.rows) < 0
        _, labels = scipy.sparse.csgraph.connected_components(self.rows, connection="strong")
        heads, tails = (labels[ends] for ends in self.rows.nonzero())
        _, firsts = np.unique(labels, return_index=True)
        chosen[np.delete(firsts, np.append(heads[heads != tails], labels[chosen]))] = True
        return frozenset(np.flatnonzero(chosen).tolist())


def _partners(rows: Any) -> Any:
    """Each row's column in a maximum matching, or -1."""
    return scipy.sparse.csgraph.maximum_bipartite_matching(rows, perm_type="column")


def _contested(rows: Any, partners: Any) -> Any:
    """The rows that alternating paths reach from the unmatched ones."""
    size, matched = len(partners), np.flatnonzero(partners >= 0)
    if len(matched) == size:
        return matched[:0]
    holder = np.zeros(rows.shape[1], dtype=np.int32)
    holder[partners[matched]] = matched
    # One more row leads to all the unmatched ones. No path from it meets an unmatched column.
    ends = np.append(holder[rows.indices], np.flatnonzero(partners < 0))
    starts = np.append(rows.indptr, len(ends))
    paths = scipy.sparse.csr_array((np.ones(len(ends)), ends, starts), shape=(size + 1, size + 1))
    order = scipy.sparse.csgraph.breadth_first_order(paths, size, return_predecessors=False)
    return np.sort(order[1:])
