"""The layout of a Pajek file: its networks, and their sections, relations and times."""

from __future__ import annotations

import re
from dataclasses import dataclass, field

from signherd.formats.tables.table import Row, lines
from signherd.model.errors import InputError

_WORD = re.compile(r'"([^"\r\n]*)"|(\S+)')
_TIMES = re.compile(r'"[^"\r\n]*"|(?<=\s)(\[[-0-9*,\s]++\])')
_LINKS = ("arcs", "edges", "arcslist", "edgeslist", "matrix")
_NODE_DATA = ("partition", "vector", "permutation", "cluster", "hierarchy")


@dataclass
class Section:
    name: str
    words: list[str]
    line: int
    rows: list[Row] = field(default_factory=list)
    relation: str = ""


@dataclass
class Network:
    name: str
    sections: list[Section] = field(default_factory=list)
    """The vertices, and then each section of links."""
    relations: dict[str, str] = field(default_factory=dict)
    """The name of each relation, by its number."""
    times: list[tuple[str, int]] = field(default_factory=list)


def split_networks(text: str) -> list[Network]:
    networks: list[Network] = []
    skipping = False
    for number, line in enumerate(lines(text), 1):
        line, span = _without_times(line) if "[" in line else (line, "")
        words = [quoted or bare for quoted, bare in _WORD.findall(line)]
        if not words or line.lstrip()[0] in "%#":
            continue
        if line.lstrip().startswith("*"):
            name = words[0][1:].lower()
            # A project file goes on with data about the nodes, each under a *Vertices of its own.
            skipping = name in _NODE_DATA or (skipping and name == "vertices")
            if not skipping:
                _open(networks, Section(name, words[1:], number))
        elif not skipping:
            if not networks or not networks[-1].sections:
                raise InputError(f"line {number}: expected *Vertices")
            _add_row(networks[-1], number, words)
            if span:
                networks[-1].times.append((span, number))
    if not networks or not all(network.sections for network in networks):
        raise InputError("a Pajek network needs a *Vertices line")
    return networks


def _without_times(line: str) -> tuple[str, str]:
    """A line, and apart from it the time intervals such as [1-3, 7]."""
    span = next((match for match in _TIMES.finditer(line) if match[1]), None)
    if span is None:
        return line, ""
    return line[: span.start()] + line[span.end() :], "".join(span[1].split())


def _open(networks: list[Network], section: Section) -> None:
    if section.name == "network":
        networks.append(Network(" ".join(section.words)))
        return
    if section.name == "vertices" and (not networks or networks[-1].sections):
        networks.append(Network(""))
    elif not networks or section.name not in (_LINKS if networks[-1].sections else ("vertices",)):
        raise InputError(f"line {section.line}: unexpected section {'*' + section.name[:40]!r}")
    if heading := re.fullmatch(r":\s*([0-9]+)\s*(.*)", " ".join(section.words)):
        section.relation, relations = heading[1], networks[-1].relations
        relations[heading[1]] = heading[2] or relations.get(heading[1], "")
    networks[-1].sections.append(section)


def _add_row(network: Network, line: int, words: list[str]) -> None:
    section = network.sections[-1]
    # A link may name its own relation, as in "2: 1 3".
    if section.name in _LINKS and words[1:] and re.fullmatch("[0-9]+:", words[0]):
        relation, words = words[0][:-1], words[1:]
        network.relations.setdefault(relation, "")
        if relation != section.relation:
            network.sections.append(section := Section(section.name, [], line, [], relation))
    section.rows.append((line, words))
