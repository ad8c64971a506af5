"""No weighting is herdable (never.md)."""

from __future__ import annotations

from signherd.model.certificates.base import Kind


class Unreachable(Kind, frozen=True, tag="unreachable"):
    node: str


class BalancedForest(Kind, frozen=True, tag="balanced-forest"):
    nodes: list[str]


class SignCases(Kind, frozen=True, tag="sign-cases"):
    nodes: list[str]
    steps: int
    cases: list[list[tuple[int, str, str]]]
    """Assumptions (steps back, node, "+" or "-")."""
