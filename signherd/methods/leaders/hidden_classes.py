"""Small sets of followers that hold an invariant partition, from solvers that serve every set."""

from __future__ import annotations

from collections.abc import Callable

from signherd.methods.fails.invariant_partition import PartitionSolver, counts, realize
from signherd.methods.leaders import Nodes
from signherd.methods.leaders.deletion import Test
from signherd.model.finding import Finding
from signherd.model.problem import Problem


class Classes:
    def __init__(self, problem: Problem, seed: int, effort: int) -> None:
        self.problem, self.seed, self.effort = problem, seed, effort
        self.solvers: dict[int, PartitionSolver] = {}

    def missed(
        self, leaders: Nodes, shrink: Callable[[Nodes, Test], Nodes]
    ) -> tuple[Nodes, Finding] | None:
        """Followers that can stay hidden, and a weighting of the whole network at which they do."""
        for count in counts(self.problem, self.effort):
            if count not in self.solvers:
                self.solvers[count] = PartitionSolver(self.problem, count, self.seed, self.effort)
            solver = self.solvers[count]
            if partition := solver.without(leaders):
                break
        else:
            return None
        found = [partition]

        def hiding(nodes: Nodes) -> Nodes | None:
            if not (smaller := solver.without(v for v in range(solver.size) if v not in nodes)):
                return None
            found.append(smaller)
            return frozenset(smaller.members)

        return shrink(frozenset(partition.members), hiding), realize(self.problem, found[-1])
