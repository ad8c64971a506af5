"""Is this pair herdable? Exact, with a certificate for either answer."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from signherd.checker.fixed import stays_hidden
from signherd.checker.pair import Pair, Vector
from signherd.linear.kernel import kernel_of
from signherd.linear.simplex import positive_solution
from signherd.model.finding import Claim, Finding, Json
from signherd.model.numbers import Exact, to_text
from signherd.model.problem import Problem
from signherd.model.system import System

_BARE = 40
"""Up to this many nodes, an obstruction is quickly checked with no kernel to help."""


class Decision(NamedTuple):
    herdable: bool
    certificate: Json


def evaluate(problem: Problem, weights: Sequence[Exact], method: str) -> Finding:
    """Whether this one weighting works or fails."""
    herdable, certificate = decide(problem.system(weights))
    return Finding(Claim.WORKS if herdable else Claim.FAILS, method, certificate, tuple(weights))


def decide(system: System) -> Decision:
    """Find a reachable vector that is positive on the targets, or an obstruction."""
    pair = Pair.of(system)
    for v in system.targets:
        if v not in pair.columns:
            return _obstructed(system, {v: 1})
    core = pair.core()
    kernel, prime = kernel_of(core)
    solution, conflict = positive_solution(kernel, system.targets)
    if conflict:
        decision = _obstructed(system, conflict)
        if core.size > _BARE and not stays_hidden(core, conflict, patience=17):
            decision.certificate["kernel"] = [_named(system, y) for y in kernel]
        return decision
    assert solution is not None
    certificate: Json = {"kind": "positive-vector", "vector": _named(system, solution)}
    certificate |= {"kernel": [_named(system, y) for y in kernel], "prime": prime}
    return Decision(True, certificate)


def _obstructed(system: System, vector: Vector) -> Decision:
    return Decision(False, {"kind": "obstruction", "vector": _named(system, vector)})


def _named(system: System, vector: Mapping[int, Exact]) -> Json:
    return {system.nodes[v]: to_text(x) for v, x in sorted(vector.items()) if x}
