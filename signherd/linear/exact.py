"""Is this pair herdable? Exact, with a certificate for either answer."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from fractions import Fraction

from msgspec import structs

from signherd.algebra.hidden import stays_hidden
from signherd.algebra.pair import Pair, Vector, dot, integral, primitive
from signherd.algebra.unrolling import final_state, folded, shifted, size_of
from signherd.linear import unrolled
from signherd.linear.cuts import tightest_cut
from signherd.linear.kernel import glance, kernel_at, primes
from signherd.linear.local import opposed, peeled
from signherd.linear.simplex import positive_solution
from signherd.linear.twins import twin_kernel
from signherd.model.certificates import CutLayer, Herdable, Obstruction, PositiveVector, Trajectory
from signherd.model.finding import Claim, Finding, entries
from signherd.model.numbers import Exact, to_text
from signherd.model.problem import Problem
from signherd.model.system import System

_BARE = 40
"""Up to this many nodes, an obstruction is quickly checked with no kernel to help."""
_NARROW = 64
"""A hidden subspace on up to this many nodes is quickly found exactly."""


Decision = Herdable | Obstruction


def evaluate(problem: Problem, weights: Sequence[Exact], method: str) -> Finding:
    """Whether this one weighting works or fails."""
    proof = decide(problem.system(weights))
    claim = Claim.FAILS if isinstance(proof, Obstruction) else Claim.WORKS
    return Finding(claim, method, proof, tuple(weights))


def failure(problem: Problem, weights: Sequence[Exact], method: str) -> Finding | None:
    found = evaluate(problem, weights, method)
    return found if found.claim is Claim.FAILS else None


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
            return _trajectory(system, steps, final_state(core, {}, steps))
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
    return structs.replace(
        _trajectory(system, found.steps, integral({**found.end, **following})),
        fold={system.nodes[v]: entries(system.nodes, y) for v, y in twins.items()} or None,
        shift=to_text(shift),
        start=entries(system.nodes, found.start),
        cut=[
            CutLayer([system.nodes[v] for v in sorted(x)], [*map(str, sorted(u))]) for x, u in cut
        ],
        prime=prime,
    )


def _trajectory(system: System, steps: list[Vector], end: Vector) -> Trajectory:
    vector = entries(system.nodes, dict.fromkeys(system.targets, 1) | primitive(end))
    return Trajectory(vector, [{str(k): to_text(u) for k, u in step.items()} for step in steps])


def _by_kernel(system: System, core: Pair, prime: int, kernel: list[Vector]) -> Decision:
    solution, conflict = positive_solution(kernel, system.targets)
    if conflict and (core.size <= _BARE or stays_hidden(core, conflict, patience=17)):
        return _obstructed(system, conflict)
    basis = [entries(system.nodes, y) for y in kernel]
    if conflict:
        return Obstruction(entries(system.nodes, conflict), basis)
    assert solution is not None
    return PositiveVector(entries(system.nodes, solution), basis, prime)


def _obstructed(system: System, vector: Vector) -> Obstruction:
    return Obstruction(entries(system.nodes, vector))
