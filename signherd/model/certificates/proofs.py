"""The proofs that hold other proofs, and the kinds that each claim may have."""

from __future__ import annotations

from signherd.model.certificates.always import Peeling, PeelingStep, Supports
from signherd.model.certificates.base import Kind
from signherd.model.certificates.boxes import Boxes
from signherd.model.certificates.generic import GenericStep
from signherd.model.certificates.never import BalancedForest, SignCases, Unreachable
from signherd.model.certificates.witnesses import Herdable, Implied, NotHerdable


class Generic(Kind, frozen=True, tag="generic"):
    steps: list[PeelingStep | GenericStep]
    then: Proof | None = None
    """A proof for what the steps leave."""


class Cases(Kind, frozen=True, tag="cases"):
    edge: tuple[str, str]
    cases: dict[str, Proof]


class Solver(Kind, frozen=True, tag="solver"):
    """Z3 answered unsat. This proves nothing."""

    encoding: str | None = None
    question: str | None = None
    nodes: list[str] | None = None

    def unchecked(self) -> tuple[str, ...]:
        return ("encoding", "question", "nodes")


Always = Peeling | Supports | Boxes | Cases | Solver
Never = Unreachable | BalancedForest | SignCases | Cases | Solver
Proof = Always | Never | Generic
Certificate = Proof | Herdable | NotHerdable | Implied
