"""The named properties of a network and its leaders, from which claims are made."""

from __future__ import annotations

import difflib
import math
import re
from collections.abc import Callable
from typing import TYPE_CHECKING, Any, NamedTuple

from flint import fmpz_mat

from signherd.lazy import nx
from signherd.model.errors import InputError
from signherd.paper import CONDITIONS, Status
from signherd.paper.conditions import SUMMARIES
from signherd.paper.corollaries import balanced_classes
from signherd.paper.layers import short_layer, zero_rows
from signherd.paper.pair import Pair

if TYPE_CHECKING:
    from signherd.explore.instance import Instance


class Value(NamedTuple):
    true: bool | None
    """None when it could not be decided."""
    why: str


def _graph(pair: Pair) -> Any:
    return pair.problem.network.to_networkx()


def _is_tree(pair: Pair, widest: float = math.inf) -> bool:
    graph: Any = nx.Graph(_graph(pair))
    return nx.is_tree(graph) and all(degree <= widest for _, degree in graph.degree)


def _is_acyclic(pair: Pair) -> bool:
    test = nx.is_directed_acyclic_graph if pair.problem.network.directed else nx.is_forest
    return bool(test(_graph(pair)))


def _is_controllable(pair: Pair) -> bool:
    rows = [[column.get(v, 0) for v in range(pair.size)] for column in pair.columns]
    return bool(fmpz_mat(rows).rank() == pair.size)


_SHAPES: dict[str, tuple[Callable[[Pair], bool], str]] = {
    "controllable": (_is_controllable, "R has full rank at unit weights"),
    "nonzero-layer-blocks": (lambda pair: not zero_rows(pair), "no layer block has a zero row"),
    "layer-count-unguarded": (
        lambda pair: not short_layer(pair),
        "the count in layer-count is met, with or without zero rows",
    ),
    "balanced": (
        lambda pair: balanced_classes(pair) is not None,
        "the network is structurally balanced",
    ),
    "positive": (lambda pair: min(pair.problem.given) > 0, "every edge is positive"),
    "tree": (_is_tree, "the network is a tree, directions aside"),
    "path": (lambda pair: _is_tree(pair, widest=2), "the network is a path, directions aside"),
    "acyclic": (_is_acyclic, "there is no cycle (in a digraph, no directed one)"),
    "bipartite": (
        lambda pair: nx.is_bipartite(_graph(pair)),
        "there is no cycle of odd length, directions aside",
    ),
    "strongly-connected": (lambda pair: pair.strongly_connected, "every node reaches every other"),
}
_VERDICTS = {
    "always": "every weighting is herdable",
    "almost-always": "almost every weighting is herdable",
    "depends": "some weightings are herdable, and some are not",
    "never": "no weighting is herdable",
    "herdable": "the network is herdable at unit weights",
}
_DEPTH = re.compile(r"depth-at-most-(0|[1-9][0-9]{0,5})")

PROPERTIES: dict[str, str] = {
    **_VERDICTS,
    **SUMMARIES,
    **{name: summary for name, (_, summary) in _SHAPES.items()},
    "depth-at-most-K": "each follower is at most K steps from a leader, as in depth-at-most-2",
}
"""Each name with its meaning. `not-` may go before any of them."""


def spelled(name: str) -> str:
    """A user's name for a property, as results spell it."""
    base, negated = name.strip().lower().replace("_", "-"), False
    while base.startswith("not-"):
        base, negated = base.removeprefix("not-"), not negated
    if base not in PROPERTIES and not _DEPTH.fullmatch(base):
        known = [other.replace("-K", "-2") for other in PROPERTIES]
        near = difflib.get_close_matches(base, known, n=1)
        hint = f"did you mean {near[0]!r}?" if near else "`signherd refute --list` names them"
        raise InputError(f"unknown property {name!r}; {hint}")
    return "not-" * negated + base


def is_costly(name: str) -> bool:
    return name.removeprefix("not-") in ("always", "almost-always", "depends", "never")


def evaluate(name: str, instance: Instance) -> Value:
    if name.startswith("not-"):
        true, why = evaluate(name.removeprefix("not-"), instance)
        return Value(None if true is None else not true, why)
    if name in CONDITIONS:
        outcome = CONDITIONS[name](instance.pair, None)
        return Value(outcome.status is Status.HOLDS, outcome.reason)
    if match := _DEPTH.fullmatch(name):
        depth = len(instance.pair.layers) - 1
        return Value(depth <= int(match[1]), f"the depth is {depth}")
    true = _SHAPES[name][0](instance.pair) if name in _SHAPES else _verdict(name, instance)
    if true is None:
        return Value(None, instance.reason or "it was not settled")
    return Value(true, PROPERTIES[name] if true else f"it is false that {PROPERTIES[name]}")


def _verdict(name: str, instance: Instance) -> bool | None:
    if name == "herdable":
        return instance.herdable
    if name == "almost-always":
        return instance.almost_every()
    known = instance.settle(every=name != "never", some=name != "always")
    if name == "depends":
        return None if known.verdict == "unknown" else known.verdict == name
    return known.every if name == "always" else None if known.some is None else not known.some
