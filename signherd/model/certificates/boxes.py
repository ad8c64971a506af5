"""Every weighting is herdable, by ranges (boxes.md)."""

from __future__ import annotations

from msgspec import field

from signherd.model.certificates.always import PeelingStep
from signherd.model.certificates.base import Kind, Rule
from signherd.model.certificates.witnesses import Herdable
from signherd.model.codec import Part

Complex = tuple[str, str]


class Minors(Rule, frozen=True, tag="minors"):
    columns: list[tuple[str, int]]
    zeros: list[str]
    clears: list[str]


class Pole(Part, frozen=True):
    pole: Complex
    gains: dict[str, Complex]


class Resolvents(Rule, frozen=True, tag="resolvents"):
    terms: list[Pole]
    clears: list[str]


class Fixed(Rule, frozen=True, tag="fixed"):
    certificate: Herdable
    clears: list[str]


BoxStep = Minors | Resolvents | Fixed


class Split(Part, frozen=True):
    edge: tuple[str, str]
    at: str
    parts: list[Box]


class Box(Part, frozen=True):
    peeling: list[PeelingStep] = field(default_factory=list)
    steps: list[BoxStep] = field(default_factory=list)
    split: Split | None = None


class Boxes(Kind, frozen=True, tag="boxes"):
    """The outermost `Box`."""

    peeling: list[PeelingStep] = field(default_factory=list)
    steps: list[BoxStep] = field(default_factory=list)
    split: Split | None = None
