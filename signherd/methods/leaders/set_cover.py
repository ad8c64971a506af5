"""Chvátal's greedy set cover by the columns of A, with zero forcing, in near-linear time.

A leader clears itself, and its live successors too once their arcs all have one sign. The proof is
by signs, so it serves every kind of search, and it gives a first set at any size.
"""

from __future__ import annotations

import heapq
from collections.abc import Iterable

from signherd.methods.leaders import Nodes
from signherd.model.certificates import Peeling, PeelingStep, Walks
from signherd.model.problem import Problem


def cover(problem: Problem, start: Nodes, pool: Nodes) -> Nodes | None:
    """`start` with nodes of the pool added, most cleared for each first. None if that fails."""
    start |= {v for v in problem.targets if not problem.predecessors[v]} & pool
    state, chosen = _Columns(problem, start), set(start)
    heap = [(-worth, u) for u in range(problem.size) if (worth := state.worth(u))]
    heapq.heapify(heap)
    state.eased.clear()
    while heap and state.live:
        stated, u = heapq.heappop(heap)
        if (worth := state.worth(u)) < -stated:
            if worth:
                heapq.heappush(heap, (-worth, u))
            continue
        wanted = state.price(u)
        if not pool.issuperset(wanted):
            wanted = [u] if u in pool and u in state.live else []
        chosen.update(wanted)
        state.lead(wanted)
        for v in state.eased:
            heapq.heappush(heap, (-state.worth(v), v))
        state.eased.clear()
    return None if state.live else frozenset(chosen)


def proof(problem: Problem, leaders: Nodes) -> Peeling:
    """For a set that `cover` returned."""
    return Peeling(_Columns(problem, leaders).steps)


class _Columns:
    """Peeling by walks of one step, which looks at a column again only when its counts change."""

    def __init__(self, problem: Problem, leaders: Nodes) -> None:
        self.problem, self.free = problem, set(leaders)
        self.live = set(problem.targets) - leaders
        self.can = problem.possible
        self.steps: list[PeelingStep] = []
        self.eased: set[int] = set()
        """The nodes whose worth may have risen."""
        # For each node, how many other live nodes it may raise and lower, and how many are unfree.
        self.plus, self.minus, self.unfree = ([0] * problem.size for _ in range(3))
        for u, v, k in problem.arcs:
            if u != v and v not in leaders:
                self.unfree[u] += 1
                if v in self.live:
                    self.plus[u] += 1 in self.can[k]
                    self.minus[u] += -1 in self.can[k]
        self.pending = sorted(leaders)
        self.lead(())

    def worth(self, u: int) -> float:
        """About how many nodes the column of u clears for each leader that it takes."""
        few, many = sorted((self.plus[u], self.minus[u]))
        cost = few + (u not in self.free)
        return ((u in self.live) + few + many) / cost if cost else 0

    def price(self, u: int) -> list[int]:
        """The leaders that it takes: u, and its live successors of the rarer sign."""
        sign = 1 if self.plus[u] < self.minus[u] else -1
        arcs = self.problem.successors[u]
        rivals = [v for v, k in arcs if v != u and v in self.live and sign in self.can[k]]
        return rivals if u in self.free else [u, *rivals]

    def lead(self, nodes: Iterable[int]) -> None:
        for v in nodes:
            self._release(v)
        while self.pending:
            self._use(self.pending.pop())

    def _use(self, u: int) -> None:
        seen = self.plus[u] + self.minus[u]
        if (self.plus[u] and self.minus[u]) or not (seen or self.unfree[u] == 1):
            return
        signs, names = self.problem.signs, self.problem.network.nodes
        sure = [v for v, k in self.problem.successors[u] if signs[k] and v not in self.free]
        cleared = [v for v in sure if v in self.live]
        if sure and self.unfree[u] == 1:
            self.steps.append(Walks(names[u], 1, self.problem.names(cleared), names[sure[0]]))
            self._release(sure[0])
        elif cleared:
            self.steps.append(Walks(names[u], 1, self.problem.names(cleared)))
            for v in cleared:
                self._clear(v)

    def _release(self, v: int) -> None:
        """Make a node free."""
        if v in self.live:
            self._clear(v)
        self.free.add(v)
        self.pending.append(v)
        self.eased.add(v)
        for u, _ in self.problem.predecessors[v]:
            if u != v:
                self.unfree[u] -= 1
                if self.unfree[u] == 1 and u in self.free:
                    self.pending.append(u)

    def _clear(self, v: int) -> None:
        self.live.remove(v)
        plus, minus = self.plus, self.minus
        for u, k in self.problem.predecessors[v]:
            if u != v:
                few = min(plus[u], minus[u])
                plus[u] -= 1 in self.can[k]
                minus[u] -= -1 in self.can[k]
                if plus[u] < few or minus[u] < few:
                    self.eased.add(u)
                    if few == 1 and u in self.free:
                        self.pending.append(u)
