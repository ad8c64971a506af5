"""The curve of each edge, and a free spot for its label. Curves are cubic Béziers, in points."""

from __future__ import annotations

from collections.abc import Collection, Sequence

import numpy as np

from signherd.model.network import Network
from signherd.render.pictures.layout import Points

_STEPS = np.linspace(0, 1, 161)
_BENDS = (0, 12, -12, 24, -24, 38, -38, 54, -54)
_FINE_BENDS = tuple(sorted(range(-120, 121, 6), key=abs))
"""For the edges that a reader must follow."""
_PAIR_BENDS = (11, 20, 30, 42)
"""Opposite arcs both keep to their right, so they never meet."""
_DETOUR_LIMIT = 300_000
"""Past this many pairs of a node and an edge, no bend would clear the crowd."""


def along(curve: Points, steps: Points = _STEPS) -> Points:
    t = steps[:, None]
    basis = np.hstack([(1 - t) ** 3, 3 * t * (1 - t) ** 2, 3 * t * t * (1 - t), t**3])
    return basis @ curve


def route(
    network: Network, centres: Points, halves: Points, strong: Collection[int] = ()
) -> list[Points]:
    """One curve for each edge, from the rim of its source to the rim of its target."""
    pairs = [(u, v) for u, v, _ in network.links]
    present = set(pairs)
    roomy = len(pairs) * len(centres) <= _DETOUR_LIMIT
    margins = np.array([[-2], [3 if network.directed else -2]])  # Only an arrowhead stands off.
    curves = []
    for k, (u, v) in enumerate(pairs):
        if u == v:
            curve = _loop(u, pairs, centres, halves)
        else:
            plain: Sequence[int] = _FINE_BENDS if k in strong else _BENDS
            bends = _PAIR_BENDS if (v, u) in present else plain
            curve = _clearest(u, v, bends if roomy else bends[:1], centres, halves)
        curves.append(_trimmed(curve, centres[[u, v]], halves[[u, v]] + margins))
    return curves


def _clearest(u: int, v: int, bends: Sequence[int], centres: Points, halves: Points) -> Points:
    """The least bent curve that passes behind no other node, where it would seem to end."""
    start, step = centres[u], centres[v] - centres[u]
    right = np.array([step[1], -step[0]]) / np.hypot(*step)
    straight = start + np.outer([0, 1 / 3, 2 / 3, 1], step)
    best, fewest = straight, np.inf
    for bend in bends:
        curve = straight + np.outer([0, bend, bend, 0], right)
        if len(bends) == 1:
            return np.asarray(curve)
        inside = (np.abs(along(curve, _STEPS[::3])[:, None] - centres) < halves + 4).all(axis=2)
        if (hits := len(set(np.nonzero(inside)[1].tolist()) - {u, v})) < fewest:
            best, fewest = curve, hits
        if not fewest:
            break
    return np.asarray(best)


def _loop(v: int, pairs: Sequence[tuple[int, int]], centres: Points, halves: Points) -> Points:
    """A loop in the widest gap between the node's other edges."""
    others = [a + b - v for a, b in pairs if v in (a, b) and a != b]
    offsets = centres[others] - centres[v]
    taken = np.sort(np.arctan2(offsets[:, 1], offsets[:, 0])) if others else np.array([-np.pi / 2])
    gaps = np.diff(taken, append=taken[0] + 2 * np.pi)
    angle = taken[gaps.argmax()] + gaps.max() / 2
    out = np.array([np.cos(angle), np.sin(angle)])
    side = np.array([-out[1], out[0]])
    rim = centres[v] + out * ((halves[v] / np.maximum(np.abs(out), 1e-9)).min() - 11)
    return np.array([rim, rim + 48 * out + 36 * side, rim + 48 * out - 36 * side, rim])


def _trimmed(curve: Points, ends: Points, halves: Points) -> Points:
    """The part of the curve that lies outside the boxes at its two ends."""
    scaled = np.abs(along(curve)[:, None] - ends) / halves
    outside = np.flatnonzero(((scaled**4).sum(axis=2) > 1).all(axis=1))
    if len(outside) < 2:
        return curve
    # A cubic is fixed by four of its points.
    thirds = np.linspace(0, 1, 4)
    kept = along(curve, _STEPS[outside[0]] + thirds * (_STEPS[outside[-1]] - _STEPS[outside[0]]))
    return np.asarray(np.linalg.solve(along(np.eye(4), thirds), kept), dtype=float)


def label_spots(
    curves: Sequence[Points], sizes: dict[int, Points], centres: Points, halves: Points
) -> dict[int, Points]:
    """For each labelled edge, a point on it that is clear of nodes, labels and other edges."""
    tried = np.array([0.5, 0.42, 0.58, 0.34, 0.66, 0.26, 0.74, 0.18, 0.82])
    lines = np.array([along(curve, _STEPS[::2]) for curve in curves])
    spots = {}
    for k, half in sizes.items():
        options = along(curves[k], tried)
        covered = (np.abs(options[:, None] - centres) < halves + half + 1).all(axis=2).sum(axis=1)
        crossing = np.any((np.abs(options[:, None, None] - lines) < half + 1).all(axis=3), axis=2)
        spots[k] = options[(10 * covered + crossing.sum(axis=1)).argmin()]
        centres, halves = np.vstack([centres, spots[k]]), np.vstack([halves, half])
    return spots
