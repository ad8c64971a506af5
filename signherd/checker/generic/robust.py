"""A failure that lasts: the obstruction lies in a kernel that moves continuously."""

from __future__ import annotations

from signherd.algebra import generic_rank
from signherd.algebra.allowance import TooLarge
from signherd.algebra.pair import integral
from signherd.algebra.transfer import Transfer
from signherd.checker.fixed import check_obstruction
from signherd.checker.reading import Rejected, node, require
from signherd.model.certificates import Obstruction, RobustObstruction
from signherd.model.numbers import Exact, from_text
from signherd.model.problem import Problem


def check_robust(problem: Problem, weights: list[Exact], proof: RobustObstruction) -> None:
    y = integral({node(problem.network, name): from_text(x) for name, x in proof.vector.items()})
    require(y and min(y.values()) > 0, "the obstruction is zero or has a negative entry")
    followers = set(problem.targets).difference(problem.leaders)
    require(y.keys() <= followers, "the obstruction is not confined to targets that follow")
    try:
        if proof.by == "cut":
            columns = generic_rank.cut_columns(problem, weights, y)
            require(columns is not None, "the obstruction does not die out before the leaders")
            steady = generic_rank.are_independent(columns or [])
        else:
            check_obstruction(problem.system(weights), Obstruction(proof.vector))
            steady = _has_generic_rank(problem, weights, set(y))
    except TooLarge as error:
        raise Rejected(f"the obstruction is too large to check: {error}") from None
    require(steady, "the obstruction is not shown to last when the weights move")


def _has_generic_rank(problem: Problem, weights: list[Exact], rows: set[int]) -> bool:
    constant = generic_rank.constant_near(problem, weights)
    if constant.keys() >= set(Transfer(problem, set(problem.leaders), rows).edges):
        return True
    rank = generic_rank.expanded_rank(problem, rows, constant)
    return generic_rank.has_rank(problem, weights, rows, rank)
