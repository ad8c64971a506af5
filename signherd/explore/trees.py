"""Signed trees with leaders, each once up to isomorphism.

A rooted tree has one canonical form: its branches in decreasing order, each in canonical form.
Only such forms are built, so nothing is compared and nothing is stored but the small branches.
With several leaders, a tree is kept from the leader at which its form is least.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import cache

from signherd.model.network import Link

Branch = tuple[int, int, bool, bool, "Forest"]
"""Its nodes, its leaders, whether the edge above is negative, whether its top leads, the rest."""
Forest = tuple[Branch, ...]

_STORED = 6


def _build(size: int, leaders: int) -> Iterator[Branch]:
    for negative in False, True:
        for leads in False, True:
            for forest in _forests(size - 1, leaders - leads, None):
                yield size, leaders, negative, leads, forest


@cache
def _stored(size: int, leaders: int) -> tuple[Branch, ...]:
    return tuple(_build(size, leaders))


def _forests(size: int, leaders: int, limit: Branch | None) -> Iterator[Forest]:
    """In increasing order, the forests of this size in which no branch exceeds `limit`."""
    if not 0 <= leaders <= size:
        return
    if not size:
        yield ()
    for first in range(1, size + 1):
        for led in range(max(0, leaders - size + first), min(leaders, first) + 1):
            branches: Iterable[Branch] = (_stored if first <= _STORED else _build)(first, led)
            for branch in branches:
                if limit and branch > limit:
                    return
                for rest in _forests(size - first, leaders - led, branch):
                    yield (branch, *rest)


def _links(forest: Forest, leaders: int) -> tuple[Link, ...]:
    """Number the leaders from 0 and then the followers, each by distance from the root."""
    links: list[Link] = []
    waiting, unused = [(0, forest)], [leaders, 1]
    for parent, branches in waiting:
        for _, _, negative, leads, below in reversed(branches):
            links.append((parent, unused[leads], -1 if negative else 1))
            waiting.append((unused[leads], below))
            unused[leads] += 1
    return tuple(links)


def _form(links: tuple[Link, ...], leaders: int, top: int, above: int = -1) -> Forest:
    branches = []
    for u, v, weight in links:
        if top in (u, v) and (child := u + v - top) != above:
            below, leads = _form(links, leaders, child, top), child < leaders
            size, led = 1 + sum(b[0] for b in below), leads + sum(b[1] for b in below)
            branches.append((size, led, weight < 0, leads, below))
    return tuple(sorted(branches, reverse=True))


def signed_trees(size: int, leaders: int) -> Iterator[tuple[Link, ...]]:
    """The edges of each tree on the nodes 0 to size - 1, of which the first `leaders` lead.

    >>> [sum(1 for _ in signed_trees(size, 1)) for size in range(2, 7)]
    [2, 7, 26, 107, 458]
    """
    for forest in _forests(size - 1, leaders - 1, None):
        links = _links(forest, leaders)
        if all(forest <= _form(links, leaders, root) for root in range(1, leaders)):
            yield links
