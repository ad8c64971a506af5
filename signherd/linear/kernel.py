"""The hidden subspace, orthogonal to all that is reachable, as an exact echelon basis.

The controllability matrix has entries of n times the weights' length, and elimination makes them
n times longer again, while the answer is mostly short and sparse. So a prime finds the kernel's
dimension and support, and only that part is solved over the rationals.
"""

from __future__ import annotations

import random
from collections import deque
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial

from signherd.algebra.hidden import is_hidden
from signherd.algebra.pair import Pair, Vector, combine, primitive
from signherd.algebra.rank import PRIME_LIMIT, states
from signherd.lazy import flint
from signherd.linear.lifting import Residues, merged, reconstructed
from signherd.linear.tableau import Tableau, TooMuchWork
from signherd.linear.wiedemann import Survey

_FIRST_PRIME = 2_147_483_587
_SMALL = 12
"""Up to this many nodes, exact elimination is faster than a detour through residues."""
_MEDIUM = 64
"""Up to this many, dense elimination modulo a prime is faster than a survey."""
_WIDE = 500
"""Up to this many, it is faster than a survey for each vector of the basis."""
_FEW = 16
"""The most dimensions that are found from random vectors."""
_TRANSIENT = 30
"""Steps after which the hidden modes at zero are taken to have died out."""
_MOST_WORK = 20_000_000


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
    return Survey(pair, prime)


def kernel_at(pair: Pair, prime: int, seen: Survey | None) -> list[Vector] | None:
    """A basis of the hidden subspace, or None if more than that is hidden modulo the prime."""
    if pair.size <= _SMALL:
        dimension = pair.size and pair.size - states(pair, prime, pair.size).rank()
        basis = _lift(pair, None, prime) if dimension else []
        return basis if len(basis) == dimension else None
    if seen and seen.is_plausible():
        if not seen.dimension:
            return []
        if seen.dimension <= _FEW and len(seen.hidden) > _WIDE:
            basis = _lift(pair, _sampled(seen), prime, partial(_surveyed, pair))
        else:
            basis = _lift(pair.within(seen.hidden), None, prime)
        return basis if len(basis) == seen.dimension else None
    residues = _residues(pair, prime)
    support = {v for vector in residues.values() for v in vector}
    basis = _lift(pair.within(support), residues, prime) if residues else []
    return basis if len(basis) == len(residues) else None


def lasting_kernel(pair: Pair, hidden: Vector, prime: int) -> list[Vector]:
    """A hidden basis for the modes that are not at zero, if these are few or on few nodes.

    `hidden` is a random hidden vector modulo the prime.
    """
    for _ in range(_TRANSIENT):
        hidden = _backwards(pair, hidden, prime)
    if len(hidden) <= _WIDE:
        return _lift(pair.within(hidden), None, prime) if hidden else []
    residues = _closure(pair, [hidden], prime)
    basis = residues and reconstructed(residues, prime)
    return basis if basis and is_hidden(pair, basis) else []


def _backwards(pair: Pair, vector: Vector, prime: int) -> Vector:
    return {v: rest for v, x in combine(pair.rows, vector).items() if (rest := x % prime)}


def _closure(pair: Pair, vectors: list[Vector], prime: int) -> Residues | None:
    """The least Aᵀ-invariant space that holds the vectors, unless its dimension is high."""
    nodes, vectors = list(pair.columns)[::-1], list(vectors)
    for _ in range(_FEW):
        vectors.append(_backwards(pair, vectors[-1], prime))
    echelon, rank = flint.nmod_mat([[y.get(v, 0) for v in nodes] for y in vectors], prime).rref()
    if rank > _FEW:
        return None
    rows = ({v: x for j, v in enumerate(nodes) if (x := int(echelon[i, j]))} for i in range(rank))
    return {next(iter(row)): row for row in rows}


def _sampled(seen: Survey) -> Residues | None:
    """As `_residues`, for a kernel of few dimensions, with no dense matrix."""
    residues = _closure(seen.pair, [seen.hidden], seen.prime)
    for _ in range(seen.dimension):
        if residues is not None and len(residues) < seen.dimension:
            residues = _closure(seen.pair, [*residues.values(), seen.sample()], seen.prime)
    return residues


def _surveyed(pair: Pair, prime: int) -> Residues:
    seen = Survey(pair, prime)
    return (seen.is_plausible() and _sampled(seen)) or _residues(pair, prime)


def _lift(
    pair: Pair,
    residues: Residues | None,
    prime: int,
    solve: Callable[[int], Residues] | None = None,
) -> list[Vector]:
    """The whole hidden subspace of `pair`, given its residues if they are at hand."""
    if residues and (basis := reconstructed(residues, prime)) and is_hidden(pair, basis):
        return basis
    with suppress(TooMuchWork):
        return _eliminate(pair, _MOST_WORK // 20 if solve else _MOST_WORK)
    modulus, attempt = 1, 0
    known: Residues = {}
    for prime in primes(pair):
        residues = solve(prime) if solve else _residues(pair, prime)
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


def _eliminate(pair: Pair, most: int) -> list[Vector]:
    """Close the inputs under A exactly. It is quick when the walks needed are short."""
    tableau = Tableau(allowance=min(20_000 + pair.size**2, most))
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
