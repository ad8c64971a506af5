"""The hidden subspace, orthogonal to all that is reachable, as an exact echelon basis.

The controllability matrix has entries of n times the weights' length, and elimination makes them
n times longer again, while the answer is mostly short and sparse. So a prime finds the kernel's
dimension and support, and only that part is solved over the rationals.
"""

from __future__ import annotations

import random
from collections import deque
from collections.abc import Iterator
from contextlib import suppress

from signherd.algebra.hidden import is_hidden
from signherd.algebra.pair import Pair, Vector, combine, primitive
from signherd.algebra.rank import PRIME_LIMIT, states
from signherd.lazy import flint
from signherd.linear.lifting import Residues, merged, reconstructed
from signherd.linear.tableau import Tableau, TooMuchWork
from signherd.linear.wiedemann import survey

Survey = tuple[int, set[int]]
"""The dimension and the support of the hidden subspace, modulo a prime."""

_FIRST_PRIME = 2_147_483_587
_SMALL = 12
"""Up to this many nodes, exact elimination is faster than a detour through residues."""
_MEDIUM = 64
"""Up to this many, dense elimination modulo a prime is faster than a survey."""


def primes(pair: Pair) -> Iterator[int]:
    """One fixed prime, then ones drawn from the pair itself, so that no input defeats them all."""
    yield _FIRST_PRIME
    columns = [*pair.columns.values(), *pair.inputs]
    rng = random.Random(" ".join(hex(w) for column in columns for w in column.values()))
    while True:
        if flint.fmpz(candidate := rng.randrange(PRIME_LIMIT // 2, PRIME_LIMIT)).is_prime():
            yield candidate


def glance(pair: Pair, prime: int) -> Survey | None:
    """What is hidden in a large pair, where that can be had without a dense matrix."""
    if pair.size <= _MEDIUM:
        return None
    return survey(pair, prime)


def kernel_at(pair: Pair, prime: int, seen: Survey | None) -> list[Vector] | None:
    """A basis of the hidden subspace, or None if more than that is hidden modulo the prime."""
    if pair.size <= _SMALL:
        dimension = pair.size and pair.size - states(pair, prime, pair.size).rank()
        basis = _lift(pair, None, prime) if dimension else []
        return basis if len(basis) == dimension else None
    if seen:
        dimension, support = seen
        basis = _lift(pair.within(support), None, prime) if dimension else []
        return basis if len(basis) == dimension else None
    residues = _residues(pair, prime)
    support = {v for vector in residues.values() for v in vector}
    basis = _lift(pair.within(support), residues, prime) if residues else []
    return basis if len(basis) == len(residues) else None


def _lift(pair: Pair, residues: Residues | None, prime: int) -> list[Vector]:
    """The whole hidden subspace of `pair`, given its residues if they are at hand."""
    if residues and (basis := reconstructed(residues, prime)) and is_hidden(pair, basis):
        return basis
    with suppress(TooMuchWork):
        return _eliminate(pair)
    modulus, fresh, attempt = 1, primes(pair), 0
    known: Residues = {}
    for prime in fresh:
        residues = _residues(pair, prime)
        # An unlucky prime hides more, or moves a pivot to a later node.
        if modulus == 1 or _luck(residues) > _luck(known):
            known, modulus, attempt = residues, prime, 0
        elif residues.keys() == known.keys() and modulus % prime:
            known, modulus = merged(known, modulus, residues, prime), modulus * prime
        if modulus.bit_length() > attempt:
            attempt = modulus.bit_length() * 5 // 4
            basis = reconstructed(known, modulus)
            if basis is not None and is_hidden(pair, basis):
                return basis
    raise AssertionError("the primes never end")


def _luck(residues: Residues) -> tuple[int, int]:
    return -len(residues), sum(residues)


def _eliminate(pair: Pair) -> list[Vector]:
    """Close the inputs under A exactly. It is quick when the walks needed are short."""
    tableau = Tableau(allowance=20_000 + pair.size**2)
    added = (tableau.add(primitive(column)) for column in sorted(pair.inputs, key=len))
    waiting = deque(basic for basic in added if basic is not None)
    while waiting:
        image = combine(pair.columns, tableau.rows[waiting.popleft()])
        if (basic := tableau.add(primitive(image))) is not None:
            waiting.append(basic)
    return tableau.complement(pair.columns)


def _residues(pair: Pair, prime: int) -> Residues:
    """The reduced echelon basis of the kernel modulo a prime."""
    nodes = list(pair.columns)
    echelon, rank = states(pair, prime, pair.size).rref(inplace=True)
    pivots: list[int] = []
    basis: Residues = {}
    for j, v in enumerate(nodes):
        if len(pivots) < rank and int(echelon[len(pivots), j]):
            pivots.append(v)
        else:
            column = [(u, int(echelon[i, j])) for i, u in enumerate(pivots)]
            basis[v] = {v: 1} | {u: prime - x for u, x in column if x}
    return basis
