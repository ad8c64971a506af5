"""The dimension and support of the hidden subspace modulo a prime, with no dense matrix."""

from __future__ import annotations

from typing import Any

from signherd.algebra.modular import Loop, Residues, Sparse, reduced, shortest
from signherd.algebra.pair import Pair
from signherd.lazy import np


def survey(pair: Pair, prime: int) -> tuple[int, set[int]] | None:
    """None when one sequence of states does not span all that is reachable."""
    loop = Loop(pair, prime)
    other = loop.draw(pair.size)
    outputs = loop.outputs(np.array([loop.probe, other]), 2 * pair.size)
    minimal = shortest(outputs[:, 0], prime)
    if minimal.degree() == pair.size:
        return 0, set()
    if minimal.degree() < 1:
        return None
    # Filtered by this polynomial, the first probe reads what the other one does. So their
    # difference is a random vector orthogonal to every state.
    first, second = (_numerator(outputs[:, k], minimal) for k in (0, 1))
    quotient = second * first.inverse_mod(minimal) % minimal
    hidden = (other - _filtered(pair, loop, [int(c) for c in quotient.coeffs()])) % prime
    if Sparse(pair.inputs, loop.place, prime)(hidden).any():
        return None
    return pair.size - minimal.degree(), {v for v, i in loop.place.items() if hidden[i]}


def _numerator(sequence: Residues, minimal: Any) -> Any:
    """The h for which the sum of sequence[k] / s**(k + 1) is h / minimal."""
    degree = minimal.degree()
    head = minimal.context()(sequence[:degree][::-1].tolist())
    return (head * minimal).right_shift(degree)


def _filtered(pair: Pair, loop: Loop, coefficients: list[int]) -> Residues:
    """q(Mᵀ) times the loop's probe, where M is its closed-loop matrix."""
    prime = loop.prime
    backwards = Sparse(pair.columns.values(), loop.place, prime)
    inputs = Sparse(pair.inputs, loop.place, prime)
    total = np.zeros(pair.size, dtype=np.int64)
    for coefficient in reversed(coefficients):
        image = backwards(total) + coefficient * loop.probe
        np.add.at(image, loop.sensed.ravel(), (loop.gains * inputs(total)[:, None]).ravel())
        total = reduced(image, prime)
    return total
