"""XML as a small tree with line numbers, without namespaces and without entities."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import NoReturn
from xml.parsers import expat

from signherd.model.errors import InputError

MAX_DEPTH = 100


@dataclass(slots=True)
class Element:
    tag: str
    attributes: dict[str, str]
    line: int
    children: list[Element] = field(default_factory=list)
    pieces: list[str] = field(default_factory=list)

    @property
    def text(self) -> str:
        return "".join(self.pieces).strip()

    def all(self, tag: str) -> list[Element]:
        return [child for child in self.children if child.tag == tag]

    def below(self, tag: str) -> Iterator[Element]:
        for child in self.children:
            if child.tag == tag:
                yield child
            yield from child.below(tag)

    def required(self, name: str) -> str:
        if name not in self.attributes:
            raise InputError(f"line {self.line}: <{self.tag}> has no {name}")
        return self.attributes[name]

    def choice(self, name: str, meanings: dict[str, bool]) -> bool | None:
        value = self.attributes.get(name)
        if value is not None and value.strip().lower() not in meanings:
            raise InputError(f"line {self.line}: {name} cannot be {value[:40]!r}")
        return None if value is None else meanings[value.strip().lower()]


def _refuse_entity(*_: object) -> NoReturn:
    raise InputError(
        "XML entities can expand without limit, so a file that declares any is refused"
    )


def only_graph(text: str, root: str) -> tuple[Element, Element]:
    """The root, which must have this tag, and the one graph in it."""
    top = _parse(text)
    if top.tag != root:
        raise InputError(f"the root element is <{top.tag}>, not <{root}>")
    graphs = top.all("graph")
    if len(graphs) != 1:
        raise InputError(f"the file holds {len(graphs)} graphs; save one graph to a file")
    return top, graphs[0]


def _parse(text: str) -> Element:
    parser = expat.ParserCreate()
    stack = [Element("", {}, 0)]

    def start(tag: str, attributes: dict[str, str]) -> None:
        if len(stack) > MAX_DEPTH:
            raise InputError(f"elements are nested more than {MAX_DEPTH} deep")
        element = Element(tag.rpartition(":")[2], attributes, parser.CurrentLineNumber + skipped)
        stack[-1].children.append(element)
        stack.append(element)

    parser.buffer_text = True
    parser.StartElementHandler = start
    parser.EndElementHandler = lambda _: stack.pop()
    parser.CharacterDataHandler = lambda data: stack[-1].pieces.append(data)
    parser.EntityDeclHandler = parser.SkippedEntityHandler = _refuse_entity
    # Defaults in a DTD are copied to each element, which is another way to expand.
    parser.AttlistDeclHandler = _refuse_entity
    body = text.lstrip()
    skipped = text.count("\n", 0, len(text) - len(body))
    try:
        parser.Parse(body, True)
    except expat.ExpatError as error:
        reason = expat.ErrorString(error.code)
        raise InputError(f"line {error.lineno + skipped}: malformed XML ({reason})") from None
    return stack[0].children[0]


def are_serial(ids: Iterable[str]) -> bool:
    """Whether ids are a program's own counters, such as "n12", rather than names."""
    return all(re.fullmatch(r"(n|node_?)?[0-9]+(::n[0-9]+)*", key) for key in ids)
