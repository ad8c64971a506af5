"""The steps of a proof that almost every weighting is herdable (generic.md)."""

from __future__ import annotations

from typing import Literal

from signherd.model.certificates.always import PeelingStep
from signherd.model.certificates.base import Rule
from signherd.model.codec import Part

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
