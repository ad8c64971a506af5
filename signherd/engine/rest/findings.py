"""What `press` has proved so far. The worker sends each step, so a deadline loses none."""

from __future__ import annotations

from dataclasses import dataclass, field

from signherd.algebra.stability import Values
from signherd.model.rest_certificates import Refutation
from signherd.model.scenario import Signs

Entry = tuple[int, int, int]
"""A row (the push of a table, or else 0), a node and a sign."""
Key = tuple[tuple[int, int], ...]


def key(signs: Signs) -> Key:
    return tuple(sorted(signs.items()))


@dataclass(frozen=True)
class Shown:
    """A stable weighting, with its signs in each row. It has no row if it fits no observation."""

    values: Values
    rows: list[Signs]

    @property
    def entries(self) -> set[Entry]:
        return {(i, v, s) for i, row in enumerate(self.rows) for v, s in row.items() if s}


@dataclass(frozen=True)
class Refuted:
    row: int
    signs: Signs
    by: Refutation


@dataclass(frozen=True)
class Unstable:
    by: Refutation


@dataclass(frozen=True)
class Undecided:
    """An outcome that the search met. A witness or a refutation may follow."""

    signs: Signs


@dataclass(frozen=True)
class Closed:
    """No outcome is left but those shown or undecided."""

    by: Refutation


@dataclass(frozen=True)
class Rules:
    rules: list[Signs]
    length: int | None
    """The longest that were sought, or None if there was no limit."""


@dataclass(frozen=True)
class Sought:
    """Each combination of up to this many signs has been asked about."""

    length: int


Step = Shown | Refuted | Unstable | Undecided | Closed | Rules | Sought


@dataclass
class Findings:
    size: int
    most_outcomes: int
    witnesses: list[Shown] = field(default_factory=list)
    occurs: dict[Entry, bool] = field(default_factory=dict)
    refutations: dict[int, Refutation] = field(default_factory=dict)
    unstable: Refutation | None = None
    outcomes: dict[Key, Shown] = field(default_factory=dict)
    undecided: dict[Key, None] = field(default_factory=dict)
    impossible: list[Signs] = field(default_factory=list)
    closing: list[list[int]] | None = None
    rules: Rules | None = None
    """Those of the closed list as it stands."""
    sought: int = 1

    @property
    def possible(self) -> list[Signs]:
        return [dict(outcome) for outcome in (*self.outcomes, *self.undecided)]

    @property
    def room(self) -> int:
        """How many more outcomes may be listed."""
        return self.most_outcomes - len(self.outcomes) - len(self.undecided)

    def add(self, step: Step) -> Step:
        match step:
            case Shown():
                self.witnesses.append(step)
                self.occurs |= dict.fromkeys(step.entries, True)
                if step.rows and len(step.rows[0]) == self.size:
                    outcome = key(step.rows[0])
                    self.undecided.pop(outcome, None)
                    if self.room > 0:
                        self.outcomes.setdefault(outcome, step)
            case Refuted():
                self._extend(step.row, step.by)
                self.impossible.append(step.signs)
                if len(step.signs) == 1:
                    ((v, sign),) = step.signs.items()
                    self.occurs[step.row, v, sign] = False
                if self.undecided:
                    self._strike(step.signs)
            case Unstable():
                self.unstable = step.by
            case Undecided():
                self.undecided[key(step.signs)] = None
            case Closed():
                self._extend(0, Refutation(step.by.facts))
                self.closing, self.rules = step.by.cases, None
            case Rules():
                self.rules = step
            case Sought():
                self.sought = max(self.sought, step.length)
        return step

    def _extend(self, row: int, more: Refutation) -> None:
        whole = self.refutations.setdefault(row, Refutation())
        whole.facts.extend(more.facts)
        whole.cases.extend(more.cases)

    def _strike(self, signs: Signs) -> None:
        left = {outcome: None for outcome in self.undecided if not signs.items() <= set(outcome)}
        if len(left) < len(self.undecided) and self.closing is not None:
            self.rules = None
        self.undecided = left
