"""The claims that every verdict is made of. Each function returns or raises `Rejected`."""

from __future__ import annotations

from signherd.checker.reading import Rejected, edge_between, require, typed
from signherd.lazy import load
from signherd.model import certificates as kinds
from signherd.model.certificates import (
    Cases,
    Certificate,
    Generic,
    Number,
    RobustObstruction,
    Solver,
    Witness,
)
from signherd.model.numbers import Exact, from_text
from signherd.model.problem import Problem
from signherd.model.result import Evidence, Json
from signherd.model.subproblems import NAMES, case

# The rule for each kind of certificate. They load on demand, as most need no arithmetic library.
_ALWAYS: dict[type, str] = {
    kinds.Peeling: "checker.always.replay:check_peeling",
    kinds.Supports: "checker.conditions.arguments:check_always",
    kinds.Boxes: "checker.boxes.replay:check_boxes",
}
_NEVER: dict[type, str] = {
    kinds.SignCases: "checker.never:check_sign_cases",
    kinds.BalancedForest: "checker.never:check_one_step",
    kinds.Unreachable: "checker.never:check_one_step",
}
_IRRATIONAL: dict[type, str] = {
    kinds.AlgebraicObstruction: "checker.algebraic:check_algebraic",
    kinds.IsolatedRoot: "checker.isolated:check_isolated",
    kinds.IsolatedSubspace: "checker.isolated:check_isolated",
}


def check_always(problem: Problem, proof: Certificate | Json) -> Evidence:
    """Every allowed weighting is herdable."""
    return _check_proof(problem, typed(proof, Certificate), "always", _ALWAYS)


def check_almost_always(problem: Problem, proof: Certificate | Json) -> Evidence:
    """Almost every allowed weighting is herdable, whichever optional edges are present."""
    return _check_proof(problem, typed(proof, Certificate), "almost-always", _ALWAYS)


def check_never(problem: Problem, proof: Certificate | Json) -> Evidence:
    """No allowed weighting is herdable."""
    return _check_proof(problem, typed(proof, Certificate), "never", _NEVER)


def _check_proof(
    problem: Problem, proof: Certificate, claim: str, rules: dict[type, str]
) -> Evidence:
    if isinstance(proof, Solver):
        return Evidence.SOLVER
    pending: list[tuple[Problem, Certificate]] = [(problem, proof)]
    while pending:
        problem, proof = pending.pop()
        if isinstance(proof, Cases):
            pending += _divided(problem, proof)
        elif isinstance(proof, Generic) and claim == "almost-always":
            pending += load("checker.generic.replay:left_to_prove")(problem, proof)
        else:
            require(type(proof) in rules, f"{proof.kind!r} is not a kind of proof of {claim!r}")
            load(rules[type(proof)])(problem, proof)
    return Evidence.CHECKED


def _divided(problem: Problem, proof: Cases) -> list[tuple[Problem, Certificate]]:
    """The problem for each sign that the edge can have, with its proof."""
    edge = edge_between(problem.network, proof.edge)
    name, signs = problem.network.edge_name(edge), sorted(problem.ranges[edge].signs)
    require(len(signs) > 1, f"the sign of {name} is not in doubt")
    covered = proof.cases.keys() == {NAMES[sign] for sign in signs}
    require(covered, f"the cases are not the signs that {name} can have")
    return [(case(problem, {edge: sign}), proof.cases[NAMES[sign]]) for sign in signs]


def check_works(problem: Problem, data: Witness | Json) -> Evidence:
    """The witness's weighting is allowed and herdable."""
    witness: Witness = typed(data, Witness)
    system = problem.system(allowed_weights(problem, witness))
    load("checker.fixed:check_herdable")(system, witness.certificate)
    return Evidence.CHECKED


def check_fails(problem: Problem, data: Witness | Json) -> Evidence:
    """The witness's weighting is allowed and not herdable."""
    witness: Witness = typed(data, Witness)
    if isinstance(witness.certificate, RobustObstruction):
        return check_fails_robustly(problem, witness)
    if rule := _IRRATIONAL.get(type(witness.certificate)):
        load(rule)(problem, listed_weights(problem, witness), witness.certificate)
    else:
        system = problem.system(allowed_weights(problem, witness))
        load("checker.fixed:check_obstruction")(system, witness.certificate)
    return Evidence.CHECKED


def check_fails_robustly(problem: Problem, data: Witness | Json) -> Evidence:
    """The witness's weighting fails, and so does each allowed one near it with the same edges."""
    witness: Witness = typed(data, Witness)
    proof = witness.certificate
    known = isinstance(proof, RobustObstruction)
    require(known, f"{proof.kind!r} is not a kind of proof of a failure on an open set")
    load("checker.generic.robust:check_robust")(problem, allowed_weights(problem, witness), proof)
    return Evidence.CHECKED


def listed_weights(problem: Problem, witness: Witness) -> list[Number]:
    """A witness's weights as written, which must follow the network's edges one for one."""
    names, links, rows = problem.network.nodes, problem.network.links, witness.weights
    require(len(rows) == len(links), "the weighting does not give each edge one weight")
    for k, ((u, v, _), (source, target, _)) in enumerate(zip(links, rows, strict=True)):
        if (source, target) != (names[u], names[v]):
            raise Rejected(f"weight {k} of the weighting is not for {problem.network.edge_name(k)}")
    return [row[2] for row in rows]


def allowed_weights(problem: Problem, witness: Witness) -> list[Exact]:
    weights = [from_text(text) for text in listed_weights(problem, witness)]
    for k, (weight, limits) in enumerate(zip(weights, problem.ranges, strict=True)):
        if weight not in limits:
            raise Rejected(f"the weight of {problem.network.edge_name(k)} is not an allowed one")
    return weights
