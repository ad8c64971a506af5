"""Nodes whose states are always in proportion, as the images under a symmetry are."""

from __future__ import annotations

from signherd.algebra.hidden import is_hidden
from signherd.algebra.modular import Loop, reduced
from signherd.algebra.pair import Pair, Vector
from signherd.lazy import np
from signherd.linear.lifting import reconstructed


def twin_kernel(pair: Pair, prime: int, targets: set[int]) -> dict[int, Vector]:
    """A hidden basis, maybe empty: for each node that follows another, or stays at 0, a vector."""
    loop = Loop(pair, prime)
    state, samples = np.zeros(pair.size, np.int64), np.zeros((3, pair.size), np.int64)
    for _ in range(pair.size + 2):
        state = reduced(loop.a(state) + loop.b(loop.draw(loop.width)), prime)
        samples = reduced(samples + loop.draw(3)[:, None] * state, prime)
    readings = dict(zip(pair.columns, samples.T.tolist(), strict=True))
    firsts: dict[tuple[int, int], tuple[int, int]] = {}
    residues = {}
    # With a target first in each class, two targets that are opposed show in one vector.
    for v in sorted(readings, key=lambda v: v not in targets):
        x, y, z = readings[v]
        if not x:
            residues[v] = {v: 1}
            continue
        inverse = pow(x, -1, prime)
        u, unit = firsts.setdefault((y * inverse % prime, z * inverse % prime), (v, inverse))
        if u != v:
            residues[v] = {v: 1, u: -x * unit % prime}
    basis = reconstructed(residues, prime)
    return dict(zip(residues, basis, strict=True)) if basis and is_hidden(pair, basis) else {}
