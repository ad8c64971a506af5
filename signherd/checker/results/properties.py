"""The named properties of a network with weights ±1, computed again from their definitions.

This shares no code with `signherd.paper`, so a refuted claim does not rest on that package.
Every follower is taken to be reachable, and there are no self-loops, as in every family.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Sequence
from functools import cached_property
from itertools import combinations_with_replacement

from flint import fmpz_mat

from signherd.checker.reading import Rejected
from signherd.model.problem import Problem
from signherd.model.system import System

Vector = list[int]


def _agree(values: Iterable[int]) -> bool:
    return not {-1, 1} <= {(x > 0) - (x < 0) for x in values}


def _missed(columns: Sequence[Vector], rows: Sequence[int], rounds: int) -> Sequence[int]:
    """The rows left after erasing, `rounds` times, those of all columns unisigned on the rest."""
    for _ in range(rounds):
        usable = [column for column in columns if _agree(column[v] for v in rows)]
        rows, before = [v for v in rows if not any(column[v] for column in usable)], rows
        if len(rows) == len(before):
            break
    return rows


def _spread(out: Sequence[Iterable[int]], start: Iterable[int]) -> list[list[int]]:
    layers, seen = [sorted(start)], set(start)
    while further := {v for u in layers[-1] for v in out[u] if v not in seen}:
        seen |= further
        layers.append(sorted(further))
    return layers


class UnitNetwork:
    def __init__(self, problem: Problem) -> None:
        self.problem, self.n, self.directed = problem, problem.size, problem.network.directed
        self.nodes = range(self.n)
        self.followers = [v for v in self.nodes if v not in problem.leaders]
        self.arcs = [(u, v, int(w)) for u, v, w in problem.system().arcs]
        self.out: list[dict[int, int]] = [{} for _ in self.nodes]
        self.near: list[set[int]] = [set() for _ in self.nodes]
        for u, v, w in self.arcs:
            self.out[u][v] = w
            self.near[u].add(v)
            self.near[v].add(u)
        self.layers = _spread(self.out, problem.leaders)

    def has(self, name: str) -> bool:
        if match := re.fullmatch(r"depth-at-most-([0-9]{1,6})", name):
            return len(self.layers) - 1 <= int(match[1])
        if name not in _TESTS:
            raise Rejected(f"{name!r} is no property")
        return _TESTS[name](self)

    @cached_property
    def powers(self) -> list[list[Vector]]:
        """The columns of B, AB, A²B and so on."""
        powers = [[[int(v == u) for v in self.nodes] for u in self.problem.leaders]]
        for _ in range(self.n - 1):
            powers.append([[0] * self.n for _ in self.problem.leaders])
            for old, new in zip(powers[-2], powers[-1], strict=True):
                for u, v, w in self.arcs:
                    new[v] += w * old[u]
        return powers

    @cached_property
    def columns(self) -> list[Vector]:
        return [column for power in self.powers for column in power]

    @property
    def blocks(self) -> Iterable[tuple[list[Vector], list[int]]]:
        return zip(self.powers, self.layers, strict=False)

    def block_systems(self) -> list[System]:
        """For each layer, a pair with no dynamics whose inputs are the layer's block."""
        return [
            System(
                tuple(self.problem.names(layer)),
                [],
                [{i: column[v] for i, v in enumerate(layer) if column[v]} for column in power],
                range(len(layer)),
            )
            for power, layer in self.blocks
        ]

    def colouring(self, differ: Callable[[int], bool]) -> list[bool] | None:
        """Two colours that differ along exactly the arcs whose weight `differ` accepts."""
        flips = {frozenset((u, v)): differ(w) for u, v, w in self.arcs}
        colour: dict[int, bool] = {}
        for start in (v for v in self.nodes if v not in colour):
            for layer in _spread(self.near, [start]):
                for v in layer:
                    known = (u for u in self.near[v] if u in colour)
                    colour[v] = next((colour[u] ^ flips[frozenset((u, v))] for u in known), False)
        fits = all((colour[u] != colour[v]) == differ(w) for u, v, w in self.arcs)
        return [colour[v] for v in self.nodes] if fits else None

    def reaches_all(self, out: Sequence[Iterable[int]], start: int) -> bool:
        return sum(map(len, _spread(out, [start]))) == self.n

    def layer_signs(self, root: int) -> list[set[int]]:
        """In a tree, the signs of the edges into each layer below `root`."""
        layers = _spread(self.out, [root])
        return [
            {w for u in upper for v, w in self.out[u].items() if v in lower}
            for upper, lower in zip(layers, map(set, layers[1:]), strict=False)
        ]


def _no_zero_row(columns: Sequence[Vector], rows: Iterable[int]) -> bool:
    return all(any(column[v] for column in columns) for v in rows)


def _controllable(net: UnitNetwork) -> bool:
    return bool(fmpz_mat(net.columns).rank() == net.n)


def _acyclic(net: UnitNetwork) -> bool:
    if not net.directed:
        return net.has("tree")
    left = set(net.nodes)
    while sinks := {u for u in left if left.isdisjoint(net.out[u])}:
        left -= sinks
    return not left


def _structural_balance(net: UnitNetwork) -> bool:
    colour = net.colouring(lambda w: w < 0)
    one_class = colour is not None and len({colour[v] for v in net.followers}) == 1
    return one_class and net.has("strongly-connected")


def _one_step_cover(net: UnitNetwork) -> bool:
    return len(net.layers) == 2 and all(_agree(c[v] for v in net.followers) for c in net.powers[1])


def _rooted_tree(net: UnitNetwork, depth: int) -> bool:
    single = len(net.problem.leaders) == 1 and len(net.layers) - 1 <= depth
    return single and not net.directed and net.has("tree")


def _depth_two(net: UnitNetwork, can_tie: Callable[[int, int], bool]) -> bool:
    """`can_tie` says whether branches with these numbers of children have equal sums of squares."""
    if not _rooted_tree(net, 2):
        return False
    (root,) = net.problem.leaders
    below = {u: [w for v, w in net.out[u].items() if v != root] for u in net.out[root]}
    return all(
        net.out[root][u] == net.out[root][v] and _agree(below[u] + below[v])
        for u, v in combinations_with_replacement(below, 2)
        if can_tie(len(below[u]), len(below[v]))
    )


def _selects(net: UnitNetwork, printed: bool) -> bool:
    if net.directed or not net.has("tree"):
        return False
    return any(
        all(map(_agree, signs)) and (not printed or _agree(set().union(*signs[:2])))
        for signs in map(net.layer_signs, net.problem.leaders)
    )


_TESTS: dict[str, Callable[[UnitNetwork], bool]] = {
    "unisigned-columns": lambda g: (
        _no_zero_row(g.columns, g.nodes) and len(_missed(g.columns, g.nodes, 1)) <= 1
    ),
    "two-stage-cover": lambda g: not _missed(g.columns, g.nodes, 2),
    "greedy-peeling": lambda g: not _missed(g.columns, g.nodes, g.n),
    "nonzero-layer-blocks": lambda g: all(_no_zero_row(*block) for block in g.blocks),
    "layer-count-unguarded": lambda g: all(len(_missed(*block, 1)) <= 1 for block in g.blocks),
    "layer-count": lambda g: g.has("nonzero-layer-blocks") and g.has("layer-count-unguarded"),
    "layer-cover": lambda g: not any(_missed(*block, 2) for block in g.blocks),
    "structural-balance": _structural_balance,
    "one-step-cover": _one_step_cover,
    "unisigned-layers": lambda g: _rooted_tree(g, g.n) and _selects(g, printed=False),
    "star": lambda g: _rooted_tree(g, 1) and _agree(w for _, _, w in g.arcs),
    "depth-two": lambda g: _depth_two(g, lambda a, b: a == b),
    "depth-two-signs": lambda g: _depth_two(g, lambda a, b: bool(a) == bool(b)),
    "leader-selection": lambda g: _selects(g, printed=False),
    "leader-selection-as-printed": lambda g: _selects(g, printed=True),
    # A reachable follower needs an arc between two nodes, so A is never diagonal.
    "diagonal-pair": lambda g: False,
    "controllable": _controllable,
    "balanced": lambda g: g.colouring(lambda w: w < 0) is not None,
    "bipartite": lambda g: g.colouring(lambda w: True) is not None,
    "positive": lambda g: all(w > 0 for _, _, w in g.arcs),
    "tree": lambda g: sum(map(len, g.near)) == 2 * (g.n - 1) and g.reaches_all(g.near, 0),
    "path": lambda g: g.has("tree") and max(map(len, g.near)) <= 2,
    "acyclic": _acyclic,
    "strongly-connected": lambda g: all(g.reaches_all(g.out, v) for v in g.nodes),
}
