"""Signed graphs and digraphs with leaders, each once up to isomorphism, fewest edges first.

A shape is a set of edges held as a bit mask. Its canonical form is the least mask that any
renumbering of the leaders and of the followers gives. That is cheap at every size whose networks
are few enough to list. The signings of a shape are then reduced by its own symmetries.
"""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from signherd.model.network import Link
from signherd.paper.pair import layers_from

Pairs = list[tuple[int, int]]

_MOST_RENUMBERINGS = 10_080
_BLOCK = 256


def can_list(size: int, leaders: int, directed: bool) -> bool:
    """Whether a shape fits a machine word, and its renumberings a small table."""
    if size * (size - 1) // (1 if directed else 2) > 62:
        return False
    return math.factorial(leaders) * math.factorial(size - leaders) <= _MOST_RENUMBERINGS


def _renumberings(slots: Pairs, size: int, leaders: int, directed: bool) -> NDArray[np.int64]:
    """For each renumbering, the slot to which it moves each slot."""
    place = np.zeros((size, size), dtype=np.int64)
    for k, (u, v) in enumerate(slots):
        place[u, v] = k
    if not directed:
        place += place.T
    halves = itertools.permutations(range(leaders)), itertools.permutations(range(leaders, size))
    orders = np.array([first + rest for first, rest in itertools.product(*halves)])
    sources, targets = zip(*slots, strict=True)
    return np.asarray(place[orders[:, sources], orders[:, targets]])


def _shapes(moves: NDArray[np.int64]) -> Iterator[list[int]]:
    """The slots of each canonical shape. Those of one size come from those with one edge less."""
    bits, level = 1 << moves, {0}
    while level:
        larger: set[int] = set()
        for mask in sorted(level):
            used = [k for k in range(moves.shape[1]) if mask >> k & 1]
            yield used
            images = bits[:, used].sum(axis=1, keepdims=True)
            larger.update((images | bits).min(axis=0).tolist())
        level = larger - level


def _signings(used: list[int], moves: NDArray[np.int64]) -> Iterator[list[int]]:
    """The signs of a shape's edges: of those that its symmetries exchange, only the least."""
    images = moves[:, used]
    symmetries = images[(np.sort(images, axis=1) == used).all(axis=1)]
    values = (1 << np.searchsorted(used, symmetries)).T
    for start in range(0, 1 << len(used), _BLOCK):
        codes = np.arange(start, min(start + _BLOCK, 1 << len(used)))
        negative = codes[:, None] >> np.arange(len(used)) & 1
        yield from (1 - 2 * negative[(negative @ values).min(axis=1) == codes]).tolist()


def spans(pairs: Pairs, size: int, leaders: int, directed: bool) -> bool:
    """Whether a graph is connected, or a digraph reachable from its leaders."""
    out: list[list[int]] = [[] for _ in range(size)]
    for u, v in pairs:
        out[u].append(v)
        if not directed:
            out[v].append(u)
    return sum(map(len, layers_from(out, list(range(leaders if directed else 1))))) == size


def signed_graphs(size: int, leaders: int, directed: bool) -> Iterator[tuple[Link, ...]]:
    """The edges of each network on the nodes 0 to size - 1, of which the first `leaders` lead.

    >>> [sum(1 for _ in signed_graphs(size, 1, directed=False)) for size in (2, 3)]
    [2, 13]
    """
    slots = [(u, v) for u in range(size) for v in range(size) if u < v or (directed and u > v)]
    moves = _renumberings(slots, size, leaders, directed)
    for used in _shapes(moves):
        pairs = [slots[k] for k in used]
        if spans(pairs, size, leaders, directed):
            for signs in _signings(used, moves):
                yield tuple((u, v, sign) for (u, v), sign in zip(pairs, signs, strict=True))
