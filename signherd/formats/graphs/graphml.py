"""GraphML, in and out."""

from __future__ import annotations

import html
import os
import re
from collections.abc import Iterator, Mapping, Sequence
from decimal import Context, Decimal
from fractions import Fraction
from typing import Any

from signherd.formats.graphs.labelled import Edge, Graph
from signherd.formats.markup import Element, are_serial, only_graph
from signherd.formats.objects.convert import edge_attributes
from signherd.formats.options import Options, Reading
from signherd.formats.tables.cells import spelled
from signherd.formats.writer import save
from signherd.model.errors import InputError
from signherd.model.network import Network
from signherd.model.numbers import Exact, exact

_EXACT = "exact_weight"
"""Holds a weight such as 1/3, next to the double that other tools need."""
_DEFAULTS = {"directed": True, "undirected": False}
_TRUTHS = {"true": True, "1": True, "false": False, "0": False}
_LABELS = ("name", "label", "Label", "shared name")
_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")

Columns = Mapping[str, Sequence[Any]]


def read_graphml(text: str, options: Options) -> Reading:
    root, top = only_graph(text, "graphml")
    keys = _Keys(root)
    if hyperedge := next(top.below("hyperedge"), None):
        raise InputError(f"line {hyperedge.line}: a hyperedge has no place in a network")
    graph = Graph("graphml", top.choice("edgedefault", _DEFAULTS))
    graph.weighted = keys.data(top).get("weighted", "").lower() != "false"
    for node in top.below("node"):
        data = keys.data(node)
        drawn = (label.text for d in node.all("data") for label in d.below("NodeLabel"))
        label = next((data[name] for name in _LABELS if name in data), next(drawn, None))
        graph.add_node(node.attributes.get("id"), label, node.line)
        if node.all("graph"):
            graph.notes.append(f"the group on line {node.line} is read as a node like its members")
    for edge in top.below("edge"):
        ends = edge.required("source"), edge.required("target")
        directed = edge.choice("directed", _TRUTHS)
        graph.edges.append(Edge(*ends, _edge_data(edge, keys), edge.line, directed))
    return graph.reading(options, by_label=are_serial(graph.labels))


class _Keys:
    def __init__(self, root: Element) -> None:
        self._names: dict[tuple[str, str], str] = {}
        self._defaults: dict[str, dict[str, str]] = {"graph": {}, "node": {}, "edge": {}}
        for key in root.all("key"):
            name = key.attributes.get("attr.name", key.required("id"))
            for tag, defaults in self._defaults.items():
                if key.attributes.get("for", "all") in (tag, "all"):
                    self._names[tag, key.required("id")] = name
                    defaults.update((name, default.text) for default in key.all("default"))

    def data(self, element: Element) -> dict[str, str]:
        data = dict(self._defaults[element.tag])
        for item in element.all("data"):
            key = item.required("key")
            if not item.children:
                data[self._names.get((element.tag, key), key)] = item.text
        return data


def _edge_data(edge: Element, keys: _Keys) -> dict[str, str]:
    data = keys.data(edge)
    if drawn := next(edge.below("EdgeLabel"), None):
        data.setdefault("label", drawn.text)
    if precise := data.pop(_EXACT, None):
        try:
            # A weight that was edited in another tool outranks its stale exact form.
            if "weight" not in data or float(data["weight"]) == float(_double(exact(precise))):
                data["weight"] = precise
        except ValueError as error:
            raise InputError(f"line {edge.line}: {error}") from None
    return data


def _double(value: Exact) -> str:
    text = spelled(value)
    if "/" not in text:
        return text
    return str(Context(prec=17).divide(Decimal(value.numerator), Decimal(value.denominator)))


def write_graphml(
    network: Network,
    path: str | os.PathLike[str],
    node_data: Columns | None = None,
    edge_data: Columns | None = None,
    graph_data: Mapping[str, Any] | None = None,
) -> None:
    """Save with further attributes: a value for each node or link, or None to leave it out."""
    save(graphml_text(network, node_data, edge_data, graph_data), path)


def graphml_text(
    network: Network,
    node_data: Columns | None = None,
    edge_data: Columns | None = None,
    graph_data: Mapping[str, Any] | None = None,
) -> str:
    about = {"weighted": None if network.weighted else False, **(graph_data or {})}
    given: dict[str, Columns] = {
        "graph": {name: [value] for name, value in about.items()},
        # Cytoscape shows "name", and Gephi "label".
        "node": {"name": network.nodes, "label": network.nodes, **(node_data or {})},
        "edge": {**(edge_data or {}), **_edge_columns(network)},
    }
    keys = {
        tag: [(name, values) for name, values in columns.items() if set(values) - {None}]
        for tag, columns in given.items()
    }
    return "".join(line + "\n" for line in _lines(network, keys))


def _edge_columns(network: Network) -> Columns:
    rows = edge_attributes(network)
    given = [w for _, _, w in network.links]
    columns: dict[str, list[Any]] = {"weight": [Fraction(w) for w in given]}
    columns[_EXACT] = [spelled(w) if spelled(w) != _double(w) else None for w in given]
    columns |= {name: [row.get(name) for row in rows] for name in ("sign", "optional")}
    for name in ("min", "max"):
        ends = (row.get(name) for row in rows)
        columns[name] = [e if e is None or isinstance(e, str) else spelled(e) for e in ends]
    return columns


def _lines(network: Network, keys: dict[str, list[tuple[str, Sequence[Any]]]]) -> Iterator[str]:
    def data(tag: str, row: int) -> str:
        cells = ((k, values[row]) for k, (_, values) in enumerate(keys[tag]))
        return "".join(f'<data key="{tag}{k}">{_text(v)}</data>' for k, v in cells if v is not None)

    yield '<?xml version="1.0" encoding="UTF-8"?>'
    yield '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">'
    for tag, columns in keys.items():
        for k, (name, values) in enumerate(columns):
            about = f'attr.name="{_text(name)}" attr.type="{_type(values)}"'
            yield f'  <key id="{tag}{k}" for="{tag}" {about}/>'
    yield f'  <graph edgedefault="{"" if network.directed else "un"}directed">{data("graph", 0)}'
    names = [_text(name) for name in network.nodes]
    for v, name in enumerate(names):
        yield f'    <node id="{name}">{data("node", v)}</node>'
    for k, (u, v, _) in enumerate(network.links):
        yield f'    <edge source="{names[u]}" target="{names[v]}">{data("edge", k)}</edge>'
    yield "  </graph>"
    yield "</graphml>"


def _type(values: Sequence[Any]) -> str:
    given = [value for value in values if value is not None]
    if all(isinstance(value, bool) for value in given):
        return "boolean"
    if all(isinstance(value, int) and abs(value) < 2**31 for value in given):
        return "int"
    return "double" if all(isinstance(v, int | float | Fraction) for v in given) else "string"


def _text(value: object) -> str:
    if isinstance(value, bool):
        return str(value).lower()
    text = _double(value) if isinstance(value, int | Fraction) else str(value)
    if _NOT_XML.search(text):
        raise InputError(f"XML cannot hold the control character in {text[:40]!r}; use .csv")
    return re.sub("[\t\r\n]", lambda blank: f"&#{ord(blank[0])};", html.escape(text))
