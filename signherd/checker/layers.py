"""The `trajectory` certificate: a positive state, with the steps that lead to it."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace

from signherd.checker.pair import Pair, Vector, combine
from signherd.model.numbers import Exact
from signherd.model.system import System

Step = tuple[Vector, Vector]
"""Values for the forced nodes, and for the columns of B by position."""


def shifted(system: System, shift: Exact) -> System:
    """The pair (A − shift·I, B), which reaches the same states."""
    if not shift:
        return system
    loops = {u: w for u, v, w in system.arcs if u == v}
    arcs = [arc for arc in system.arcs if arc[0] != arc[1]]
    arcs += [(v, v, loops.get(v, 0) - shift) for v in range(len(system.nodes))]
    return replace(system, arcs=[arc for arc in arcs if arc[2]])


def final_state(pair: Pair, core: Pair, start: Vector, steps: Iterable[Step]) -> Vector:
    """Run x ← Ax + Bu on the core, with the forced nodes at the values that each step gives."""
    inputs = dict(enumerate(pair.inputs))
    state = start
    for forced, levels in steps:
        image = combine(pair.columns, state | forced)
        for v, x in combine(inputs, levels).items():
            image[v] = image.get(v, 0) + x
        state = {v: x for v, x in image.items() if x and v in core.columns}
    return state


def cut_size(core: Pair, cut: Sequence[set[int]]) -> int | None:
    """A bound on the dimension of all final states, from any start, or None if this is no cut.

    `cut[t]` holds nodes after t steps. The final state is a linear function of their values and
    of the inputs that get past them, provided that no walk from the start gets past them too.
    """
    size = sum(map(len, cut))
    live = core.columns.keys() - cut[0]
    for layer in cut[1:]:
        live = {v for u in live for v in core.columns[u]} - layer
        size += sum(not column.keys() <= layer for column in core.inputs)
    return None if live else size
