"""Shows that one input herds at every weighting of a bounded box (docs/certificates/boxes.md).

For a pole z that is no eigenvalue, (z - A)⁻¹Bg is reachable. The rule encloses the real part of a
sum of such vectors in ball arithmetic. The terms of first order in the weights are added over all
poles before they are bounded, since they largely cancel.
"""

from __future__ import annotations

from flint import acb, acb_mat, arb, arb_mat, ctx

from signherd.checker.reading import Rejected, require
from signherd.model.core import Core, centre_and_radius, rational
from signherd.model.finding import Json
from signherd.model.numbers import from_text
from signherd.model.problem import Problem

_BITS = 100
_TOO_NEAR = "a pole is too near the eigenvalues of the box"


class _Enclosure:
    """The sum so far: its value at the centre, its slope along each edge, and a remainder."""

    def __init__(self, core: Core) -> None:
        self.core, n = core, core.size
        self.centre, self.inner = acb_mat(n, len(core.nodes)), acb_mat(n, n)
        self.spread, self.inner_spread = arb_mat(n, len(core.nodes)), arb_mat(n, n)
        self.radii = {}
        for u, v, k in core.arcs:
            middle, self.radii[k] = map(arb, centre_and_radius(core.ranges[k]))
            self.centre[v, u], self.spread[v, u] = middle, self.radii[k]
            if u < n:
                self.inner[v, u], self.inner_spread[v, u] = middle, self.radii[k]
        self.identity = arb_mat([[int(i == j) for j in range(n)] for i in range(n)])
        self.value, self.remainder = acb_mat(n, 1), arb_mat(n, 1)
        self.slopes = {k: acb_mat(n, 1) for k in core.ranges}

    def add(self, pole: acb, gains: list[acb]) -> None:
        n = self.core.size
        inverse = (acb_mat(self.identity) * pole - self.inner).inv()
        response = inverse * (self.centre * acb_mat(n + len(gains), 1, [0] * n + gains))
        state = response.entries() + gains
        self.value += response
        columns = [acb_mat(n, 1, column) for column in inverse.transpose().tolist()]
        for u, v, k in self.core.arcs:
            self.slopes[k] += columns[v] * state[u]
        size = _absolute(inverse)
        loop = self.inner_spread * size
        first = self.spread * _absolute(acb_mat(len(state), 1, state))
        # A positive p with p - loop·p = 1 shows that the loop contracts. So the pole is never an
        # eigenvalue, and the series in the weights' drift is dominated by one that converges.
        sides = arb_mat([[entry, 1] for entry in first.entries()])
        sums = (self.identity - loop).solve(sides).tolist()
        require(all(p > 0 for _, p in sums), _TOO_NEAR)
        self.remainder += size * (loop * arb_mat([[total] for total, _ in sums]))

    def is_positive(self, v: int) -> bool:
        linear = sum(self.radii[k] * abs(slope[v, 0].real) for k, slope in self.slopes.items())
        return bool(self.value[v, 0].real - linear - self.remainder[v, 0] > 0)


def _absolute(matrix: acb_mat) -> arb_mat:
    return arb_mat(matrix.nrows(), matrix.ncols(), [z.abs_upper() for z in matrix.entries()])


def _complex(pair: list[str]) -> acb:
    real, imaginary = (arb(rational(from_text(part))) for part in pair)
    return acb(real, imaginary)


def cleared_by_resolvents(problem: Problem, step: Json) -> set[int]:
    core, names = Core.of(problem), problem.network.nodes
    require(core.size, "no leader reaches a live node")
    leaders = problem.names(core.nodes[core.size :])
    with ctx.workprec(_BITS):
        total = _Enclosure(core)
        for term in step["terms"]:
            gains = term["gains"]
            require(set(gains) <= set(leaders), "a gain is not for a leader of the live nodes")
            listed = [_complex(gains.get(name, ["0", "0"])) for name in leaders]
            try:
                total.add(_complex(term["pole"]), listed)
            except ZeroDivisionError:
                raise Rejected(_TOO_NEAR) from None
        for v in core.live:
            require(total.is_positive(v), f"the input may leave {names[core.nodes[v]]!r} negative")
    return {core.nodes[v] for v in core.live}
