"""Random networks of a family, and the smaller neighbours by which one is shrunk."""

from __future__ import annotations

import random
from collections.abc import Iterable, Iterator

from signherd.explore.families import Family, Member
from signherd.explore.graphs import spans
from signherd.model.network import Link
from signherd.paper.pair import layers_from


def samples(family: Family, sizes: range, count: int, seed: int) -> Iterator[Member]:
    """`count` networks spread evenly over the sizes, smallest first and up to the largest."""
    rng = random.Random(seed)
    for k in range(1, count + 1 if sizes else 0):
        yield _sample(family, sizes[(k * len(sizes) - 1) // count], rng)


def _sample(family: Family, size: int, rng: random.Random) -> Member:
    # Depth, density and the share of negative edges vary, since each claim fails in its own corner.
    reach = rng.choice((2, 4, size, size))
    first = family.leaders if family.directed else 1
    pairs = [(rng.randrange(max(0, v - reach), v), v) for v in range(first, size)]
    if family.name != "trees":
        extra = rng.randint(0, rng.choice((2, size, 3 * size)))
        pairs += [(u, v) for u, v in (rng.sample(range(size), 2) for _ in range(extra))]
    if not family.directed:
        order = rng.sample(range(size), size)
        pairs = [(min(order[u], order[v]), max(order[u], order[v])) for u, v in pairs]
    negative = rng.choice((0.1, 0.3, 0.5, 0.5, 0.9))
    links = ((u, v, -1 if rng.random() < negative else 1) for u, v in sorted(set(pairs)))
    return Member(size, tuple(links))


def _trimmed(family: Family, size: int, links: Iterable[Link]) -> Member | None:
    """What the leaders reach, numbered by distance from them, if that is in the family."""
    out: list[dict[int, int]] = [{} for _ in range(size)]
    for u, v, weight in links:
        if u != v:
            out[u][v] = int(weight)
            if not family.directed:
                out[v][u] = int(weight)
    order = [v for layer in layers_from(out, list(range(family.leaders))) for v in layer]
    new = {v: k for k, v in enumerate(order)}
    arcs = sorted((new[u], new[v], w) for u in order for v, w in out[u].items())
    kept = tuple(arc for arc in arcs if family.directed or arc[0] < arc[1])
    spanning = spans([(u, v) for u, v, _ in kept], len(order), family.leaders, family.directed)
    return Member(len(order), kept) if spanning and len(order) > family.leaders else None


def _edits(member: Member) -> Iterator[list[Link]]:
    links = member.links
    # Long runs of nodes go first, so that a large sample shrinks in few steps.
    for halvings in range(1, member.size.bit_length()):
        width = member.size >> halvings
        for end in range(member.size, 0, -width):
            gone = range(end - width, end)
            yield [(u, v, w) for u, v, w in links if u not in gone and v not in gone]
    for k, (u, v, _) in enumerate(links):
        rest = [*links[:k], *links[k + 1 :]]
        yield rest
        # Contracting an edge keeps the lower number, so a leader stays one.
        merged = {max(u, v): min(u, v)}
        yield [(merged.get(a, a), merged.get(b, b), w) for a, b, w in rest]
        yield [*rest, (u, v, 1)]


def _complexity(member: Member) -> tuple[int, int, int]:
    return member.size, len(member.links), sum(weight < 0 for _, _, weight in member.links)


def simpler(family: Family, member: Member) -> Iterator[Member]:
    """The networks with nodes or an edge removed, an edge contracted or a minus made a plus."""
    seen: set[int] = set()
    for links in _edits(member):
        other = _trimmed(family, member.size, links)
        key = hash(repr(other))
        if other and _complexity(other) < _complexity(member) and key not in seen:
            seen.add(key)
            yield other
