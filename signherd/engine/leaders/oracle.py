"""Tries sets of leaders, and turns each failure into a few nodes of which one must lead."""

from __future__ import annotations

import random
import time
from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import islice

from msgspec import structs

from signherd.algebra.transfer import upstream
from signherd.checker.leaders import check_against, check_for
from signherd.checker.reading import Rejected
from signherd.engine.leaders.progress import Block, Hard, Success, Task, decisive, led
from signherd.engine.portfolio import quick
from signherd.linear.exact import evaluate
from signherd.methods.always.peeling import Peeler, peel
from signherd.methods.fails import eigenvector_weights
from signherd.methods.fails import invariant_partition as partitions
from signherd.methods.leaders.failure_support import involved
from signherd.methods.leaders.hidden_modes import carriers
from signherd.methods.leaders.hitting_set import Nodes
from signherd.methods.leaders.source_components import closed_sets
from signherd.methods.some import preimage, unit_propagation
from signherd.model.certificates import AlgebraicObstruction, Entry, IsolatedRoot, Peeling
from signherd.model.codec import to_json
from signherd.model.errors import InternalError
from signherd.model.finding import Claim, Finding
from signherd.model.locality import Locality
from signherd.model.problem import Problem
from signherd.model.result import Evidence

_SMALL = 200
_LARGE = 3000
"""The most arcs at which trying one set on the whole network is still quick."""
_SHRINKING_WORK = 20_000
"""About how many edges the problems tried in shrinking one set may have between them."""


def works(finding: Finding) -> bool:
    return finding.claim in (Claim.ALWAYS, Claim.WORKS)


class Oracle:
    """Runs in a worker. The required leaders are always added to the nodes that it is given."""

    def __init__(self, task: Task, turn: int) -> None:
        self.task, self.network = task, task.problem.network
        self.rng = random.Random(f"{task.seed} {turn}")
        self.locality = Locality(task.problem)
        self.followers = frozenset(range(task.problem.size)) - task.required
        self.large = len(task.problem.arcs) > _LARGE
        self.effort = min(turn // 2, 3)
        self.solvers: dict[int, partitions.PartitionSolver] = {}

    def obvious(self, chosen: Nodes, many: int) -> Iterator[Block]:
        """Blocks that these leaders miss and near-linear searches find, `many` of each sort."""
        problem = led(self.task, chosen)
        if closed := closed_sets(problem):
            for nodes in closed:
                piece = self.locality.around(nodes)
                yield self._block(
                    nodes, piece, unit_propagation.unreachable(piece, piece.targets[0])
                )
            return
        seen = set()
        # For almost all weights, only the eigenvalue 0 can be hidden.
        for eigenvalue in (0,) if self.task.weightings == "some" else (0, 1, -1):
            for nodes in islice(carriers(problem, eigenvalue, self.rng), many):
                if nodes not in seen and (block := self._carried(nodes, eigenvalue)):
                    yield block
                seen.add(nodes)

    def _carried(self, nodes: Nodes, eigenvalue: int) -> Block | None:
        piece = self.locality.around(nodes)
        finding = unit_propagation.prove(piece)
        if finding is None and self.task.weightings == "every" and piece.is_pattern:
            inside = set(range(piece.size)).difference(piece.leaders)
            # An undirected edge inside has one weight, which may not suit both of its ends.
            shared = not self.network.directed and any(u in inside for u, _, _ in piece.arcs)
            if eigenvalue or not shared:
                finding = eigenvector_weights.nonnegative(piece, inside, eigenvalue)
        if finding is None and len(nodes) <= _SMALL:
            finding = self._ask(piece, refuting=True)
        return self._block(nodes, piece, finding) if finding and not works(finding) else None

    def by_partition(self, chosen: Nodes) -> Block | None:
        """A block that these leaders miss, from one solver that serves all sets."""
        problem = self.task.problem
        every = self.task.weightings == "every"
        for count in partitions.counts(problem, self.effort) if every else ():
            if count not in self.solvers:
                self.solvers[count] = partitions.PartitionSolver(
                    problem, count, self.task.seed, self.effort
                )
            if found := self.solvers[count].without(self.task.required | chosen):
                return self._partitioned(self.solvers[count], found)
        return None

    def _partitioned(
        self, solver: partitions.PartitionSolver, found: partitions.Partition
    ) -> Block:
        def refuted(nodes: Nodes) -> Nodes | None:
            nonlocal found
            smaller = solver.without(v for v in range(solver.size) if v not in nodes)
            found = smaller or found
            return frozenset(smaller.members) if smaller else None

        nodes = self._shrunk(frozenset(found.members), refuted)
        finding = partitions.realize(self.task.problem, found)
        finding = self._cut(finding, range(len(self.network.links)), nodes)
        return self._block(nodes, self.locality.around(nodes), finding)

    def by_fringe(self, chosen: Nodes) -> Block | None:
        """A block among the nodes with few predecessors, which is where most of them lie."""
        problem = led(self.task, chosen)
        for most in 2, 4, 8:
            core = chosen.union(
                self.task.required,
                (v for v, arcs in enumerate(problem.predecessors) if len(arcs) > most),
            )
            live = peel(replace(problem, leaders=tuple(sorted(core)))).live
            if nodes := frozenset(upstream(problem, core, live)):
                finding = self._ask(self.locality.around(nodes), refuting=True)
                if finding and not works(finding):
                    return self.block(nodes, finding)
        return None

    def by_peeling(self, chosen: Nodes) -> Success | Peeler:
        """A proof, or the state in which peeling is stuck."""
        peeled = peel(led(self.task, chosen))
        return peeled if peeled.live else self.peeled(chosen, Peeling(peeled.steps))

    def peeled(self, chosen: Nodes, proof: Peeling) -> Success:
        return self.success(chosen, Finding(Claim.ALWAYS, "peeling", proof))

    def by_methods(self, chosen: Nodes) -> Success | Block | Hard:
        """Ask the quick methods about the whole network."""
        if block := (self.by_fringe if self.large else self.by_partition)(chosen):
            return block
        finding = self._ask(led(self.task, chosen))
        return Hard(chosen) if finding is None else self.conclude(chosen, finding)

    def conclude(self, chosen: Nodes, finding: Finding) -> Success | Block:
        if works(finding):
            return self.success(chosen, finding)
        nodes = self.followers - chosen
        return self.block(nodes, self._cut(finding, range(len(self.network.links)), nodes))

    def success(self, chosen: Nodes, finding: Finding) -> Success:
        problem = led(self.task, chosen)
        return Success(chosen, *self._checked(check_for, problem, finding))

    def block(self, nodes: Nodes, finding: Finding) -> Block:
        """The smallest block found within these nodes, whose own problem `finding` refutes."""
        found: dict[Nodes, Finding] = {}

        def keep(nodes: Nodes, finding: Finding) -> Nodes:
            inner, finding = involved(self.locality.around(nodes), finding)
            smaller = frozenset(self.network.index[name] for name in inner)
            found[smaller] = self._cut(finding, self.locality.edges(nodes), smaller)
            return smaller

        def refuted(nodes: Nodes) -> Nodes | None:
            piece = self.locality.around(nodes)
            finding = self._ask(piece, refuting=True) if piece.targets else None
            return keep(nodes, finding) if finding and not works(finding) else None

        least = keep(nodes, finding)
        if self.task.minimum:
            least = self._shrunk(least, refuted)
        return self._block(least, self.locality.around(least), found[least])

    def _cut(self, finding: Finding, edges: range | list[int], nodes: Nodes) -> Finding:
        """Keep, of a weighting of `edges`, the weights of the edges into `nodes`."""
        if not finding.weights:
            return finding
        place = {k: i for i, k in enumerate(edges)}
        kept = [place[k] for k in self.locality.edges(nodes)]
        match proof := finding.certificate:
            case AlgebraicObstruction(weights=weights, squares=squares):
                weights, squares = (x and [x[i] for i in kept] for x in (weights, squares))
                proof = structs.replace(proof, weights=weights, squares=squares)
            case IsolatedRoot(free=free):
                present = self.locality.around(nodes).network.index
                proof = structs.replace(proof, free=[name for name in free if name in present])
        return replace(finding, certificate=proof, weights=tuple(finding.weights[i] for i in kept))

    def _block(self, nodes: Nodes, piece: Problem, finding: Finding) -> Block:
        return Block(nodes, *self._checked(check_against, piece, finding))

    def _checked(
        self, check: Callable[[Problem, str, Entry], Evidence], problem: Problem, finding: Finding
    ) -> tuple[Entry, Evidence, float]:
        listed = finding.claim in (Claim.WORKS, Claim.FAILS) and self.task.weightings != "given"
        entry = Entry(
            claim=finding.claim.value,
            method=finding.method,
            weights=finding.witness(problem).weights if listed else None,
            certificate=finding.certificate,
        )
        start = time.monotonic()
        try:
            evidence = check(problem, self.task.weightings, entry)
        except Rejected as error:
            document = {"network": problem.network.to_dict(), **problem.details(), **to_json(entry)}
            raise InternalError(f"our own certificate was rejected: {error}", document) from None
        return entry, evidence, time.monotonic() - start

    def _ask(self, problem: Problem, refuting: bool = False) -> Finding | None:
        """What the quick methods say of the question that was asked."""
        weightings, seed = self.task.weightings, self.task.seed
        if finding := unit_propagation.prove(problem):
            return finding
        if weightings == "given":
            return evaluate(problem, problem.given, "given-weights")
        if weightings == "some" and ((finding := preimage.never(problem, seed, 0)) or refuting):
            return finding
        if weightings == "some" and self.large and (finding := preimage.fit(problem, seed, 0)):
            return finding
        known = quick(problem, seed, every=weightings == "every", some=weightings == "some")
        return decisive(known, weightings)

    def _shrunk(self, nodes: Nodes, test: Callable[[Nodes], Nodes | None]) -> Nodes:
        """Drop runs of nodes, long ones first. `test` returns the part that still fails, if any."""
        untried = self.rng.sample(sorted(nodes), len(nodes))
        run, work = len(nodes) // 2, _SHRINKING_WORK
        while untried and len(nodes) > 1 and work > 0:
            run = max(1, min(run, len(untried) // 2))
            rest = nodes.difference(untried[:run])
            work -= 10 + sum(len(self.locality.feeding[v]) for v in rest)
            if smaller := test(rest):
                nodes, untried, run = smaller, [v for v in untried if v in smaller], 2 * run
            elif run > 1:
                run //= 2
            else:
                del untried[0]
        return nodes
