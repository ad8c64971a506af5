"""The `rank` rule: some rows are independent of the others at almost all weights."""

from __future__ import annotations

from signherd.algebra.allowance import TooLarge
from signherd.algebra.generic_rank import expanded_rank, has_rank, typical_weights
from signherd.checker.reading import Rejected, nodes, require
from signherd.model.certificates import Rank
from signherd.model.presence import Presence
from signherd.model.problem import Problem


def independent(problem: Problem, step: Rank) -> set[int]:
    """The step's nodes, once no dependence among the rows can involve them."""
    presence, found = Presence.of(problem), set(nodes(problem.network, step.nodes))
    rows = set(problem.targets if step.rows == "live" else range(problem.size))
    rows -= set(problem.leaders)
    require(found and found <= rows, f"the nodes of a rank step are not among the {step.rows} rows")
    # Zero is no limit of a fixed weight, so the rank without that edge would bound nothing.
    require(all(presence.sure[k] for k in presence.fixed), "a fixed edge may be absent")
    weights, others = typical_weights(problem), (rows - found) & presence.reached
    try:
        if step.cut is None:
            constant = (k for k, can in enumerate(presence.possible) if not can)
            bound = expanded_rank(
                problem, others, {k: weights[k] for k in presence.fixed.union(constant)}
            )
        else:
            bound = _cut_size(problem, presence, others, step.cut)
        full = has_rank(problem, weights, rows, bound + len(found))
    except TooLarge as error:
        raise Rejected(f"a rank step is too large to check: {error}") from None
    require(full, "the rows of a rank step are not shown to be independent of the others")
    return found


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
