"""The rules that rest on a generic rank: bounded above at all weights, and below at one point."""

from __future__ import annotations

from signherd.algebra.generic_rank import constants, expanded_rank, has_rank, typical_weights
from signherd.checker.always.replay import replayed
from signherd.checker.reading import nodes, require
from signherd.model.certificates import Rank, Rows, Unrolled
from signherd.model.presence import Presence
from signherd.model.problem import Problem
from signherd.model.unrolled import unrolled


def independent(problem: Problem, step: Rank) -> set[int]:
    """The step's nodes, once no dependence among the rows can involve them."""
    presence, rows = Presence.of(problem), _rows(problem, step.rows)
    found = set(nodes(problem.network, step.nodes))
    require(found and found <= rows, f"the nodes of a rank step are not among the {step.rows} rows")
    others = (rows - found) & presence.reached
    if step.cut is None:
        bound = expanded_rank(problem, others, constants(problem))
    else:
        bound = _cut_size(problem, presence, others, step.cut)
    _require_rank(problem, presence, rows, bound + len(found))
    return found


def peeled(problem: Problem, step: Unrolled) -> list[int]:
    """The live nodes that peeling clears, once each node of the cut is as good as a leader."""
    presence, rows = Presence.of(problem), _rows(problem, step.rows)
    size = _cut_size(problem, presence, rows & presence.reached, step.cut)
    _require_rank(problem, presence, rows, size)
    cut = [set(nodes(problem.network, layer)) for layer in step.cut]
    live = replayed(unrolled(problem, rows, cut), step.peeling).live
    return [v for i, v in enumerate(problem.targets) if i not in live]


def _rows(problem: Problem, which: Rows) -> set[int]:
    rows = set(problem.targets if which == "live" else range(problem.size))
    return rows.difference(problem.leaders)


def _require_rank(problem: Problem, presence: Presence, rows: set[int], rank: int) -> None:
    # Zero is no limit of a fixed weight, so the rank without that edge would bound nothing.
    require(all(presence.sure[k] for k in presence.fixed), "a fixed edge may be absent")
    reached = has_rank(problem, typical_weights(problem), rows, rank)
    require(reached, f"the rows are not shown to have rank {rank}")


def _cut_size(problem: Problem, presence: Presence, front: set[int], cut: list[list[str]]) -> int:
    """Every walk from a leader to `front` must meet the cut, whose layer j lies j steps back."""
    for layer in cut:
        require(front, "the cut has more layers than it needs")
        arcs = (arc for v in front for arc in problem.predecessors[v])
        front = {u for u, k in arcs if presence.possible[k]} & presence.reached
        front.difference_update(nodes(problem.network, layer))
        require(front.isdisjoint(problem.leaders), "a walk from a leader avoids the cut")
    require(not front, "a walk avoids the cut")
    return sum(map(len, cut))
