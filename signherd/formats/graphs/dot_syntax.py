"""The grammar of Graphviz's DOT: nodes and edges, with the defaults and subgraphs worked out."""

from __future__ import annotations

import html
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise, product
from typing import NamedTuple

from signherd.formats.graphs.growth import size
from signherd.formats.limits import MAX_ATTRIBUTES, MAX_DEPTH, require_few_implied
from signherd.model.errors import InputError

_TOKEN = re.compile(
    r'(?s)(\s++|//[^\n]*+|#[^\n]*+|/\*.*?\*/)|"((?:[^"\\]|\\.)*+)"'
    r"|(-?(?:[0-9]++\.?[0-9]*+|\.[0-9]++)(?:[eE][+-]?[0-9]++)?(?!\w)|(?:[\w.]|[^\x00-\x7f])++)"
    r"|(->|--|[{}\[\];,:=+<])"
)
_ANGLE = re.compile("[<>]")
_KEYWORDS = ("strict", "graph", "digraph", "subgraph", "node", "edge")
# These only place or size what is drawn.
_LAYOUT = re.compile(
    r"pos|lp|\w+_lp|_\w+_|font\w+|label(font\w+|angle|distance|float)|penwidth|arrowsize|len|minlen"
    r"|constraint|decorate|(head|tail)(port|clip)|same(head|tail)|lhead|ltail|URL|href|id|key"
)

Attributes = dict[str, str]


class _Token(NamedTuple):
    kind: str
    """A symbol or keyword, "id", or "" at the end."""
    text: str
    line: int


class Link(NamedTuple):
    source: str
    target: str
    attributes: Attributes
    line: int


@dataclass
class _Scope:
    defaults: Attributes
    """For edges."""
    members: dict[str, None] = field(default_factory=dict)
    subgraphs: dict[str, _Scope] = field(default_factory=dict)


def _tokens(text: str) -> Iterator[_Token]:
    position, line = 0, 1
    while position < len(text):
        if not (match := _TOKEN.match(text, position)):
            raise InputError(f"line {line}: this is not DOT, at {text[position : position + 20]!r}")
        end, (_, quoted, word, symbol) = match.end(), match.groups()
        if quoted is not None:
            yield _Token("id", quoted.replace("\\\n", "").replace('\\"', '"'), line)
        elif word:
            yield _Token(word.lower() if word.lower() in _KEYWORDS else "id", word, line)
        elif symbol == "<":
            end = _html_end(text, position, line)
            plain = re.sub("<[^<>]*>", " ", text[position + 1 : end - 1])
            yield _Token("id", " ".join(html.unescape(plain).split()), line)
        elif symbol:
            yield _Token(symbol, symbol, line)
        line += text.count("\n", position, end)
        position = end
    yield _Token("", "the end of the file", line)


def _html_end(text: str, start: int, line: int) -> int:
    depth = 0
    for angle in _ANGLE.finditer(text, start):
        depth += 1 if angle[0] == "<" else -1
        if not depth:
            return angle.end()
    raise InputError(f"line {line}: a < is never closed")


class Parser:
    def __init__(self, text: str) -> None:
        self.labels: dict[str, str | None] = {}
        self.links: list[Link] = []
        self._tokens = _tokens(re.sub(r"\r\n?", "\n", text))
        self._next = next(self._tokens)
        # What a file of this length could have written out costs nothing.
        self._implied = -len(text)
        self._merged: dict[tuple[str, ...], Attributes] = {}
        self._strict = bool(self._take("strict"))
        self.directed = self._expect("digraph", "graph").kind == "digraph"
        if self._next.kind == "id":
            self._id()
        self._block(_Scope({}), 0)
        if self._next.kind in ("strict", "graph", "digraph"):
            raise InputError(f"line {self._next.line}: a second graph; save one graph to a file")
        self._take(";")
        self._expect("")

    def _take(self, *kinds: str) -> _Token | None:
        token = self._next
        if token.kind not in kinds:
            return None
        self._next = next(self._tokens, token)
        return token

    def _expect(self, *kinds: str) -> _Token:
        if token := self._take(*kinds):
            return token
        wanted = {"id": "a name", "": "the end"}.get(kinds[0], kinds[0])
        raise InputError(f"line {self._next.line}: expected {wanted} at {self._next.text[:40]!r}")

    def _id(self) -> str:
        pieces = [self._expect("id").text]
        while self._take("+"):
            pieces.append(self._expect("id").text)
        return "".join(pieces)

    def _attributes(self) -> Attributes:
        found = {}
        while self._take("["):
            while not self._take("]"):
                name = self._id()
                value = self._id() if self._take("=") else "true"
                if not _LAYOUT.fullmatch(name[:40]):
                    found[name] = value
                self._take(",", ";")
        return found

    def _block(self, scope: _Scope, depth: int) -> list[str]:
        """Read statements between braces, and give the nodes that they mention."""
        if depth > MAX_DEPTH:
            raise InputError(
                f"line {self._next.line}: subgraphs are nested more than {MAX_DEPTH} deep"
            )
        self._expect("{")
        mentioned: dict[str, None] = {}
        while not self._take("}"):
            if keyword := self._take("graph", "node", "edge"):
                stated = self._attributes()
                if keyword.kind == "edge":
                    scope.defaults = self._joined(scope.defaults, stated)
            elif not self._take(";", ","):
                self._statement(scope, mentioned, depth)
        scope.members |= mentioned
        return list(mentioned)

    def _joined(self, defaults: Attributes, stated: Attributes) -> Attributes:
        if len(joined := defaults | stated) > MAX_ATTRIBUTES:
            line = self._next.line
            raise InputError(f"line {line}: more than the limit of {MAX_ATTRIBUTES} attributes")
        return joined

    def _statement(self, scope: _Scope, mentioned: dict[str, None], depth: int) -> None:
        line, is_node = self._next.line, self._next.kind == "id"
        ends = [self._end(scope, mentioned, depth)]
        while arrow := self._take("->", "--"):
            if (arrow.kind == "->") != self.directed:
                kind = "digraph" if self.directed else "graph"
                raise InputError(f"line {arrow.line}: a {kind} cannot hold {arrow.kind}")
            ends.append(self._end(scope, mentioned, depth))
        stated = self._attributes()
        if len(ends) > 1:
            self._add_links(ends, scope.defaults, stated, line)
        elif is_node and "label" in stated:
            self.labels |= dict.fromkeys(ends[0], stated["label"])

    def _end(self, scope: _Scope, mentioned: dict[str, None], depth: int) -> dict[str, None]:
        """The nodes at one end of an edge: a subgraph's, or a list of them."""
        if self._next.kind in ("subgraph", "{"):
            inner = _Scope(scope.defaults)
            if self._take("subgraph") and self._next.kind == "id":
                inner = scope.subgraphs.setdefault(self._id(), inner)
            mentioned |= dict.fromkeys(self._block(inner, depth + 1))
            return inner.members
        nodes: dict[str, None] = {}
        while not nodes or (self._take(",") and self._next.kind == "id"):
            name = self._id()
            if self._take("="):
                # An attribute of the graph.
                self._id()
                break
            while self._take(":"):
                self._id()
            nodes[name] = mentioned[name] = None
            self.labels.setdefault(name, None)
        return nodes

    def _add_links(
        self, ends: list[dict[str, None]], defaults: Attributes, stated: Attributes, line: int
    ) -> None:
        attributes = self._joined(defaults, stated)
        for sources, targets in pairwise(ends):
            self._implied += len(sources) * len(targets) * (1 + size(attributes))
            require_few_implied(self._implied, "the subgraphs and defaults")
            for pair in product(sources, targets) if sources and targets else ():
                key = pair if self.directed else tuple(sorted(pair))
                if key in self._merged:
                    # In a strict graph, a repeated edge only sets attributes of the first.
                    self._merged[key] |= self._joined(self._merged[key], stated)
                    continue
                self.links.append(Link(*pair, dict(attributes), line))
                if self._strict:
                    self._merged[key] = self.links[-1].attributes
