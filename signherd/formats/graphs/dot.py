"""Graphviz's DOT. A sign is an attribute, a label, or the shape of the arrowhead."""

from __future__ import annotations

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

from signherd.formats import weights
from signherd.formats.assembly import Tally, listed
from signherd.formats.graphs.dot_syntax import Attributes, Link, Parser
from signherd.formats.graphs.labelled import Edge, Graph
from signherd.formats.markup import are_serial
from signherd.formats.options import Options, Reading
from signherd.formats.roles import SIGN_NAMES, WEIGHT_NAMES, find
from signherd.model.errors import InputError

# A bar inhibits in biology, and a circle in ecology's loop analysis.
_HEADS = dict.fromkeys(("tee", "dot", "odot"), "-") | dict.fromkeys(("diamond", "odiamond"), "?")
_HEADS |= dict.fromkeys(("normal", "onormal", "vee", "open", "empty"), "+")
_LABELS = ("label", "xlabel", "headlabel", "taillabel")
_ARROWS = ("dir", "arrowhead", "arrowtail")
_COLOURS = ("color", "fillcolor")


def read_dot(text: str, options: Options) -> Reading:
    parsed = Parser(text)
    graph = Graph("dot", parsed.directed)
    for name, label in parsed.labels.items():
        graph.add_node(name, label and " ".join(re.sub(r"\\[nlrN]", " ", label).split()), 0)
    links = [link for link in parsed.links if "invis" not in link.attributes.get("style", "")]
    if len(links) < len(parsed.links):
        graph.notes.append("invisible edges only arrange the drawing, and are left out")
    graph.edges = [edge for link in links for edge in _edges(link, parsed.directed)]
    if options.sign_column is None and options.weight_column is None:
        _read_drawing(graph, options)
        _warn_of_tails(graph, links)
    elif options.sign_column == "arrowhead":
        options = replace(options, signs=_HEADS | dict(options.signs))
    return graph.reading(options, by_label=are_serial(graph.labels))


def _edges(link: Link, directed: bool) -> Iterator[Edge]:
    """An arc for each arrowhead that is drawn, which holds that head as its "arrowhead"."""
    source, target, attributes, line = link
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


def _warn_of_tails(graph: Graph, links: list[Link]) -> None:
    hidden = Tally()
    for link in links:
        if link.attributes.get("arrowtail", "none") != "none" and "dir" not in link.attributes:
            hidden.add(f"line {link.line}")
    if hidden.count:
        fault = "whose arrowtail Graphviz does not draw, read as one arc"
        graph.warnings.append(f"{hidden.of('edge', fault)}: add dir=both for the arc back")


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
    rows: list[Attributes] = [{k: str(v) for k, v in edge.data.items()} for edge in graph.edges]
    shapes = [row.pop("arrowhead", "") for row in rows]
    heads = [options.signs.get(shape) or _HEADS.get(shape, "") for shape in shapes]
    _settle_weights(graph, rows, options)
    # Where every head is a plain arrow, it shows only a direction.
    by_head = any(
        h[:1] in ("-", "?") or s in options.signs for h, s in zip(heads, shapes, strict=True)
    )
    names = list(dict.fromkeys(name for row in rows for name in row))
    stated = [
        name
        for name in find(names, SIGN_NAMES + WEIGHT_NAMES)[:10]
        if any(_sign(_said(row.get(name, ""), options)) for row in rows)
    ]
    against, dashed = Tally(), Tally()
    for edge, row, head in zip(graph.edges, rows, heads, strict=True):
        shown = {
            name: _sign(_said(row[name], options)) for name in (*stated, *_LABELS) if name in row
        }
        sign = next(filter(None, shown.values()), "")
        if (head == "-" and (sign or "+" * bool(stated)).startswith("+")) or (
            {"+", "-"} <= set(shown.values())
        ):
            against.add(f"line {edge.line}")
        style = row.pop("style", "")
        sign = sign or (head if by_head else "")
        if by_head and re.search("dashed|dotted", style) and style not in options.signs:
            dashed.add(f"line {edge.line}")
        for name in _LABELS:
            if shown.get(name):
                del row[name]
        if options.signs.get(style) == "?":
            row["optional"] = "yes"
        elif style in options.signs:
            row["style"] = style
        if sign and not stated:
            row["sign"] = sign
    if by_head or any("sign" in row for row in rows):
        rows = [{k: v for k, v in row.items() if k not in _COLOURS} for row in rows]
    if against.count:
        what = against.of("edge", "whose arrowhead, label and attributes disagree on the sign")
        graph.warnings.append(f"{what}: choose with --sign-column, and --signs for its words")
    if dashed.count:
        what = dashed.of("dashed or dotted edge", "read as certain")
        graph.warnings.append(f"{what}: use --signs dashed=?,dotted=? if they may be absent")
    if unknown := [s for s, h in zip(shapes, heads, strict=True) if s and not h and by_head]:
        graph.notes.append(f"these arrowheads have no sign without --signs: {listed(set(unknown))}")
    graph.edges = [edge._replace(data=row) for edge, row in zip(graph.edges, rows, strict=True)]


def _settle_weights(graph: Graph, rows: list[Attributes], options: Options) -> None:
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
