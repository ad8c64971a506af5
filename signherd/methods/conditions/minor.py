"""A necessary condition for failure: an obstruction makes every largest minor vanish."""

from __future__ import annotations

from signherd.algebra.pivoting import Equations
from signherd.methods.conditions.facts import ZERO, spelled
from signherd.methods.conditions.supports import Analysis
from signherd.model.conditions import Alternative


def minor(analysis: Analysis) -> tuple[list[int], list[Alternative]] | None:
    """Rows whose determinant is not zero at most weights, and the ways in which it vanishes."""
    ring, peeled, allowance = analysis.ring, analysis.peeled, analysis.allowance
    system = Equations.of(ring, peeled.free, peeled.live, allowance.left / 100)
    while system.unknown:
        entries = [(len(entry), i, v) for i, v, entry in system.open_entries()]
        if not entries:
            return None
        system = system.pivot(*min(entries)[1:], allowance)
    allowance.spend(100 * len(system.divisor))
    factors = [f for f, _ in ring.factor(system.divisor).powers if 0 in analysis.background.of(f)]
    cubes = [{f: ZERO} for f in sorted(factors, key=lambda f: len(ring.factors[f]))]
    return list(system.solved), [spelled(ring, cube) for cube in cubes]
