"""Seeded sparse networks with fixed weights, in which no small piece settles herdability.

Each function takes a size and a seed, and node "0" is the leader. Weights are ±0.01 to ±9.99.
"""

import random
from fractions import Fraction

import networkx as nx
import numpy as np
from scipy import sparse

from signherd import Network


def _weight(rng):
    return Fraction(rng.choice((-1, 1)) * rng.randint(1, 999), 100)


def _network(size, arcs, directed=True):
    links = tuple((u, v, w) for (u, v), w in arcs.items() if w)
    return Network(tuple(map(str, range(size))), links, directed)


def _ring(nodes, rng):
    """A cycle through the nodes, and two more arcs out of each."""
    pairs = list(zip(nodes, [*nodes[1:], nodes[0]], strict=True))
    pairs += [(u, v) for u in nodes for v in rng.sample(nodes, 2) if u != v]
    return {pair: _weight(rng) for pair in pairs}


def ring(size, seed):
    """Controllable for almost all weights."""
    return _network(size, _ring(range(size), random.Random(seed)))


def undirected(size, seed):
    """A ring with undirected edges."""
    arcs = _ring(range(size), random.Random(seed))
    return _network(size, {(min(pair), max(pair)): w for pair, w in arcs.items()}, False)


def twins(size, seed, sign=1):
    """Two copies of a ring that move together: herdable, with half of the space hidden."""
    half = size // 2
    arcs = _ring(range(1, half + 1), random.Random(seed))
    arcs |= {(u + half, v + half): w for (u, v), w in arcs.items()}
    return _network(2 * half + 1, arcs | {(0, 1): 1, (0, half + 1): sign})


def opposed(size, seed):
    """Two copies of a ring that move in opposite directions: not herdable."""
    return twins(size, seed, -1)


def conserved(size, seed):
    """A positive combination of all the followers that nothing changes: not herdable."""
    rng = random.Random(seed)
    followers = range(1, size)
    mass = {v: rng.choice((1, 2, 4, 5)) for v in followers}
    arcs = _ring(followers, rng) | {(0, 1): mass[2], (0, 2): -mass[1]}
    for (u, v), w in list(arcs.items()):
        if u:
            arcs[u, u] = arcs.get((u, u), 0) - w * mass[v] / mass[u]
    return _network(size, arcs)


def sinks(size, seed):
    """Each follower hears three nodes, and about 5% are heard by none.

    So about 5% of the space is hidden, and its basis is dense, with thousands of digits an entry.
    """
    rng = random.Random(seed)
    while True:
        heard = [rng.sample(range(size), 3) for _ in range(size)]
        arcs = {(u, v): _weight(rng) for v in range(1, size) for u in heard[v]}
        if len(nx.descendants(nx.DiGraph([(0, 0), *arcs]), 0)) == size - 1:
            return _network(size, arcs)


def bipartite(size, seed):
    """Undirected, with sides of 45% and 55%, which hide a dense tenth of the space."""
    rng = random.Random(seed)
    side = size * 9 // 20
    pairs = [(u, v) for v in range(side, size) for u in (v % side, (v + 1) % side)]
    pairs += [(rng.randrange(side), v) for v in range(side, size)]
    return _network(size, {pair: _weight(rng) for pair in pairs}, False)


FAMILIES = (ring, undirected, twins, opposed, conserved, sinks, bipartite)


def damped(size, seed):
    """As in studies of brain networks: undirected, A / (1 + its spectral radius) − I.

    The mean degree is about 6. It is meant for many leaders, such as every second node.
    """
    edges = {(u, v): w for u, v, w in undirected(size, seed).links}
    ends = np.array(list(edges)).T
    half = sparse.coo_array(([float(w) for w in edges.values()], ends), (size, size))
    radius = abs(sparse.linalg.eigsh(half + half.T, 1, v0=np.ones(size))[0][0])
    edges = {pair: Fraction(f"{float(w) / (1 + radius):.6g}") for pair, w in edges.items()}
    return _network(size, edges | {(v, v): -1 for v in range(size)}, False)
