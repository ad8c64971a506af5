"""What GraphML, GEXF, GML, DOT and Pajek share: nodes with labels, and edges with attributes.

networkx reads these too, but it rounds weights to floats, merges or refuses parallel edges,
refuses mixed directions and gives no line numbers. So each reader parses its own text.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from signherd.formats.assembly import Assembly
from signherd.formats.attributes import Attributed, add_attributed
from signherd.formats.graphs.growth import bounded
from signherd.formats.messages import counted, dropping, listed
from signherd.formats.options import Options, Reading
from signherd.model.errors import InputError


class Edge(NamedTuple):
    source: str
    target: str
    data: Mapping[str, object]
    line: int
    directed: bool | None


@dataclass
class Graph:
    format: str
    directed: bool | None = None
    """What the file declares for the edges that do not say."""
    labels: dict[str, str | None] = field(default_factory=dict)
    """Each node's label by its id."""
    edges: list[Edge] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    weighted: bool = True
    defaults: dict[str, str] = field(default_factory=dict)
    """The attributes of each edge that does not state them."""
    groups: list[str] = field(default_factory=list)
    """The ids of the nodes that hold other nodes."""

    def add_node(self, key: str | None, label: str | None, line: int) -> None:
        if key is None:
            raise InputError(f"line {line}: a node has no id")
        if key in self.labels:
            raise InputError(f"line {line}: two nodes have the id {key!r}")
        self.labels[key] = label

    def note_times(self, spans: Iterable[tuple[str, int]]) -> None:
        """Take the times at which each edge or node exists, with its line."""
        timed = {span: line for span, line in reversed(list(spans)) if span}
        if len(timed) > 1:
            self.warnings.append(
                f"the network changes over time (first: line {min(timed.values())}), and its time "
                "intervals were merged: save one moment to a file"
            )
        elif timed:
            self.notes.append("one time interval is stated, so the network is read as it is then")

    def reading(self, options: Options, by_label: bool) -> Reading:
        assembly = Assembly(options)
        names = self.names(by_label)
        for name in names.values():
            assembly.node(name)
        said = [self.directed if edge.directed is None else edge.directed for edge in self.edges]
        mixed = {True, False} <= set(said)
        directed = options.direction(mixed or (said[0] if said else self.directed), self.notes)
        if mixed and directed:
            self.notes.append("edges and arcs are mixed, so each edge is two independent arcs")
        edges: list[Attributed] = []
        cells = bounded([edge.data for edge in self.edges], self.defaults, options)
        for (source, target, _, line, _), data, is_arc in zip(self.edges, cells, said, strict=True):
            for end in (source, target):
                if end not in names:
                    raise InputError(f"line {line}: an edge ends at {end!r}, which is no node")
            edges.append((names[source], names[target], data, line))
            if mixed and directed and not is_arc and source != target:
                edges.append((names[target], names[source], data, line))
        self._report_groups(names, options)
        assembly.notes += self.notes
        assembly.warnings += self.warnings
        roles = add_attributed(assembly, edges, options.weight_column, "--weight-column", "line")
        return Reading(assembly.network(directed, self.weighted), self.format, columns=roles.used())

    def _report_groups(self, names: Mapping[str, str], options: Options) -> None:
        if not self.groups:
            return
        linked = {end for edge in self.edges for end in edge[:2]}
        frames = [names[k] for k in self.groups if k not in linked and names[k] not in options.drop]
        if frames and options.names != "exact":
            self.warnings.append(
                f"{counted(len(frames), 'group')} with no edge of its own, read as a node "
                f"({listed(frames)}): use {dropping(frames)} for a frame, or --names exact"
            )
        else:
            self.notes.append("a group is read as a node like its members")

    def names(self, by_label: bool) -> dict[str, str]:
        ids = {key: key for key in self.labels}
        names = {key: label or key for key, label in self.labels.items()}
        if not by_label or names == ids:
            return ids
        if len(set(names.values())) < len(names):
            self.notes.append("some nodes share a label, so all are named by their ids")
            return ids
        if set(names.values()) & set(ids):
            self.notes.append("the nodes are named by their labels, not by their ids")
        return names
