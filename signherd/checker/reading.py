"""Reading the parts of a saved result, which nothing vouches for."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any, TypeVar

from signherd.model.codec import Part, from_json
from signherd.model.network import Network
from signherd.model.numbers import Exact, from_text
from signherd.model.result import Evidence
from signherd.model.system import System

T = TypeVar("T")


class Rejected(Exception):
    """The certificate does not prove its claim. The message says where it breaks."""


def require(condition: T | None, reason: str) -> T:
    """The condition, which is then known not to be None."""
    if not condition:
        raise Rejected(reason)
    return condition


def typed(data: object, shape: Any) -> Any:
    """A part as it is, or JSON data read as one."""
    try:
        return data if isinstance(data, Part) else from_json(data, shape)
    except ValueError as error:
        raise Rejected(f"the result is malformed: {error}") from None


def node(network: Network | System, name: str) -> int:
    if name not in network.index:
        raise Rejected(f"the network has no node {name!r}")
    return network.index[name]


def nodes(network: Network, names: Iterable[str]) -> tuple[int, ...]:
    """The positions of a list of distinct names."""
    found = tuple(node(network, name) for name in names)
    require(len(set(found)) == len(found), "a list names a node twice")
    return found


def read_vector(network: Network | System, entries: dict[str, str]) -> dict[int, Exact]:
    return {node(network, name): from_text(text) for name, text in entries.items()}


def edge_between(network: Network, ends: tuple[str, str]) -> int:
    """The edge with these ends, in the order in which the network lists them."""
    pair = tuple(node(network, name) for name in ends)
    for k, link in enumerate(network.links):
        if link[:2] == pair:
            return k
    raise Rejected(f"the network has no edge {list(ends)!r}")


def whole(value: object, limit: int, what: str) -> int:
    """An integer with 0 <= value < limit."""
    if type(value) is not int or not 0 <= value < limit:
        raise Rejected(f"{what} must be a whole number below {limit}, not {value!r}")
    return value


def weakest(parts: Iterable[Evidence]) -> Evidence:
    """The evidence for a claim made of these parts."""
    seen = set(parts)
    return next((e for e in (Evidence.SOLVER, Evidence.CHECKED) if e in seen), Evidence.NONE)
