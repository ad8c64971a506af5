"""Makes a numerical counterexample rational by rounding the eigenvectors that it hides."""

from __future__ import annotations

import random

from signherd.lazy import np
from signherd.linear.exact import failure
from signherd.methods.fails.newton.equations import Solution
from signherd.methods.fails.newton.rational_points import METHOD
from signherd.methods.fails.subspace.equations import Equations, Hidden, krylov
from signherd.methods.fails.subspace.rational_recovery import recover
from signherd.model.core import Core
from signherd.model.finding import Finding
from signherd.model.subproblems import residue


def round_subspace(solution: Solution) -> Finding | None:
    piece, sizes = solution.system.transfer, np.exp(solution.point)
    part = residue(piece.problem, piece.free, solution.system.support)
    core, magnitudes = Core.of(part), dict(zip(piece.edges, sizes, strict=False))
    y = dict(zip(part.targets, sizes[len(piece.edges) :], strict=True))
    if len(core.live) < len(y):
        return None
    weights = np.array([part.signs[k] * magnitudes[k] for k in core.ranges])
    inner = Equations(core, 1).transposed(weights)[: core.size]
    span = krylov(inner, np.array([y.get(v, 0) for v in core.nodes[: core.size]]), core.size)
    values, vectors = np.linalg.eig(np.linalg.lstsq(span, inner @ span)[0])
    # The eigenvalue 0 is left out: the graph's shape usually hides it at any weights.
    kept = [j for j, z in enumerate(values) if abs(z) > 0.05 and z.imag >= 0]
    if not part.network.directed:
        # Only one eigenvector is within reach. On a bipartite support, that of -λ comes with it.
        kept = kept[:1] if kept and np.ptp(abs(values[kept])) < 1e-7 else []
    if not kept:
        return None
    parts = [vectors[:, j].real for j in kept] + [
        vectors[:, j].imag for j in kept if values[j].imag
    ]
    basis = span @ np.array(parts).T
    hidden = Hidden(0, weights, basis, np.linalg.lstsq(basis, inner @ basis)[0])
    trials = recover(part, hidden, 1, random.Random(0))
    return next(filter(None, (failure(piece.problem, w, METHOD) for w in trials)), None)
