"""The two corollaries of the block reduction. Both depend on signs alone."""

from __future__ import annotations

from signherd.paper.outcome import Outcome, Unmet, fails, holds, statement
from signherd.paper.pair import Pair, one_sign


def balanced_classes(pair: Pair) -> dict[int, bool] | None:
    """Two classes with positive arcs inside and negative arcs between, or None if unbalanced."""
    camp: dict[int, bool] = {}
    for start in range(pair.size):
        waiting = [] if start in camp else [start]
        camp.setdefault(start, True)
        for u in waiting:
            for view in pair.views:
                for v, weight in view[u].items():
                    side = camp[u] == (weight > 0)
                    if v not in camp:
                        waiting.append(v)
                    if camp.setdefault(v, side) != side:
                        return None
    return camp


@statement
def structural_balance(network: object, leaders: object) -> Outcome:
    """Always herdable if strongly connected and balanced, with one whole class among the leaders.

    The first corollary (`coro1`), after Meng, She, Gao and Kan, where the leaders are exactly one
    class, and its remark, where they include one. With no negative edge, one class is empty.

    >>> from signherd import Network
    >>> path = Network.from_edges([("a", "b", -1), ("b", "c", 1)], directed=False)
    >>> structural_balance(path, ["a"]).every, structural_balance(path, ["c"]).status.value
    (True, 'fails')
    """
    pair = Pair.of(network, leaders)
    followers = set(range(pair.size)) - pair.leaders
    if not pair.strongly_connected:
        raise Unmet("the network is not strongly connected")
    if (camp := balanced_classes(pair)) is None:
        return fails("the network is not structurally balanced")
    sides = {camp[v] for v in followers}
    if len(sides) > 1:
        return fails("both classes of the balanced network have followers")
    how = "include" if any(camp[v] in sides for v in pair.leaders) or not sides else "are"
    return holds(f"the leaders {how} one class of the balanced network", every=pair.signs_certain)


@statement
def one_step_cover(network: object, leaders: object) -> Outcome:
    """Always herdable if arcs from the leaders reach every follower, with one sign per leader.

    The second corollary (`coro2`), after She, Cai and Kan. Arcs between leaders do not count.

    >>> from signherd import Network
    >>> arcs = [("a", "x", 1), ("a", "b", -1), ("b", "x", -1), ("b", "y", -1)]
    >>> one_step_cover(Network.from_edges(arcs), ["a", "b"]).every
    True
    """
    pair = Pair.of(network, leaders)
    led = pair.leaders
    if far := set(range(pair.size)).difference(led, *(pair.out[u] for u in led)):
        return fails(f"no leader has an arc to {pair.spell(far)}")
    if torn := [u for u in led if not one_sign(w for v, w in pair.out[u].items() if v not in led)]:
        return fails(f"the arcs from {pair.spell(torn)} to followers have both signs")
    reason = "arcs from the leaders reach every follower, with one sign per leader"
    return holds(reason, every=pair.signs_certain)
