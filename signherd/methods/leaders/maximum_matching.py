"""Driver nodes by maximum matching, after Lin and after Liu, Slotine and Barabási.

Match each node to a predecessor of its own. Inputs at the nodes left over, and in each source
component, control the whole state at almost all weights. A *dilation* is a set of nodes with fewer
predecessors than members, and one of them shows that no fewer inputs will do.
"""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from signherd.lazy import np, scipy
from signherd.model.certificates import MaximumMatching
from signherd.model.problem import Problem


class Bipartite:
    """The nodes and their predecessors, by the edges that cannot be absent."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        absent = [k for k, sign in enumerate(problem.signs) if not sign and problem.ranges[k].zero]
        arcs = np.array(problem.arcs, dtype=np.int32).reshape(-1, 3)
        sources, targets, _ = arcs[~np.isin(arcs[:, 2], absent)].T
        entries = np.ones(len(sources), dtype=np.int8), (targets, sources)
        self.rows: Any = scipy.sparse.csr_array(entries, shape=(problem.size, problem.size))

    def dilation(self, nodes: Iterable[int]) -> list[int]:
        """Those of the nodes that some maximum matching of them leaves out."""
        members = np.array(sorted(nodes), dtype=np.int32)
        rows = self.rows[members]
        return list(members[_contested(rows, _partners(rows))].tolist())

    def matching(self) -> MaximumMatching:
        """A maximum matching, with the dilation that proves it so."""
        partners, names = _partners(self.rows), self.problem.network.nodes
        pairs = {names[v]: names[u] for v, u in enumerate(partners.tolist()) if u >= 0}
        return MaximumMatching(pairs, self.problem.names(_contested(self.rows, partners).tolist()))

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
