"""The families of networks that a search ranges over. None has self-loops."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

from signherd.explore.graphs import can_list, signed_graphs
from signherd.explore.trees import signed_trees
from signherd.model.errors import InputError
from signherd.model.network import Link, Network
from signherd.model.numbers import whole_number
from signherd.model.problem import Problem
from signherd.model.result import Json
from signherd.runtime import Budget

FAMILIES = ("trees", "graphs", "digraphs")
"""Signed trees, connected undirected graphs, and digraphs reachable from their leaders."""
_ALIASES = {"undirected": "graphs", "directed": "digraphs"}
MOST_NODES = 1000


class Member(NamedTuple):
    """One network of a family. Its nodes are 0 to size - 1, and the leaders come first."""

    size: int
    links: tuple[Link, ...]
    rank: int = 0
    """Its position among the members of its size, when it comes from the full list."""


@dataclass(frozen=True)
class Family:
    name: str
    leaders: int = 1

    @classmethod
    def of(cls, name: object, leaders: object) -> Family:
        """Check a user's arguments."""
        known = _ALIASES.get(str(name), str(name))
        if known not in FAMILIES:
            raise InputError(f"unknown family {name!r}; the families are {', '.join(FAMILIES)}")
        return cls(known, whole_number(leaders, 1, "the number of leaders"))

    @property
    def directed(self) -> bool:
        return self.name == "digraphs"

    def sizes(self, max_nodes: object) -> range:
        """From one follower up."""
        most = whole_number(max_nodes, self.leaders + 1, "the largest number of nodes")
        if most > MOST_NODES:
            raise InputError(f"the largest number of nodes is limited to {MOST_NODES}, not {most}")
        return range(self.leaders + 1, most + 1)

    def settings(self, sizes: range) -> Json:
        """The keys of a result, or of a census file, that say what was searched."""
        return {"family": self.name, "max_nodes": sizes[-1], "leader_count": self.leaders}

    def require_listable(self, size: int) -> None:
        fits = size <= 64 if self.name == "trees" else can_list(size, self.leaders, self.directed)
        if not fits:
            raise InputError(f"{self.name} of {size} nodes are too many to list")

    def members(self, size: int) -> Iterator[Member]:
        """Each network of this size once. Census files rely on the order."""
        self.require_listable(size)
        if self.name == "trees":
            listed = signed_trees(size, self.leaders)
        else:
            listed = signed_graphs(size, self.leaders, self.directed)
        return (Member(size, links, rank) for rank, links in enumerate(listed))

    def listed(self, sizes: Iterable[int], budget: Budget) -> Iterator[Member]:
        """Each network of these sizes, until the deadline."""
        for size in sizes:
            for member in self.members(size):
                budget.require_time()
                yield member

    def problem(self, member: Member) -> Problem:
        names = tuple(map(str, range(member.size)))
        network = Network(names, member.links, self.directed, weighted=False)
        return Problem(network, tuple(range(self.leaders)))

    def describe(self, member: Member) -> Json:
        """The `network` and `leaders` of a member, as results spell them."""
        problem = self.problem(member)
        return {"network": problem.network.to_dict(), **problem.details()}


def problems(family: str, size: int, leaders: int = 1) -> Iterator[Problem]:
    """Each network of a family with this many nodes, once up to isomorphism."""
    chosen = Family.of(family, leaders)
    return map(chosen.problem, chosen.members(size))
