"""A small evolution strategy on the logarithms of weights. It only proposes."""

from __future__ import annotations

import random
from collections.abc import Callable, Iterator
from typing import Any

from signherd.lazy import np

Array = Any

LARGEST_SEARCH = 120
_WIDEST = 10.0
_POPULATION, _PARENTS, _RESTART = 48, 6, 40
_MARGIN = 1e-6


def zeros_of(
    cost: Callable[[Array], Array], rows: list[int], generations: int, rng: random.Random
) -> Iterator[Array]:
    """Points of cost 0. Genes with the same number in `rows` also mutate together.

    Steps come in many sizes, and ties go to the child, since stability often needs weights that
    differ by orders of magnitude, with nothing to be gained on the way there.
    """
    draw = np.random.default_rng(rng.getrandbits(64))
    shape = _POPULATION, len(rows)
    parents, costs = np.zeros((_PARENTS, len(rows))), np.zeros(_PARENTS)
    for generation in range(generations):
        share: Any = draw.choice([0.1, 0.3, 1], (_POPULATION, 1))
        if not generation % _RESTART:
            parents, costs, share = parents * 0, costs + np.inf, 1
        steps = draw.normal(size=shape) * (draw.random(shape) < share)
        shifts = draw.normal(size=(_POPULATION, max(rows, default=0) + 1))
        steps += (shifts * (draw.random(shifts.shape) < 0.3 * share))[:, rows]
        steps *= draw.choice([0.3, 1, 2, 4], (_POPULATION, 1))
        chosen = parents[draw.integers(_PARENTS, size=_POPULATION)]
        children = (chosen + steps).clip(-_WIDEST, _WIDEST)
        with np.errstate(all="ignore"):
            scores = np.nan_to_num(cost(children), nan=np.inf)
        found = children[scores == 0]
        yield from found[np.argsort(np.abs(found).sum(axis=1))[:2]]
        scores[scores == 0] = np.inf  # The caller refused them.
        everyone, costs = np.vstack([children, parents]), np.concatenate([scores, costs])
        best = np.argsort(costs.round(6), kind="stable")[:_PARENTS]
        parents, costs = everyone[best], costs[best]


def instability(negated: Array) -> Array:
    """For each matrix -A, how far the eigenvalues point into the wrong half plane, at any scale."""
    try:
        roots = np.linalg.eigvals(negated)
    except np.linalg.LinAlgError:
        return np.full(len(negated), np.inf)
    sizes = np.abs(roots)
    lost = sizes <= 1e-14 * sizes.max(axis=1, keepdims=True)
    return np.where(lost, 2, np.maximum(0, _MARGIN - roots.real / sizes)).sum(axis=1)
