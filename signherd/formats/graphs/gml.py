"""GML, as networkx, igraph, yEd and Cytoscape write it."""

from __future__ import annotations

import html
import re
from collections.abc import Iterator
from typing import NamedTuple

from signherd.formats.graphs.labelled import Edge, Graph
from signherd.formats.limits import MAX_DEPTH
from signherd.formats.options import Options, Reading
from signherd.model.errors import InputError

_TOKEN = re.compile(r'"[^"]*"|#[^\n]*|[\[\]]|[^\s\[\]"]+|["\n]')
_ENTITY = re.compile(r"&(?:#[0-9]{1,7}|#x[0-9a-fA-F]{1,6}|\w{1,30});")
_BOOKKEEPING = ("source", "target", "id", "key", "directed")


class _Block(NamedTuple):
    line: int
    values: dict[str, str]
    blocks: list[tuple[str, _Block]]
    repeated: set[str]

    def all(self, key: str) -> list[_Block]:
        return [block for name, block in self.blocks if name.lower() == key]

    def direction(self) -> bool | None:
        value = self.values.get("directed")
        if value not in (None, "0", "1"):
            raise InputError(f"line {self.line}: 'directed' must be 0 or 1")
        return None if value is None else value == "1"


def read_gml(text: str, options: Options) -> Reading:
    graphs = _parse(text).all("graph")
    if len(graphs) != 1:
        raise InputError(f"the file holds {len(graphs)} GML graphs, and one is needed")
    top = graphs[0]
    # The format's own default is undirected.
    graph = Graph("gml", bool(top.direction()), weighted=top.values.get("weighted") != "0")
    for node in top.all("node"):
        label = node.values.get("label") or node.values.get("name")
        graph.add_node(node.values.get("id"), label, node.line)
        if node.values.get("isGroup") == "1":
            graph.groups.append(node.values["id"])
    for edge in top.all("edge"):
        if "source" not in edge.values or "target" not in edge.values:
            raise InputError(f"line {edge.line}: an edge needs a source and a target")
        if twice := edge.repeated & {"source", "target", "weight", "sign", "value"}:
            raise InputError(f"line {edge.line}: an edge has more than one {min(twice)}")
        data = {name: value for name, value in edge.values.items() if name not in _BOOKKEEPING}
        for drawn in (b.values for b in edge.all("graphics") if "targetArrow" in b.values):
            data.setdefault("arrowhead", drawn["targetArrow"])
        ends = edge.values["source"], edge.values["target"]
        graph.edges.append(Edge(*ends, data, edge.line, edge.direction()))
    return graph.reading(options, by_label=True)


def _tokens(text: str) -> Iterator[tuple[str, int]]:
    line = 1
    for match in _TOKEN.finditer(text if "\n" in text else text.replace("\r", "\n")):
        token = match[0]
        if token == '"':
            raise InputError(f"line {line}: a quote is never closed")
        if token[0] not in "#\n":
            yield token, line
        line += token.count("\n")


def _parse(text: str) -> _Block:
    stack = [_Block(1, {}, [], set())]
    tokens = _tokens(text)
    for key, line in tokens:
        if key == "]" and len(stack) > 1:
            stack.pop()
            continue
        value, _ = next(tokens, ("]", line))
        if value == "]" or not (key[0].isalpha() or key[0] == "_"):
            raise InputError(f"line {line}: expected a GML key and its value at {key[:40]!r}")
        block = stack[-1]
        if value == "[":
            if len(stack) > MAX_DEPTH:
                raise InputError(f"line {line}: lists are nested more than {MAX_DEPTH} deep")
            stack.append(_Block(line, {}, [], set()))
            block.blocks.append((key, stack[-1]))
        else:
            if key in block.values:
                block.repeated.add(key)
            block.values[key] = _ENTITY.sub(
                lambda entity: html.unescape(entity[0]), value.strip('"')
            )
    if len(stack) > 1:
        raise InputError(f"the file ends inside the list that opens on line {stack[-1].line}")
    return stack[0]
