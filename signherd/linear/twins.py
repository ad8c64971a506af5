"""Nodes whose states are always in proportion, as the images under a symmetry are."""

from __future__ import annotations

from itertools import islice

from signherd.algebra.hidden import is_hidden
from signherd.algebra.modular import Loop
from signherd.algebra.pair import Pair, Vector
from signherd.linear.lifting import reconstructed


def twin_kernel(pair: Pair, prime: int, rank: int) -> dict[int, Vector]:
    """A hidden basis, maybe empty: for each node that follows another, or stays at 0, a vector."""
    loop = Loop(pair, prime)
    # After as many random inputs as the rank, the state is a random reachable one.
    samples = [state.tolist() for state in islice(loop.states(), rank, rank + 3)]
    firsts: dict[tuple[int, int], tuple[int, int]] = {}
    residues = {}
    for v, x, y, z in zip(loop.place, *samples, strict=True):
        if not x:
            residues[v] = {v: 1}
            continue
        inverse = pow(x, -1, prime)
        u, unit = firsts.setdefault((y * inverse % prime, z * inverse % prime), (v, inverse))
        if u != v:
            residues[v] = {v: 1, u: -x * unit % prime}
    basis = reconstructed(residues, prime)
    return dict(zip(residues, basis, strict=True)) if basis and is_hidden(pair, basis) else {}
