"""GraphML, in and out."""

from __future__ import annotations

import html
import os
import re
from collections import ChainMap
from collections.abc import Iterator, Mapping, Sequence
from decimal import Context, Decimal
from fractions import Fraction
from typing import Any

from signherd.formats.atomic import save
from signherd.formats.graphs.labelled import Edge, Graph
from signherd.formats.markup import Element, are_serial, only_graph
from signherd.formats.objects.convert import edge_attributes
from signherd.formats.options import Options, Reading
from signherd.formats.tables.cells import spelled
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
    graph = Graph("graphml", top.choice("edgedefault", _DEFAULTS), defaults=keys.defaults["edge"])
    about = keys.defaults["graph"] | keys.data(top)
    graph.weighted = about.get("weighted", "").lower() != "false"
    _add_members(graph, top, graph.directed, keys)
    return graph.reading(options, by_label=are_serial(graph.labels))


def _add_members(graph: Graph, level: Element, directed: bool | None, keys: _Keys) -> None:
    """Add what one <graph> holds. A nested graph has its own default direction."""
    for member in level.children:
        if member.namespace not in (level.namespace, ""):
            continue
        if member.tag == "hyperedge":
            raise InputError(f"line {member.line}: a hyperedge has no place in a network")
        if member.tag == "node":
            graph.add_node(member.attributes.get("id"), _label(member, keys), member.line)
        elif member.tag == "edge":
            ends = member.required("source"), member.required("target")
            is_arc = member.choice("directed", _TRUTHS)
            is_arc = directed if is_arc is None else is_arc
            graph.edges.append(Edge(*ends, _edge_data(member, keys), member.line, is_arc))
        else:
            continue
        for inner in member.own("graph"):
            if member.tag == "node":
                graph.groups.append(member.required("id"))
            declared = inner.choice("edgedefault", _DEFAULTS)
            _add_members(graph, inner, directed if declared is None else declared, keys)


def _label(node: Element, keys: _Keys) -> str | None:
    data = ChainMap(keys.data(node), keys.defaults["node"])
    drawn = (label.text for item in node.own("data") for label in item.below("NodeLabel"))
    return next((data[name] for name in _LABELS if name in data), next(drawn, None))


class _Keys:
    def __init__(self, root: Element) -> None:
        self._names: dict[tuple[str, str], str] = {}
        self.defaults: dict[str, dict[str, str]] = {"graph": {}, "node": {}, "edge": {}}
        for key in root.all("key"):
            name = key.attributes.get("attr.name", key.required("id"))
            for tag, defaults in self.defaults.items():
                if key.attributes.get("for", "all") in (tag, "all"):
                    self._names[tag, key.required("id")] = name
                    defaults.update((name, default.text) for default in key.all("default"))

    def data(self, element: Element) -> dict[str, str]:
        data = {}
        for item in element.own("data"):
            key = item.required("key")
            if not item.children:
                data[self._names.get((element.tag, key), key)] = item.text
        return data


def _edge_data(edge: Element, keys: _Keys) -> dict[str, str]:
    data = keys.data(edge)
    # yEd draws the sign, as a label or as an arrowhead.
    for item in edge.own("data"):
        for label in item.below("EdgeLabel"):
            data.setdefault("label", label.text)
        for arrows in item.below("Arrows"):
            data.setdefault("arrowhead", arrows.attributes.get("target", ""))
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
