"""Claims about sets of leaders, and a lower bound on their size (docs/certificates/leaders.md)."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Sequence

from signherd.checker import claims
from signherd.checker.reading import Rejected, node, nodes, require, typed, whole
from signherd.model.certificates import BoundPart, Entry, MaximumMatching, Proof, Witness
from signherd.model.network import Network
from signherd.model.numbers import Exact, from_text, to_text
from signherd.model.problem import Problem
from signherd.model.result import Evidence, Json

_FOR = {
    "every": ("always",),
    "almost-every": ("always", "almost-always"),
    "some": ("always", "almost-always", "works"),
    "given": ("always", "works"),
}
_AGAINST = {
    "every": ("never", "fails"),
    "almost-every": ("never", "fails-robustly"),
    "some": ("never",),
    "given": ("never", "fails"),
}
_OF_ALL = {
    "always": claims.check_always,
    "almost-always": claims.check_almost_always,
    "never": claims.check_never,
}
_OF_ONE = {
    "works": claims.check_works,
    "fails": claims.check_fails,
    "fails-robustly": claims.check_fails_robustly,
}


def check_for(problem: Problem, weightings: str, entry: Entry) -> Evidence:
    """The problem's leaders work."""
    require(entry.claim in _FOR[weightings], f"{entry.claim!r} does not show that leaders work")
    return _check_entry(problem, weightings, entry)


def check_against(problem: Problem, weightings: str, entry: Entry) -> Evidence:
    """The problem's leaders do not work."""
    require(entry.claim in _AGAINST[weightings], f"{entry.claim!r} does not rule leaders out")
    require(problem.targets, "a block holds no target")
    return _check_entry(problem, weightings, entry)


def _check_entry(problem: Problem, weightings: str, entry: Entry) -> Evidence:
    weights, certificate = entry.weights, entry.certificate
    if entry.claim in _OF_ALL:
        require(weights is None, "a claim about all weightings lists one")
        return _OF_ALL[entry.claim](problem, certificate)
    if weightings == "given":
        require(weights is None, "a claim about the given weights lists others")
        weights = [(u, v, to_text(w)) for u, v, w in problem.network.edges]
    if weights is None or isinstance(certificate, Proof):
        raise Rejected(f"{entry.claim!r} needs weights, and a certificate for them")
    return _OF_ONE[entry.claim](problem, Witness(weights=weights, certificate=certificate))


def check_drivers(problem: Problem, matching: MaximumMatching) -> int:
    """The nodes that a maximum matching leaves out, or 1. The dilation shows that it is one."""
    network, ranges, mates = problem.network, problem.ranges, matching.pairs
    arcs = [(u, v) for u, v, k in problem.all_arcs() if not ranges[k].zero]
    pairs = zip(nodes(network, mates.values()), nodes(network, mates), strict=True)
    require(not set(pairs).difference(arcs), "a matched pair is no arc, or may be absent")
    dilation, left = set(nodes(network, matching.dilation)), problem.size - len(mates)
    excess = len(dilation) - len({u for u, v in arcs if v in dilation})
    require(excess == left, "the dilation does not show that the matching is a maximum one")
    return max(1, left)


def check_bound(
    network: Network, sets: Sequence[frozenset[int]], parts: Sequence[BoundPart | Json]
) -> int:
    """The number of nodes that the parts prove necessary. Parts share no node, so theirs add."""
    total, claimed = 0, set[int]()
    for part in typed(parts, list[BoundPart]):
        needed, used = whole(part.needs, len(network.nodes) + 1, "a part's bound"), set[int]()
        # Each entry holds the nodes taken and refused on the way to a case, in preorder.
        pending = [(frozenset[int](), frozenset[int]())]
        for case in part.cases:
            require(pending, "a part of the bound has cases left over")
            taken, refused = pending.pop()
            if case.split is not None:
                v = node(network, case.split)
                require(v not in taken | refused, f"the bound splits twice on {case.split!r}")
                pending += [(taken, refused | {v}), (taken | {v}, refused)]
                used.add(v)
            else:
                listed = case.shares or ()
                shares = [(sets[whole(k, len(sets), "a block")], from_text(q)) for k, q in listed]
                proved = len(taken) + _packed(shares, taken, refused)
                require(proved >= needed, "a case of the bound proves too little")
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
