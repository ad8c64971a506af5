"""The peeling rule that builds a reachable vector by a short program."""

from __future__ import annotations

from signherd.algebra.allowance import Allowance
from signherd.algebra.polynomials import Ring, Signs
from signherd.algebra.programs import run
from signherd.algebra.transfer import Poly
from signherd.checker.always.peeling import Peeler
from signherd.checker.reading import node, nodes, require, whole
from signherd.checker.signs import by_coefficients, of_sum
from signherd.model.certificates import Programmed


def replay(state: Peeler, step: Programmed) -> None:
    network = state.problem.network
    require(step.program, "a program has no lines")
    for number, line in enumerate(step.program):
        if line.unit is not None:
            require(node(network, line.unit) in state.free, f"{line.unit!r} is not free")
        for earlier in [line.apply] if line.apply is not None else (i for _, i in line.sum or ()):
            whole(earlier, number, "the line that a program names")
    ring = Ring(state.problem, range(len(network.links)))
    vector = run(ring, state.free, step.program)
    squares = {node(network, name): pairs for name, pairs in step.squares.items()}
    require(squares.keys() <= vector.keys(), "squares are given for an entry that is zero")
    signs = {v: _signs(ring, entry, squares.get(v, [])) for v, entry in vector.items()}
    nonzero = {v for v, found in signs.items() if found in ({1}, {-1})}
    if cleared := set(nodes(network, step.clears)):
        one_sign = not {-1, 1} <= {s for v in state.live for s in signs.get(v, ())}
        sound = one_sign and cleared <= state.live & nonzero
        require(sound, "a vector step does not clear the nodes that it lists")
        state.live -= cleared
    if step.frees is not None:
        freed = node(network, step.frees)
        alone = vector.keys() - state.free == {freed} and freed in nonzero - state.live
        require(alone, f"a step does not free {step.frees!r}")
        state.free.add(freed)


def _signs(ring: Ring, entry: Poly, squares: list[tuple[str, str]]) -> Signs:
    parts = []
    for pair in squares:
        m, q = map(ring.parse, pair)
        entry = entry - Allowance().times(m, Allowance().times(q, q))
        parts.append(by_coefficients(m, ring.signs) | {0})
    return of_sum([by_coefficients(entry, ring.signs), *parts])
