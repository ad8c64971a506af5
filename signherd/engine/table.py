"""The methods that `decide` tries, in order. docs/methods.md describes each."""

from __future__ import annotations

from dataclasses import dataclass
from importlib import import_module

from signherd.model.finding import Claim, Finding
from signherd.model.problem import Problem

ALWAYS, NEVER, WORKS, FAILS = Claim.ALWAYS, Claim.NEVER, Claim.WORKS, Claim.FAILS


@dataclass(frozen=True)
class Method:
    """A function of (problem, seed, effort) that returns a finding or None.

    Its work is bounded by counts, never by the clock, and grows about fourfold with each effort.
    """

    home: str
    """Module and function. It loads on first use, so an easy problem never loads a solver."""
    doing: str
    settles: frozenset[Claim]
    start: int = 0
    """The round in which it first runs, at effort 0."""

    @property
    def certifies(self) -> bool:
        """Whether all its proofs can be checked."""
        return not self.home.startswith("methods.nonlinear.")

    def __call__(self, problem: Problem, seed: int, effort: int) -> Finding | None:
        module, _, name = self.home.rpartition(".")
        function = getattr(import_module(f"signherd.{module}"), name)
        finding: Finding | None = function(problem, seed, effort)
        return finding


def _method(home: str, doing: str, *settles: Claim, start: int = 0) -> Method:
    return Method(home, doing, frozenset(settles), start)


QUICK = (
    _method("methods.some.unit_propagation.rules", "looking for unbalanced sets", NEVER, FAILS),
    _method("methods.always.peeling.prove", "peeling signs", ALWAYS, WORKS),
    _method("methods.fails.folded.large", "folding the tree", FAILS),
    _method("methods.given_weights.given", "checking the given weights", WORKS, FAILS),
    _method("methods.fails.eigenvector.refute", "seeking a hidden eigenvector", FAILS),
    _method("methods.always.combinations.prove", "combining reachable vectors", ALWAYS, WORKS),
    _method("methods.always.orbit.prove", "following the signs of an obstruction", ALWAYS, WORKS),
    _method("methods.fails.invariant_partition.refute", "seeking hidden classes of nodes", FAILS),
    _method("engine.cases.quick", "settling the doubtful edges", ALWAYS, FAILS),
    _method("methods.given_weights.nudged", "changing one weight", WORKS),
    _method("methods.some.preimage.example", "seeking weights that work", WORKS),
    _method("methods.some.preimage.never", "proving that no weights work", NEVER),
)

DEEP = (
    _method("methods.some.preimage.example", "seeking weights that work", WORKS),
    _method("methods.some.preimage.never", "proving that no weights work", NEVER),
    _method("methods.always.orbit.prove", "following the signs of an obstruction", ALWAYS),
    _method("methods.always.combinations.prove", "combining reachable vectors", ALWAYS),
    _method("methods.fails.newton.search.refute", "solving for a failure numerically", FAILS),
    _method("methods.fails.invariant_subspace.refute", "seeking a hidden subspace", FAILS),
    _method("methods.fails.eigenvector.refute", "seeking a hidden eigenvector", FAILS),
    _method("methods.fails.folded.refute", "folding the tree", FAILS),
    _method("engine.cases.always", "proving each case of the doubtful edges", ALWAYS),
    _method("engine.cases.never", "proving each case of the doubtful edges", NEVER),
    _method("engine.cases.fails", "seeking a case of the doubtful edges that fails", FAILS),
    _method(
        "methods.always.boxes.branch_and_bound.prove", "dividing the ranges into boxes", ALWAYS
    ),
    _method("methods.fails.nearest.search.refute", "seeking a failure inside the ranges", FAILS),
    # Z3 comes last in each round: its unsat has no certificate, and it can overrun its limit.
    _method("methods.nonlinear.decision.every", "asking Z3 about every weighting", ALWAYS),
    _method("methods.nonlinear.decision.some", "asking Z3 about some weighting", NEVER),
    _method(
        "methods.nonlinear.decision.every", "asking Z3 for a weighting that fails", FAILS, start=1
    ),
    _method(
        "methods.nonlinear.decision.some", "asking Z3 for a weighting that works", WORKS, start=1
    ),
)
