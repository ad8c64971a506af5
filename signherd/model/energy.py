"""The certificate of a least energy."""

from __future__ import annotations

from signherd.model.certificates import Entries
from signherd.model.codec import Part


class LeastEnergy(Part, frozen=True):
    costate: Entries
    """λ ≥ 0 on the targets. It gives the input Bᵀexp(Aᵀ(T − t))λ, and a bound on every other."""
    digits: int
    """How accurate that input must be, for no target to move by more than 1% of the threshold."""
