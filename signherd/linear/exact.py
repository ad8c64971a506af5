"""Is this pair herdable? Exact, with a certificate for either answer."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import NamedTuple

from signherd.algebra.hidden import stays_hidden
from signherd.algebra.pair import Pair, Vector, dot, integral, primitive
from signherd.algebra.unrolling import final_state, folded, shifted, size_of
from signherd.linear.kernel import glance, kernel_at, primes
from signherd.linear.local import opposed, peeled
from signherd.linear.simplex import positive_solution
from signherd.model.finding import Claim, Finding, Json
from signherd.model.numbers import Exact, to_text
from signherd.model.problem import Problem
from signherd.model.system import System

_BARE = 40
"""Up to this many nodes, an obstruction is quickly checked with no kernel to help."""
_NARROW = 64
"""A hidden subspace on up to this many nodes is quickly found exactly."""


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
    targets = [v for v in system.targets if v in core.columns]
    if core.size > _BARE:
        if conflict := opposed(core, targets):
            return _obstructed(system, conflict)
        if steps := peeled(core, targets):
            return Decision(True, _trajectory(system, steps, final_state(core, {}, steps)))
    for prime in primes(core):
        seen = glance(core, prime)
        hidden, support = seen or (0, ())
        if len(support) > _NARROW and (found := _by_twins(system, core, targets, prime, hidden)):
            return found
        if (kernel := kernel_at(core, prime, seen)) is not None:
            return _by_kernel(system, core, prime, kernel)
    raise AssertionError("the primes never end")


def _by_twins(
    system: System, core: Pair, targets: list[int], prime: int, hidden: int
) -> Decision | None:
    """Set aside the nodes that follow others in proportion, and decide on the rest."""
    from signherd.linear.twins import twin_kernel

    twins = twin_kernel(core, prime, aims := set(targets))
    kernel = list(twins.values())
    if len(twins) == hidden or any(min(y.values()) > 0 and y.keys() <= aims for y in kernel):
        return _by_kernel(system, core, prime, kernel)
    # Each target among the twins now follows another target, with the same sign.
    rest = [v for v in targets if v not in twins]
    return _by_steps(system, core, twins, rest, prime, core.size - hidden)


def _by_steps(
    system: System, core: Pair, twins: dict[int, Vector], targets: list[int], prime: int, rank: int
) -> Decision | None:
    """Decide without the hidden subspace, if the network's shape accounts for all of it."""
    from signherd.linear import unrolled
    from signherd.linear.cuts import tightest_cut

    if len(targets) > unrolled.MAX_NODES:
        return None
    pair = folded(core, twins)
    # The same damping on every node moves the hidden modes from zero to that value.
    shift = Counter(column.get(v, 0) for v, column in pair.columns.items()).most_common(1)[0][0]
    pair = shifted(pair, shift)
    cut = tightest_cut(pair, rank)
    if size_of(cut) == pair.size:
        return None
    found = unrolled.search(pair, targets, len(cut) - 1)
    if isinstance(found, dict):
        return _obstructed(system, found)
    if found is None or size_of(cut) != rank:
        return None
    following = {v: Fraction(-dot(y, found.end), y[v]) for v, y in twins.items()}
    certificate = _trajectory(system, found.steps, integral({**found.end, **following}))
    if twins:
        certificate["fold"] = {system.nodes[v]: _named(system, y) for v, y in twins.items()}
    certificate |= {"shift": to_text(shift), "start": _named(system, found.start), "prime": prime}
    certificate["cut"] = [
        {"nodes": [system.nodes[v] for v in sorted(nodes)], "inputs": [*map(str, sorted(inputs))]}
        for nodes, inputs in cut
    ]
    return Decision(True, certificate)


def _trajectory(system: System, steps: list[Vector], end: Vector) -> Json:
    vector = _named(system, dict.fromkeys(system.targets, 1) | primitive(end))
    levels = [{str(k): to_text(u) for k, u in step.items()} for step in steps]
    return {"kind": "trajectory", "vector": vector, "steps": levels}


def _by_kernel(system: System, core: Pair, prime: int, kernel: list[Vector]) -> Decision:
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
