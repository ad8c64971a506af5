"""Claims about sets of leaders, and bounds on their size (leaders.md)."""

from __future__ import annotations

from typing import Literal

from signherd.model.certificates.proofs import Certificate
from signherd.model.certificates.witnesses import Weights
from signherd.model.codec import Part, Unchecked


class Entry(Part, frozen=True, kw_only=True):
    """One claim about one set of leaders."""

    claim: Literal["always", "never", "works", "fails", "almost-always", "fails-robustly"]
    method: Unchecked[str | None] = None
    weights: Weights | None = None
    certificate: Certificate


class Block(Entry, frozen=True, kw_only=True):
    """One of these nodes must lead."""

    nodes: list[str]


class BoundCase(Part, frozen=True):
    """A `split` on a node, or else a leaf with `shares`: (block, share)."""

    split: str | None = None
    shares: list[tuple[int, str]] | None = None

    def __post_init__(self) -> None:
        if (self.split is None) == (self.shares is None):
            raise ValueError("a case of the bound has either 'split' or 'shares'")


class BoundPart(Part, frozen=True):
    needs: int
    cases: list[BoundCase]


class MaximumMatching(Part, frozen=True):
    """A predecessor of its own for as many nodes as can have one."""

    pairs: dict[str, str]
    dilation: list[str]
