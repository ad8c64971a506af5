"""The followers that a failure involves. It stays a failure when all other nodes lead."""

from __future__ import annotations

from dataclasses import replace

from signherd.model.certificates import Obstruction, SignCases
from signherd.model.finding import Finding
from signherd.model.numbers import Exact
from signherd.model.problem import Problem
from signherd.model.support import Support

_PRIME = 2**127 - 1
_BARE = 150
"""Past this many nodes, an obstruction that came with a kernel is too slow to check without."""


def involved(problem: Problem, finding: Finding) -> tuple[list[str], Finding]:
    """Followers, all of them if in doubt, and the finding with a certificate for just those."""
    proof, index = finding.certificate, problem.network.index
    found: set[int] | None = None
    if isinstance(proof, Obstruction):
        limit = problem.size if proof.kernel is None else _BARE
        if found := _spread(problem, finding, finding.obstruction(problem), limit):
            finding = replace(finding, certificate=Obstruction(proof.vector))
    elif isinstance(proof, SignCases) and proof.steps == 1:
        found = _fed(problem, {index[name] for name in proof.nodes})
    led = set(problem.leaders)
    return problem.names([v for v in found or range(problem.size) if v not in led]), finding


def _fed(problem: Problem, rivals: set[int]) -> set[int] | None:
    """The rivals, unless the proof also leans on a predecessor being out of reach."""
    terms = Support.of(problem).terms
    return rivals if all(len(terms[v]) == len(problem.predecessors[v]) for v in rivals) else None


def _spread(
    problem: Problem, finding: Finding, vector: dict[int, Exact], limit: int
) -> set[int] | None:
    """The support of y, Aᵀy, (Aᵀ)²y, and so on, modulo a prime so that the numbers stay small."""
    weights = finding.rationals
    if any(x and not x.numerator * x.denominator % _PRIME for x in (*weights, *vector.values())):
        return None
    residues = [_residue(w) for w in weights]
    front = {v: _residue(y) for v, y in vector.items()}
    found, steps = set(front), 0
    # More vectors than nodes are dependent, and then later ones add nothing.
    while front and (steps := steps + 1) <= len(found) < problem.size - len(problem.leaders):
        image: dict[int, int] = {}
        for v, y in front.items():
            for u, k in problem.predecessors[v]:
                image[u] = (image.get(u, 0) + residues[k] * y) % _PRIME
        front = {u: y for u, y in image.items() if y}
        found.update(front)
        if len(found) > limit:
            return None
    return found


def _residue(value: Exact) -> int:
    return value.numerator * pow(value.denominator, -1, _PRIME) % _PRIME
