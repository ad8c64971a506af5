"""The peeling rule that combines transfer vectors, with monomials in the weights as multipliers."""

from __future__ import annotations

from flint import fmpz_mpoly_ctx

from signherd.algebra.allowance import MOST_VARIABLES, require_at_most
from signherd.algebra.transfer import Poly, Transfer, Vector
from signherd.checker.always.peeling import MINUS, NONZERO, PLUS, Peeler
from signherd.checker.reading import node, require, whole
from signherd.model.certificates import Combinations
from signherd.model.numbers import from_text

_HIGHEST_POWER = 1000


def signs_of(entry: Poly) -> int:
    """What the coefficients tell of a polynomial's sign where all its variables are positive."""
    coefficients = entry.coeffs()
    if not coefficients:
        return 0
    return PLUS * bool(max(coefficients) > 0) | MINUS * bool(min(coefficients) < 0) | NONZERO


def replay(state: Peeler, step: Combinations) -> None:
    problem = state.problem
    transfer = Transfer(problem, state.free, set(state.live))
    require(all(problem.signs[k] for k in transfer.edges), "combinations need certain signs")
    require_at_most(len(transfer.edges), MOST_VARIABLES, "variables")
    ring = fmpz_mpoly_ctx.get(("p", len(transfer.edges) + 1), "lex")
    magnitudes = dict(zip(transfer.edges, ring.gens(), strict=False))
    weights = {k: problem.signs[k] * p for k, p in magnitudes.items()}
    vectors = transfer.vectors(weights, ring.constant(1))
    for combination in step.combinations:
        total: Vector = {}
        for term in combination.terms:
            key = node(problem.network, term.source), term.vector
            require(key in vectors, "a combination uses a vector that is zero or does not exist")
            factor: Poly = from_text(term.times)
            require(isinstance(factor, int), "a combination's factors must be whole numbers")
            for k, power in term.powers:
                require(k in magnitudes, f"edge {k!r} is not upstream")
                factor *= magnitudes[k] ** whole(power, _HIGHEST_POWER, "a power")
            for v, entry in vectors[key].items():
                total[v] = total.get(v, 0) + factor * entry
        cleared = state.cleared_by({v: signs_of(entry) for v, entry in total.items()})
        state.clear(cleared, combination.clears, "combination")
