"""What a search for leaders has learnt. It arrives piece by piece, so a deadline loses none."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

from signherd.engine.knowledge import Knowledge
from signherd.methods.leaders import Nodes
from signherd.methods.leaders.hitting_set import Part
from signherd.model.certificates import Entry, MaximumMatching
from signherd.model.finding import Finding
from signherd.model.problem import Problem
from signherd.model.result import Evidence


@dataclass(frozen=True)
class Task:
    problem: Problem
    """With no leaders."""
    weightings: str
    minimum: bool
    required: Nodes
    forbidden: Nodes
    seed: int

    @property
    def generic(self) -> bool:
        """Whether a set that works at almost every weighting answers the question."""
        return self.weightings in ("almost-every", "some")

    @cached_property
    def pool(self) -> Nodes:
        """The nodes that the search may add."""
        return frozenset(range(self.problem.size)) - self.required - self.forbidden

    @property
    def asked(self) -> dict[str, bool]:
        """The question, as the portfolio takes it."""
        return {key: self.weightings.startswith(key) for key in ("every", "some", "almost")}

    def decisive(self, known: Knowledge) -> Finding | None:
        if self.weightings == "almost-every":
            return known.proof or known.almost or known.robust
        return known.proof or (known.works if self.weightings == "some" else known.fails)

    def led(self, chosen: Nodes) -> Problem:
        return replace(self.problem, leaders=tuple(sorted(self.required | chosen)))


@dataclass(frozen=True)
class Proved:
    nodes: Nodes
    entry: Entry
    evidence: Evidence
    seconds: float
    """How long the verifier took over it, and so will take again at the end."""


class Block(Proved):
    """One of these nodes must lead."""


class Success(Proved):
    """These nodes work, together with the required ones."""


@dataclass(frozen=True)
class Hard:
    """The quick methods do not say whether these nodes work."""

    nodes: Nodes


@dataclass(frozen=True)
class Bound:
    parts: list[Part]
    final: bool
    """Whether the blocks known so far can prove no more."""


Event = Block | Success | Hard | Bound | MaximumMatching


class Progress:
    def __init__(self, task: Task) -> None:
        self.task = task
        self.blocks: list[Block] = []
        self.successes: list[Success] = []
        """For a minimum, only the smallest."""
        self.hard: list[Nodes] = []
        self.bound, self.needed = Bound([], final=True), 0
        """How many nodes the bound asks for beside the required ones."""
        self.possible = set(task.pool)
        """The single candidates that are neither ruled out nor known to work."""
        self.impossible: Block | None = None
        """A block of forbidden nodes."""
        self.matching: MaximumMatching | None = None
        self.owed = 0.0
        """At most the seconds that verifying the result will take."""

    def add(self, event: Event) -> None:
        if isinstance(event, Block):
            self._block(event)
        elif isinstance(event, Success):
            self._success(event)
        elif isinstance(event, Hard):
            self.hard += [] if event.nodes in self.hard else [event.nodes]
        elif isinstance(event, MaximumMatching):
            self.matching = event
        elif (needed := sum(part.needs for part in event.parts)) >= self.needed:
            self.bound, self.needed = event, needed

    def _block(self, block: Block) -> None:
        if not self.task.minimum and self.possible <= block.nodes:
            return
        self.blocks.append(block)
        self.owed += block.seconds
        self.possible &= block.nodes
        self.bound = Bound(self.bound.parts, final=False)
        self.hard = [nodes for nodes in self.hard if nodes & block.nodes]
        if block.nodes <= self.task.forbidden:
            self.impossible = block

    def _success(self, success: Success) -> None:
        if not self.task.minimum:
            self.possible -= success.nodes
            self.hard = [nodes for nodes in self.hard if nodes != success.nodes]
        elif len(success.nodes) < self.best:
            self.owed -= sum(old.seconds for old in self.successes)
            self.successes = []
            self.hard = [nodes for nodes in self.hard if len(nodes) < len(success.nodes)]
        else:
            return
        self.successes.append(success)
        self.owed += success.seconds

    @property
    def best(self) -> int:
        """The size of the smallest set that works, or more than any set has."""
        return len(self.successes[0].nodes) if self.successes else self.task.problem.size + 1

    @property
    def lower_bound(self) -> int:
        return max(1, len(self.task.required) + self.needed)

    @property
    def settled(self) -> bool:
        if not self.task.minimum:
            return not self.possible
        return bool(self.impossible) or len(self.task.required) + self.best == self.lower_bound
