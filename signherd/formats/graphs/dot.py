"""Graphviz's DOT. A sign is an attribute, a label, or the shape of the arrowhead."""

from __future__ import annotations

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

from signherd.formats import weights
from signherd.formats.graphs.dot_syntax import Parser
from signherd.formats.graphs.labelled import Data, Edge, Graph
from signherd.formats.limits import MAX_ATTRIBUTES
from signherd.formats.messages import counted
from signherd.formats.options import Options, Reading
from signherd.formats.roles import SIGN_NAMES, WEIGHT_NAMES, find
from signherd.model.errors import InputError

# A bar inhibits in biology, and a circle in ecology's loop analysis.
_HEADS = dict.fromkeys(("tee", "dot", "odot"), "-") | dict.fromkeys(("diamond", "odiamond"), "?")
_HEADS |= dict.fromkeys(("normal", "onormal", "vee", "open", "empty"), "+")
_LABELS = ("label", "xlabel", "headlabel", "taillabel")
_ARROWS = ("dir", "arrowhead", "arrowtail")
_LOOKS = {"style": "solid", "color": "black"}
"""With their defaults. They stand for the sign only where --signs says so."""


def read_dot(text: str, options: Options) -> Reading:
    parsed = Parser(text)
    if options.sign_column == "arrowhead":
        options = replace(options, signs=_HEADS | dict(options.signs))
    graph = Graph("dot", options, parsed.directed)
    for name, label in parsed.labels.items():
        graph.labels[name] = label and " ".join(re.sub(r"\\[nlrN]", " ", label).split())
    drawn = [edge for edge in parsed.edges if "invis" not in edge.data.get("style", "")]
    if len(drawn) < len(parsed.edges):
        graph.notes.append("invisible edges only arrange the drawing, and are left out")
    for name, default in _LOOKS.items():
        if any(name in edge.data for edge in drawn):
            for edge in drawn:
                edge.data.setdefault(name, default)
    graph.edges = [arc for edge in drawn for arc in _arcs(edge, parsed.directed)]
    hidden = [e for e in drawn if e.data.get("arrowtail", "none") != "none" and "dir" not in e.data]
    fault = "whose arrowtail Graphviz does not draw, read as one arc"
    _warn(graph, hidden, "edge", fault, "add dir=both for the arc back")
    if options.sign_column is None and options.weight_column is None:
        _read_drawing(graph, options)
    return graph.reading()


def _warn(graph: Graph, edges: list[Edge], noun: str, fault: str, remedy: str) -> None:
    if edges:
        what = f"{counted(len(edges), noun)} {fault} (first: line {edges[0].line})"
        graph.warnings.append(f"{what}: {remedy}")


def _arcs(edge: Edge, directed: bool) -> Iterator[Edge]:
    """An arc for each arrowhead that is drawn, which holds that head as its "arrowhead"."""
    source, target, attributes, line, _ = edge
    way = attributes.get("dir", "forward" if directed else "none")
    data = {name: value for name, value in attributes.items() if name not in _ARROWS}
    head = attributes.get("arrowhead", "normal") if way in ("forward", "both") else "none"
    tail = attributes.get("arrowtail", "normal") if way in ("back", "both") else "none"
    if head != "none":
        yield Edge(source, target, data | {"arrowhead": head or "normal"}, line, True)
    if tail != "none":
        yield Edge(target, source, data | {"arrowhead": tail or "normal"}, line, True)
    if head == tail == "none":
        yield Edge(source, target, data, line, False)


def _said(text: str, options: Options) -> weights.Weight | None:
    with suppress(InputError):
        return weights.parse(weights.translated(text.strip(), options.signs))
    return None


def _sign(weight: weights.Weight | None) -> str:
    """The sign that a label shows. A positive number may be only a magnitude."""
    if weight is None or (weight.measured and weight.value >= 0):
        return ""
    return "?" if not weight.value else ("+" if weight.value > 0 else "-") + "?" * weight.optional


def _read_drawing(graph: Graph, options: Options) -> None:
    """Turn labels and arrowheads into the attributes "sign" and "weight"."""
    rows = [edge.data for edge in graph.edges]
    heads = _head_signs(graph, [row.pop("arrowhead", "") for row in rows], options)
    _settle_weights(graph, rows, options)
    names = find(dict.fromkeys(name for row in rows for name in row), SIGN_NAMES + WEIGHT_NAMES)
    stated = [
        name
        for name in names[:MAX_ATTRIBUTES]
        if any(_sign(_said(row[name], options)) for row in rows if name in row)
    ]
    against = []
    for edge, row, head in zip(graph.edges, rows, heads, strict=True):
        shown = {n: _sign(_said(row[n], options)) for n in (*stated, *_LABELS) if n in row}
        sign = next(filter(None, shown.values()), "")
        # A plain arrowhead contradicts nothing, and a plain number among signed ones is positive.
        if {"+", "-"} <= {*shown.values(), "-" * (head == "-"), sign or "+" * bool(stated)}:
            against.append(edge)
        for name in filter(shown.get, _LABELS):
            del row[name]
        if (sign or head) and not stated:
            row["sign"] = sign or head
    fault = "whose arrowhead, label and attributes disagree on the sign"
    _warn(graph, against, "edge", fault, "choose with --sign-column, and --signs for its words")
    if stated or any("sign" in row for row in rows):
        _read_styles(graph, options, warn=any(heads))


def _head_signs(graph: Graph, shapes: list[str], options: Options) -> list[str]:
    """The sign of each arrowhead, or its shape if that has no known meaning."""
    meanings, used = _HEADS | dict(options.signs), set(shapes) - {""}
    if "tee" in used and (circles := sorted((used & {"dot", "odot"}) - options.signs.keys())):
        meanings |= dict.fromkeys(circles, "?")
        graph.warnings.append(
            f"beside bars that inhibit, the arrowhead {circles[0]!r} is read as of unknown sign: "
            f"use --signs {circles[0]}=+, {circles[0]}=- or {circles[0]}=?"
        )
    said = {meanings.get(shape, "") for shape in used}
    # Where every head is the same plain shape, it shows only a direction.
    if said in ({"+"}, {""}) and used.isdisjoint(options.signs):
        return [""] * len(shapes)
    return [meanings.get(shape, shape) for shape in shapes]


def _read_styles(graph: Graph, options: Options, warn: bool) -> None:
    """Once the signs are known, a colour says nothing, but a broken line may mean doubt."""
    broken = []
    for edge in graph.edges:
        edge.data.pop("color", None)
        style = re.search("dashed|dotted", edge.data.pop("style", ""))
        if style and options.signs.get(style[0]) == "?":
            edge.data["optional"] = "yes"
        elif style and warn:
            broken.append(edge)
    remedy = "use --signs dashed=?,dotted=? if they may be absent"
    _warn(graph, broken, "dashed or dotted edge", "read as certain", remedy)


def _settle_weights(graph: Graph, rows: list[Data], options: Options) -> None:
    """Graphviz's own weight only pulls an edge straight, while networkx writes real ones there."""
    given = [_said(row.get("weight", ""), options) for row in rows]
    is_real = all(w and w.value for w in given) or any(map(_sign, given))
    if any(given) and not is_real:
        graph.notes.append("only some edges have a weight, so it is taken as a hint for the layout")
    labels = [_said(row.get("label", ""), options) for row in rows]
    is_labelled = all(w and w.measured for w in labels)
    # A signed label outranks a weight that is only its size.
    if is_labelled and (not is_real or (any(map(_sign, labels)) and not any(map(_sign, given)))):
        for row in rows:
            row["weight"] = row.pop("label")
    elif not is_real:
        for row in rows:
            row.pop("weight", None)
