"""The four claims that every verdict is made of. Each function returns or raises `Rejected`."""

from __future__ import annotations

from importlib import import_module
from typing import Any

from signherd.checker.reading import Rejected, require
from signherd.model.finding import Json
from signherd.model.numbers import Exact, from_text
from signherd.model.problem import Problem
from signherd.model.result import Evidence

# The module that checks each kind of proof. They load on demand, as most need no arithmetic.
_ALWAYS = {"peeling": "always.peeling", "boxes": "ranges.boxes", "cases": "ranges.cases"}
_NEVER = {
    "unreachable": "never",
    "balanced-forest": "never",
    "sign-cases": "never",
    "cases": "ranges.cases",
}


def check_always(problem: Problem, proof: Json) -> Evidence:
    """Every allowed weighting is herdable."""
    return _check_proof(problem, proof, "always", _ALWAYS)


def check_never(problem: Problem, proof: Json) -> Evidence:
    """No allowed weighting is herdable."""
    return _check_proof(problem, proof, "never", _NEVER)


def _check_proof(problem: Problem, proof: Json, claim: str, rules: dict[str, str]) -> Evidence:
    kind = proof["kind"]
    if kind == "solver":
        return Evidence.SOLVER
    require(kind in rules, f"{kind!r} is not a kind of proof of {claim!r}")
    getattr(import_module(f"signherd.checker.{rules[kind]}"), f"check_{claim}")(problem, proof)
    return Evidence.CHECKED


def check_works(problem: Problem, witness: Json) -> Evidence:
    """The witness's weighting is allowed and herdable."""
    from signherd.checker.fixed import check_herdable

    check_herdable(problem.system(allowed_weights(problem, witness)), witness["certificate"])
    return Evidence.CHECKED


def check_fails(problem: Problem, witness: Json) -> Evidence:
    """The witness's weighting is allowed and not herdable."""
    if witness["certificate"]["kind"] == "algebraic-obstruction":
        from signherd.checker.fails.algebraic import check_algebraic

        check_algebraic(problem, listed_weights(problem, witness), witness["certificate"])
    elif witness["certificate"]["kind"] == "isolated-root":
        from signherd.checker.fails.isolated import check_isolated
        from signherd.checker.ranges.cases import present

        check_isolated(*present(problem, listed_weights(problem, witness)), witness["certificate"])
    else:
        from signherd.checker.fixed import check_obstruction

        check_obstruction(problem.system(allowed_weights(problem, witness)), witness["certificate"])
    return Evidence.CHECKED


def listed_weights(problem: Problem, witness: Json) -> list[Any]:
    """A witness's weights as written, which must follow the network's edges one for one."""
    names, links, rows = problem.network.nodes, problem.network.links, witness["weights"]
    require(len(rows) == len(links), "the weighting does not give each edge one weight")
    for k, ((u, v, _), (source, target, _)) in enumerate(zip(links, rows, strict=True)):
        if (source, target) != (names[u], names[v]):
            raise Rejected(f"weight {k} of the weighting is not for {problem.network.edge_name(k)}")
    return [row[2] for row in rows]


def allowed_weights(problem: Problem, witness: Json) -> list[Exact]:
    weights = [from_text(text) for text in listed_weights(problem, witness)]
    for k, (weight, limits) in enumerate(zip(weights, problem.ranges, strict=True)):
        if weight not in limits:
            raise Rejected(f"the weight of {problem.network.edge_name(k)} is not an allowed one")
    return weights
