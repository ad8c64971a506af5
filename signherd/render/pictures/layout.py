"""Where the nodes go, in points: trees by layer, dense graphs on a ring, the rest by distance."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from typing import Any

import networkx as nx
import numpy as np
from numpy.typing import NDArray

from signherd.lazy import scipy
from signherd.model.network import Network
from signherd.model.numbers import sign

Points = NDArray[np.float64]
"""One row of (x, y) for each node, or for each point of a curve."""

_LAYER_GAP = 64
_WIDEST_ROW = 800
_RING_NODES = 40
_STRESS_NODES = 400
_FEW_EDGES = 12


def place(
    network: Network, leaders: Sequence[int], halves: Points, strong: Collection[int] = ()
) -> Points:
    """The centres of boxes with these half widths and heights, none overlapping another.

    The `strong` edges are those that a reader must follow, so they are kept short.
    """
    graph: Any = nx.empty_graph(len(network.nodes))
    graph.add_edges_from((u, v) for u, v, _ in network.links if u != v)
    if nx.is_forest(graph):
        return _layers(network, graph, leaders, halves)
    size = len(graph)
    if size <= _RING_NODES and graph.number_of_edges() >= max(2.5 * size, size * size / 8):
        return _ring(network, halves)
    ends = [network.links[k][:2] for k in strong] if len(strong) <= _FEW_EDGES else []
    return _spread(graph, halves, {frozenset(pair) for pair in ends})


def _layers(network: Network, graph: Any, leaders: Sequence[int], halves: Points) -> Points:
    """Layer k holds the nodes k steps from a leader. Wide trees grow sideways, to keep names."""
    top = len(graph)
    rooted = graph.copy()
    rooted.add_edges_from((top, root) for root in _roots(network, graph, leaders))
    tree = nx.bfs_tree(rooted, top)
    depth = nx.single_source_shortest_path_length(tree, top)
    leaves = [v for v in nx.dfs_preorder_nodes(tree, top) if not tree.out_degree(v)]
    looped = any(u == v for u, v, _ in network.links)
    widest, tallest = 2 * halves.max(axis=0) + (36 if looped else 0)
    slot = {v: float(k) for k, v in enumerate(leaves)}
    for v in nx.dfs_postorder_nodes(tree, top):
        if below := [slot[child] for child in tree[v]]:
            slot[v] = (min(below) + max(below)) / 2
    grid = np.array([(slot[v], depth[v]) for v in range(top)])
    across = max(widest + 20, 150 if len(leaves) <= 3 else 66)
    if len(leaves) * across <= _WIDEST_ROW and grid[:, 1].max() <= 10:
        return np.asarray(grid * (across, -(tallest + _LAYER_GAP)))
    return np.asarray(grid[:, ::-1] * (widest + _LAYER_GAP, -(tallest + 12)))


def _roots(network: Network, graph: Any, leaders: Sequence[int]) -> list[int]:
    """The leaders, and in each part without one its source or else its centre."""
    entered = {v for u, v, _ in network.links if u != v}
    roots = list(leaders)
    for part in nx.connected_components(graph):
        if part.isdisjoint(leaders):
            sources = sorted(part - entered) if network.directed else []
            roots.append(sources[0] if len(sources) == 1 else _centre(graph, min(part)))
    return roots


def _centre(tree: Any, start: int) -> int:
    """The middle of a longest path."""
    *_, end = nx.single_source_shortest_path_length(tree, start)
    *_, other = nx.single_source_shortest_path_length(tree, end)
    path = nx.shortest_path(tree, end, other)
    return int(path[len(path) // 2])


def _ring(network: Network, halves: Points) -> Points:
    """Allies sit together, so that most negative edges cross the middle."""
    size = len(network.nodes)
    signs = np.zeros((size, size))
    for u, v, weight in network.links:
        signs[u, v] += sign(weight)
    _, vectors = np.linalg.eigh(signs + signs.T)
    order = np.argsort(np.arctan2(vectors[:, -2], vectors[:, -1]).round(6), kind="stable")
    angles = 2 * np.pi * np.argsort(order) / size
    radius = max(170, size * (2 * halves[:, 0].max() + 60) / (2 * np.pi))
    return np.asarray(radius * np.column_stack([np.sin(angles), np.cos(angles)]))


def _spread(graph: Any, halves: Points, short: set[frozenset[int]]) -> Points:
    """Distances on the page follow those in the graph."""
    size = len(graph)
    found: Any
    if size <= _STRESS_NODES:
        for u, v, edge in graph.edges(data=True):  # Hubs need room, or the middle is a knot.
            edge["weight"] = len(set(graph[u]) ^ set(graph[v])) ** 0.6 + 1
            if frozenset((u, v)) in short:
                edge["weight"] = min(edge["weight"], 3)
        steps = nx.floyd_warshall_numpy(graph)
        steps[np.isinf(steps)] = 1.1 * steps[np.isfinite(steps)].max()
        distances: Any = {u: dict(enumerate(row)) for u, row in enumerate(steps)}
        found = nx.kamada_kawai_layout(graph, dist=distances)
    else:
        found = nx.spring_layout(graph, seed=0)
    points = np.array([found[v] for v in range(size)])
    points -= points.mean(axis=0)
    points = points @ np.linalg.svd(points, full_matrices=False)[2].T  # The long way across.
    room = halves + np.array([22, 26] if size <= 60 else [20, 24])
    area = 1.7 * 4 * room.prod(axis=1).sum()
    points *= np.sqrt(area / (np.pi * 2 * (points**2).sum(axis=1).mean()))
    return _separated(points, room)


def _separated(points: Points, room: Points) -> Points:
    """Push apart the nodes that stand in each other's room."""
    points = points + np.random.default_rng(0).normal(0, 0.01, points.shape)  # Twins coincide.
    reach = 2 * float(room.max())
    for _ in range(300):
        u, v = scipy.spatial.KDTree(points).query_pairs(reach, output_type="ndarray").T
        apart = points[u] - points[v]
        nearness = np.hypot(*(apart / (room[u] + room[v])).T)
        if nearness.min(initial=1) > 0.97:
            break
        push = apart * (np.maximum(0, 1 / nearness - 1) / 3)[:, None]
        np.add.at(points, u, push)
        np.add.at(points, v, -push)
    return points
