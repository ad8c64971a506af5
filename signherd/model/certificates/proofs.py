"""Proofs of "never" and "almost always" (never.md, generic.md), and the kinds of each claim."""

from __future__ import annotations

from typing import Literal

from signherd.model.certificates.always import Boxes, Peeling, PeelingStep, Rule, Supports
from signherd.model.certificates.witnesses import Herdable, Implied, Kind, NotHerdable
from signherd.model.codec import Part, Unchecked


class Unreachable(Kind, frozen=True, tag="unreachable"):
    node: str


class BalancedForest(Kind, frozen=True, tag="balanced-forest"):
    nodes: list[str]


class SignCases(Kind, frozen=True, tag="sign-cases"):
    nodes: list[str]
    steps: int
    cases: list[list[tuple[int, str, str]]]
    """Assumptions (steps back, node, "+" or "-")."""


Rows = Literal["all", "live"]
"""A step on the rows of all followers frees nodes, and one on the live rows clears them."""


class Matching(Rule, frozen=True, tag="matching"):
    rows: Rows
    pairs: list[tuple[str, str]]
    """Arcs (source, target), of which no two share a source or a target."""


class Image(Rule, frozen=True, tag="image"):
    sources: list[str]


class Rank(Rule, frozen=True, tag="rank"):
    rows: Rows
    nodes: list[str]
    cut: list[list[str]] | None = None


class Equations(Part, frozen=True):
    back: int
    signed: list[str]
    pairs: list[tuple[str, str]]


class Cactus(Rule, frozen=True, tag="cactus"):
    pairs: list[tuple[str, str]]
    cut: list[list[str]]
    equations: list[Equations]


class Unrolled(Rule, frozen=True, tag="unrolled"):
    rows: Rows
    cut: list[list[str]]
    peeling: list[PeelingStep]
    clears: list[str]


GenericStep = Matching | Image | Rank | Cactus | Unrolled


class Generic(Kind, frozen=True, tag="generic"):
    steps: list[PeelingStep | GenericStep]
    then: Proof | None = None
    """A proof for what the steps leave."""


class Cases(Kind, frozen=True, tag="cases"):
    edge: tuple[str, str]
    cases: dict[str, Proof]


class Solver(Kind, frozen=True, tag="solver"):
    """Z3 answered unsat. This proves nothing."""

    encoding: Unchecked[str | None] = None
    question: Unchecked[str | None] = None
    nodes: Unchecked[list[str] | None] = None


Always = Peeling | Supports | Boxes | Cases | Solver
Never = Unreachable | BalancedForest | SignCases | Cases | Solver
Proof = Always | Never | Generic
Certificate = Proof | Herdable | NotHerdable | Implied
