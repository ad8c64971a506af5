"""A lower bound on how many nodes it takes to meet each of some sets (certificates/leaders.md)."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Sequence

from signherd.checker.reading import node, require, whole
from signherd.model.finding import Json
from signherd.model.network import Network
from signherd.model.numbers import Exact, from_text


def check_bound(network: Network, sets: Sequence[frozenset[int]], parts: list[Json]) -> int:
    """The number of nodes that the parts prove necessary. Parts share no node, so theirs add."""
    total, claimed = 0, set[int]()
    for part in parts:
        needed, used = whole(part["needs"], len(network.nodes) + 1, "a part's bound"), set[int]()
        # Each entry holds the nodes taken and refused on the way to a case, in preorder.
        pending = [(frozenset[int](), frozenset[int]())]
        for case in part["cases"]:
            require(pending, "a part of the bound has cases left over")
            taken, refused = pending.pop()
            if "split" in case:
                v = node(network, case["split"])
                require(v not in taken | refused, f"the bound splits twice on {case['split']!r}")
                pending += [(taken, refused | {v}), (taken | {v}, refused)]
                used.add(v)
            else:
                shares = [
                    (sets[whole(k, len(sets), "a block")], from_text(q)) for k, q in case["shares"]
                ]
                require(
                    len(taken) + _packed(shares, taken, refused) >= needed,
                    "a case of the bound proves too little",
                )
                used.update(*(members for members, _ in shares))
        require(not pending, "a part of the bound leaves a case out")
        require(claimed.isdisjoint(used), "two parts of the bound share a node")
        claimed |= used
        total += needed
    return total


def _packed(
    shares: list[tuple[frozenset[int], Exact]], taken: frozenset[int], refused: frozenset[int]
) -> int:
    """Each set still to be met has a share, and no one node can collect more than 1 in all."""
    load: dict[int, Exact] = defaultdict(int)
    for members, share in shares:
        require(share > 0, "a share in the bound is not positive")
        require(members.isdisjoint(taken), "the bound counts a block that is already met")
        for v in members - refused:
            load[v] += share
    require(all(total <= 1 for total in load.values()), "a node's shares add up to more than 1")
    return math.ceil(sum(share for _, share in shares))
