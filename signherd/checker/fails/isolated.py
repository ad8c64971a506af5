"""Checks a counterexample whose irrational numbers are the one root of a system in a tiny box.

The equations say that y is orthogonal to every transfer vector. Each unknown is written as its
centre times 1 + δ, and a Newton step is shown to be a contraction of the box |δ| <= ε into itself.
"""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from flint import arb, arb_mat, ctx, fmpq, fmpq_mpoly_ctx

from signherd.algebra.transfer import Poly, Transfer
from signherd.checker.reading import Rejected, node, nodes, require
from signherd.model.core import rational
from signherd.model.finding import Json
from signherd.model.numbers import Exact, from_text
from signherd.model.problem import Problem

Value = tuple[Exact, bool]
"""A number, and whether it is only the centre of an unknown."""


def equations(
    transfer: Transfer, weights: Mapping[int, Value], vector: Mapping[int, Value]
) -> list[Poly]:
    """y's products with the nonzero transfer vectors, in the unknown weights and then entries."""
    count = sum(unknown for _, unknown in (*weights.values(), *vector.values()))
    ring = fmpq_mpoly_ctx.get(("x", count), "lex")
    unknowns = iter(ring.gens())
    w, y = (
        {i: next(unknowns) if unknown else ring.constant(rational(x)) for i, (x, unknown) in part}
        for part in (weights.items(), vector.items())
    )
    columns = transfer.vectors(w, ring.constant(1)).values()
    return [f for column in columns if (f := sum(y[v] * c for v, c in column.items()))]


def check_isolated(problem: Problem, listed: list[Any], certificate: Json) -> None:
    network, radius = problem.network, from_text(certificate["within"])
    require(0 < radius < 1, "the box's relative radius must be between 0 and 1")
    weights = {k: _value(entry, radius) for k, entry in enumerate(listed)}
    for k, (centre, unknown) in weights.items():
        ends = (centre * (1 - radius), centre * (1 + radius)) if unknown else (centre,)
        allowed = all(end in problem.ranges[k] for end in ends)
        require(allowed, f"the weight of {network.edge_name(k)} is not an allowed one")
    vector = {node(network, v): _value(y, radius) for v, y in certificate["vector"].items()}
    free = {*problem.leaders, *nodes(network, certificate["free"])}
    require(vector and all(y > 0 for y, _ in vector.values()), "the obstruction is not positive")
    require(vector.keys() <= set(problem.targets) - free, "the obstruction leaves the targets")
    system = equations(Transfer(problem, free, vector.keys()), weights, vector)
    centres = [rational(x) for x, unknown in (*weights.values(), *vector.values()) if unknown]
    require(centres and len(system) == len(centres), "equations and unknowns differ in number")
    with ctx.workprec(256 + 2 * radius.denominator.bit_length()):
        _require_contraction(scaled(system, centres), arb(rational(radius)))


def _value(entry: Any, radius: Exact) -> Value:
    if not isinstance(entry, dict):
        return from_text(entry), False
    centre = from_text(entry["near"])
    require(centre and from_text(entry["within"]) == radius, "an unknown is not in the stated box")
    stated = type(entry["approx"]) is not bool and entry["approx"] == float(centre)
    require(stated, "an unknown's 'approx' is not its value")
    return centre, True


def scaled(system: list[Poly], centres: list[Any]) -> list[Poly]:
    """The equations in the variables 1 + δ. Each coefficient is a term's value at the centre."""
    variables = system[0].context().gens()
    return [f.compose(*(c * x for c, x in zip(centres, variables, strict=True))) for f in system]


def inverse_jacobian(system: list[Poly]) -> Any:
    """Of scaled equations, at the centre."""
    ones = [fmpq(1)] * len(system)
    return arb_mat([[f.derivative(j)(*ones) for j in range(len(system))] for f in system]).inv()


def _require_contraction(system: list[Poly], radius: Any) -> None:
    try:
        inverse = inverse_jacobian(system)
    except ZeroDivisionError:
        raise Rejected("the equations are singular at the centre of the box") from None
    terms = [list(map(arb, f.coeffs())) for f in system]
    step = inverse * arb_mat([[sum(values)] for values in terms])
    # Over the box, a term t of degree at most d changes its gradient by at most this times |t|.
    degree = max(int(f.total_degree()) for f in system)
    growth = degree * ((1 + radius) ** degree - 1)
    sizes = [sum(map(abs, values)) for values in terms]
    for i in range(len(system)):
        slope = growth * sum(abs(inverse[i, k]) * size for k, size in enumerate(sizes))
        # These are balls: a comparison is true only when it holds for every point in them.
        require(abs(step[i, 0]) + slope * radius < radius, "the box is not shown to hold a root")
