"""An undirected tree, hung from its one leader."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

from signherd.model.problem import Problem


@dataclass(frozen=True)
class Tree:
    order: list[int]
    """The nodes by distance from the leader, which comes first."""
    children: list[list[int]]
    edge: list[int]
    """The edge from each follower up to its parent."""
    depth: list[int]
    sign: list[int]
    """The sign of the path from the leader to each node."""

    @classmethod
    def of(cls, problem: Problem) -> Tree | None:
        """None unless the problem is a tree with one leader and a certain sign on each edge."""
        n, network = problem.size, problem.network
        if network.directed or len(problem.leaders) != 1 or len(network.links) != n - 1:
            return None
        if not all(problem.signs):
            return None
        tree = cls([*problem.leaders], [[] for _ in range(n)], [-1] * n, [0] * n, [0] * n)
        tree.sign[tree.order[0]] = 1
        for u in tree.order:
            for v, k in problem.successors[u]:
                if not tree.sign[v]:
                    tree.order.append(v)
                    tree.children[u].append(v)
                    tree.edge[v], tree.depth[v] = k, tree.depth[u] + 1
                    tree.sign[v] = tree.sign[u] * problem.signs[k]
        return tree if len(tree.order) == n else None

    @cached_property
    def matching_off_path(self) -> list[int]:
        """The size of a largest matching once the path from the leader to a node is removed."""
        # Matching a node to any child that is still unmatched is optimal in a tree.
        matched, below = [False] * len(self.order), [0] * len(self.order)
        for u in reversed(self.order):
            matched[u] = not all(matched[c] for c in self.children[u])
            below[u] = matched[u] + sum(below[c] for c in self.children[u])
        sizes = [0] * len(self.order)
        sizes[self.order[0]] = below[self.order[0]] - matched[self.order[0]]
        for u in self.order:
            for c in self.children[u]:
                sizes[c] = sizes[u] - matched[c]
        return sizes
