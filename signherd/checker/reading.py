"""Reading the parts of a saved result, which nothing vouches for."""

from __future__ import annotations

from collections.abc import Iterable

from signherd.model.finding import Json
from signherd.model.network import Network
from signherd.model.numbers import from_text
from signherd.model.problem import Problem
from signherd.model.result import Evidence


class Rejected(Exception):
    """The certificate does not prove its claim. The message says where it breaks."""


def require(condition: object, reason: str) -> None:
    if not condition:
        raise Rejected(reason)


def node(network: Network, name: object) -> int:
    if not isinstance(name, str) or name not in network.index:
        raise Rejected(f"the network has no node {name!r}")
    return network.index[name]


def nodes(network: Network, names: object) -> tuple[int, ...]:
    """The positions of a list of distinct names."""
    if not isinstance(names, list):
        raise Rejected("a list of node names was expected")
    found = tuple(node(network, name) for name in names)
    require(len(set(found)) == len(found), "a list names a node twice")
    return found


def whole(value: object, limit: int, what: str) -> int:
    """An integer with 0 <= value < limit."""
    if type(value) is not int or not 0 <= value < limit:
        raise Rejected(f"{what} must be a whole number below {limit}, not {value!r}")
    return value


def problem_of(document: Json) -> Problem:
    """The problem that a result's `network`, `leaders`, `targets` and `tolerance` state."""
    network = Network.from_dict(document["network"])
    if "self_loops" in document:
        damped = document["self_loops"] == "negative" and network.with_self_loops("negative")
        require(damped == network, "the network does not have the self-loops that are stated")
    only = nodes(network, document["targets"]) if "targets" in document else None
    require(only != (), "the list of targets is empty")
    tolerance = from_text(document["tolerance"]) if "tolerance" in document else None
    require(tolerance is None or tolerance >= 0, "the tolerance is negative")
    return Problem(network, nodes(network, document.get("leaders", [])), only, tolerance)


def led_problem_of(document: Json) -> Problem:
    problem = problem_of(document)
    require(problem.leaders, "the result names no leader")
    return problem


def weakest(parts: Iterable[Evidence]) -> Evidence:
    """The evidence for a claim made of these parts."""
    seen = set(parts)
    return next((e for e in (Evidence.SOLVER, Evidence.CHECKED) if e in seen), Evidence.NONE)
