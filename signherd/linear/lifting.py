"""From vectors modulo primes to rational vectors."""

from __future__ import annotations

from math import isqrt

from signherd.algebra.pair import Vector, primitive

Residues = dict[int, Vector]
"""An echelon basis modulo some number, by the node at which each vector is 1."""


def merged(known: Residues, modulus: int, residues: Residues, prime: int) -> Residues:
    """The basis modulo `modulus * prime`, by the Chinese remainder theorem."""
    inverse = pow(modulus, -1, prime)

    def join(old: int, new: int) -> int:
        return old + modulus * ((new - old) * inverse % prime)

    return {
        own: {v: join(old.get(v, 0), residues[own].get(v, 0)) for v in old | residues[own]}
        for own, old in known.items()
    }


def reconstructed(residues: Residues, modulus: int) -> list[Vector] | None:
    """A guess at the rational vectors, in whole numbers, if short ones have these residues."""
    bound = isqrt(modulus // 2)
    basis = []
    for vector in residues.values():
        scale = 1
        for x in vector.values():
            scale *= _denominator(x * scale % modulus, modulus, bound)
            if scale > bound:
                return None
        half = modulus // 2
        basis.append(primitive({v: (x * scale + half) % modulus - half for v, x in vector.items()}))
    return basis


def _denominator(residue: int, modulus: int, bound: int) -> int:
    """The least multiplier that Euclid's algorithm finds to bring `residue` within ±`bound`."""
    previous, current, before, factor = modulus, residue, 0, 1
    while current > bound:
        quotient = previous // current
        previous, current = current, previous - quotient * current
        before, factor = factor, before - quotient * factor
    return abs(factor)
