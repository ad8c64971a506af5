"""Pajek's .net and .paj: numbered vertices, then sections of arcs, edges, lists or a matrix."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import replace

from signherd.formats import weights
from signherd.formats.graphs import layers
from signherd.formats.graphs.labelled import Edge, Graph
from signherd.formats.graphs.pajek_sections import Network, Section, split_networks
from signherd.formats.limits import require_size
from signherd.formats.messages import listed
from signherd.formats.objects import matrices
from signherd.formats.options import Options, Reading
from signherd.formats.tables.cells import SPACE, Numbers
from signherd.model.errors import InputError


def read_pajek(text: str, options: Options) -> Reading:
    graph, numbers = Graph("pajek"), Numbers(options, SPACE)
    parts = _chosen(split_networks(text), graph, options)
    if [(section.name, sign) for section, _, sign in parts] == [("matrix", "")]:
        entries = _matrix(parts[0][0], len(graph.labels), numbers, options)
        numbers.finish()
        names = list(graph.names(by_label=True).values())
        rows = options.rows or "source"
        network = matrices.matrix_network(names, entries, options.directed, rows, graph.notes)
        return Reading(replace(network, warnings=tuple(graph.warnings)), "pajek", rows)
    for section, _, sign in parts:
        for edge in _links(section, len(graph.labels), numbers, options):
            if sign:
                weight = layers.signed(str(edge.data.get("weight", "1")), sign)
                edge = edge._replace(data={**edge.data, "weight": weight})
            graph.edges.append(edge)
    numbers.finish()
    if not any(name != "label" for edge in graph.edges for name in edge.data):
        graph.notes.append("no edge has a weight, so each has Pajek's default of 1")
    if not any("sign" in edge.data for edge in graph.edges):
        graph.defaults["weight"] = "1"
    return graph.reading(options, by_label=True)


def _chosen(
    networks: list[Network], graph: Graph, options: Options
) -> list[tuple[Section, str, str]]:
    """Add the vertices, and give the sections to read, each with its layer's name and sign."""
    names = [network.name or str(k) for k, network in enumerate(networks, 1)]
    related = len(networks) == 1 and bool(networks[0].relations)
    picked = {0: ""} if related else layers.choose(names, options, graph.notes)
    if picked is None:
        raise InputError(layers.advice(names, "network"))
    first, *others = (networks[k] for k in picked)
    _add_vertices(graph, first.sections[0])
    for other in others:
        if _vertices(other) != _vertices(first):
            raise InputError(
                f"{listed([first.name, other.name])} differ in their vertices; use --sheet"
            )
    graph.note_times(time for k in picked for time in networks[k].times)
    parts = [(s, names[k], picked[k]) for k in picked for s in networks[k].sections[1:] if s.rows]
    if not others and first.relations:
        # In a project, --sheet has chosen the network.
        parts = _relations(
            first, parts, graph, options if related else replace(options, sheet=None)
        )
    if len({name for _, name, _ in parts}) == 1 and not parts[0][2]:
        values = [word for section, _, _ in parts for _, words in section.rows for word in words]
        graph.warnings += layers.unsigned_doubt(parts[0][1], values)
    return parts


def _vertices(network: Network) -> list[list[str]]:
    section = network.sections[0]
    return [section.words[:1], *(words[:2] for _, words in section.rows)]


def _relations(
    network: Network, parts: list[tuple[Section, str, str]], graph: Graph, options: Options
) -> list[tuple[Section, str, str]]:
    numbers = list(dict.fromkeys(section.relation for section, _, _ in parts))
    names = [network.relations.get(number) or number or "unnumbered" for number in numbers]
    picked = layers.choose(names, options, graph.notes) if names else {}
    if picked is None:
        graph.warnings.append(f"all are read together, since {layers.advice(names, 'relation')}")
        picked = dict.fromkeys(range(len(names)), "")
    kept = {numbers[k]: (names[k], sign) for k, sign in picked.items()}
    return [
        (section, kept[section.relation][0], kept[section.relation][1] or sign)
        for section, _, sign in parts
        if section.relation in kept
    ]


def _number(word: str, line: int) -> int:
    if not re.fullmatch("[0-9]{1,18}", word):
        raise InputError(f"line {line}: {word[:40]!r} is not a vertex number")
    return int(word)


def _add_vertices(graph: Graph, section: Section) -> None:
    size = _number(section.words[0] if section.words else "", section.line)
    require_size(size)
    if len(section.words) > 1 and section.words[1].isdigit():
        graph.notes.append("a two-mode network: both modes are read as nodes")
    for line, words in section.rows:
        graph.add_node(str(_number(words[0], line)), words[1] if words[1:] else None, line)
    first = 0 if "0" in graph.labels else 1
    given, graph.labels = graph.labels, dict.fromkeys(map(str, range(first, first + size)))
    if beyond := given.keys() - graph.labels.keys():
        raise InputError(f"vertex {min(beyond)} is beyond the {size} of line {section.line}")
    graph.labels.update(given)


def _links(section: Section, size: int, numbers: Numbers, options: Options) -> Iterator[Edge]:
    if section.name == "matrix":
        for i, j, word, line in _cells(section, size):
            ends = (j, i) if options.rows == "target" else (i, j)
            data = {"weight": _plain(numbers, word, line)}
            yield Edge(str(ends[0] + 1), str(ends[1] + 1), data, line, True)
        return
    directed = section.name.startswith("arcs")
    for line, words in section.rows:
        source = str(_number(words[0], line))
        if section.name.endswith("list"):
            yield from (Edge(source, str(_number(w, line)), {}, line, directed) for w in words[1:])
            continue
        if len(words) < 2:
            raise InputError(f"line {line}: an edge needs two vertices")
        data, rest = {}, words[2:]
        if rest and (len(rest) % 2 or weights.is_value(rest[0])):
            data["weight"] = _plain(numbers, rest.pop(0), line)
        # Pajek's own keys are for drawing ("w" is a width). networkx adds an edge's attributes.
        keys = ("label" if key == "l" else key for key in rest[::2])
        pairs = zip(keys, rest[1::2], strict=False)
        data |= {key: value for key, value in pairs if len(key) > 2 and key != "fos"}
        yield Edge(source, str(_number(words[1], line)), data, line, directed)


def _plain(numbers: Numbers, word: str, line: int) -> str:
    try:
        return numbers.plain(word, line)
    except InputError as error:
        raise InputError(f"line {line}: {error}") from None


def _cells(section: Section, size: int) -> list[tuple[int, int, str, int]]:
    # Long rows may be wrapped.
    words = [(line, word) for line, row in section.rows for word in row]
    if len(words) != size * size:
        raise InputError(
            f"line {section.line}: the matrix has {len(words)} entries, not {size} by {size}"
        )
    return [(*divmod(k, size), word, line) for k, (line, word) in enumerate(words) if word != "0"]


def _matrix(
    section: Section, size: int, numbers: Numbers, options: Options
) -> list[matrices.Entry]:
    entries = []
    for i, j, word, line in _cells(section, size):
        said = _plain(numbers, str(weights.translated(word, options.signs)), line)
        if (weight := weights.required(said, line)) != weights.ZERO:
            entries.append((i, j, weight))
    return entries
