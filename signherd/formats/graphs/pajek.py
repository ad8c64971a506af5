"""Pajek's .net: numbered vertices, then sections of arcs, edges, lists or a matrix."""

from __future__ import annotations

import re
from dataclasses import dataclass, field

from signherd.formats import weights
from signherd.formats.assembly import require_size
from signherd.formats.graphs.labelled import Edge, Graph
from signherd.formats.objects import matrices
from signherd.formats.options import Options, Reading
from signherd.formats.tables.cells import SPACE, Numbers
from signherd.formats.tables.table import Row, lines
from signherd.model.errors import InputError

_WORD = re.compile(r'"([^"\r\n]*)"|(\S+)')
_LINKS = ("arcs", "edges", "arcslist", "edgeslist", "matrix")
_NODE_DATA = ("partition", "vector", "permutation", "cluster", "hierarchy")


@dataclass
class _Section:
    name: str
    words: list[str]
    line: int
    rows: list[Row] = field(default_factory=list)


def read_pajek(text: str, options: Options) -> Reading:
    vertices, *sections = _sections(text)
    graph = Graph("pajek")
    _add_vertices(graph, vertices)
    numbers = Numbers(options.decimal, SPACE)
    filled = [section for section in sections if section.rows]
    if len({s.words[0] for s in filled if s.words and s.words[0].startswith(":")}) > 1:
        graph.notes.append("the file holds several relations, which are read together")
    if [section.name for section in filled] == ["matrix"]:
        entries = _matrix(filled[0], len(graph.labels), numbers)
        numbers.finish()
        names = list(graph.names(by_label=True).values())
        rows = options.rows or "source"
        network = matrices.matrix_network(names, entries, options.directed, rows, graph.notes)
        return Reading(network, "pajek", rows)
    for section in filled:
        if section.name == "matrix":
            raise InputError(f"line {section.line}: a matrix among other sections; keep only one")
        _add_links(graph, section, numbers)
    numbers.finish()
    if not any(name != "label" for edge in graph.edges for name in edge.data):
        graph.notes.append("no edge has a weight, so each has Pajek's default of 1")
    if not any("sign" in edge.data for edge in graph.edges):
        graph.edges = [edge._replace(data={"weight": "1", **edge.data}) for edge in graph.edges]
    return graph.reading(options, by_label=True)


def _sections(text: str) -> list[_Section]:
    """The vertices, and then each section of links."""
    sections: list[_Section] = []
    skipping = False
    for number, line in enumerate(lines(text), 1):
        words = [quoted or bare for quoted, bare in _WORD.findall(line)]
        if not words or line.lstrip()[0] in "%#":
            continue
        if not line.lstrip().startswith("*"):
            if not sections:
                raise InputError(f"line {number}: expected *Vertices")
            if not skipping:
                sections[-1].rows.append((number, words))
            continue
        name = words[0][1:].lower()
        # A project file goes on with data about the nodes, each under a *Vertices of its own.
        skipping = name in _NODE_DATA or (skipping and name == "vertices")
        if name in ("network", "vertices") and sections and not skipping:
            raise InputError(f"line {number}: a second network; save one network to a file")
        if name in (_LINKS if sections else ("vertices",)):
            sections.append(_Section(name, words[1:], number))
        elif not skipping and name != "network":
            raise InputError(f"line {number}: unexpected section {words[0][:40]!r}")
    if not sections:
        raise InputError("there is no *Vertices line, so this is not a Pajek file")
    return sections


def _number(word: str, line: int) -> int:
    if not re.fullmatch("[0-9]{1,18}", word):
        raise InputError(f"line {line}: {word[:40]!r} is not a vertex number")
    return int(word)


def _add_vertices(graph: Graph, section: _Section) -> None:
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


def _add_links(graph: Graph, section: _Section, numbers: Numbers) -> None:
    directed = section.name.startswith("arcs")
    for line, words in section.rows:
        source = str(_number(words[0], line))
        if section.name.endswith("list"):
            targets = [str(_number(word, line)) for word in words[1:]]
            graph.edges += [Edge(source, target, {}, line, directed) for target in targets]
            continue
        if len(words) < 2:
            raise InputError(f"line {line}: an edge needs two vertices")
        data, rest = {}, words[2:]
        if rest and (len(rest) % 2 or weights.is_value(rest[0])):
            data["weight"] = _plain(numbers, rest.pop(0), line)
        # Pajek's own keys are for drawing ("w" is a width). networkx adds an edge's attributes.
        pairs = zip(rest[::2], rest[1::2], strict=False)
        data |= {key: value for key, value in pairs if len(key) > 2 and key != "fos"}
        graph.edges.append(Edge(source, str(_number(words[1], line)), data, line, directed))


def _plain(numbers: Numbers, word: str, line: int) -> str:
    try:
        return numbers.plain(word, line)
    except InputError as error:
        raise InputError(f"line {line}: {error}") from None


def _matrix(section: _Section, size: int, numbers: Numbers) -> list[matrices.Entry]:
    # Long rows may be wrapped.
    words = [(line, word) for line, row in section.rows for word in row]
    if len(words) != size * size:
        raise InputError(
            f"line {section.line}: the matrix has {len(words)} entries, not {size} by {size}"
        )
    entries = []
    for k, (line, word) in enumerate(words):
        if (
            word != "0"
            and (weight := weights.required(_plain(numbers, word, line), line)) != weights.ZERO
        ):
            entries.append((k // size, k % size, weight))
    return entries
