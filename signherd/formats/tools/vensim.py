"""Vensim's .mdl. A sign comes from the sketch's arrow, or else from the equation."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from graphlib import CycleError, TopologicalSorter
from typing import NamedTuple

from signherd.formats.messages import at, listed
from signherd.formats.options import Options, Reading
from signherd.formats.signs import LOOP_LETTERS
from signherd.formats.tools import formulas
from signherd.formats.tools.diagram import Diagram, arrow
from signherd.formats.tools.formulas import NAME, QUOTED, Sign, Table, Term, key_of
from signherd.model.errors import InputError

_SKETCH = "\\\\\\---///"
_ENTRY = re.compile(rf'((?:{QUOTED}|\{{[^{{}}]*+\}}|[^~|"])*+)("?)[^|]*+\|?')
_LEFT = re.compile(rf"\s*+({NAME})\s*+(\[)?(?:[^=(\"]|{QUOTED})*+(=++|(?=\()|$)")
_OBJECT = re.compile(rf"(1|10|11|12),([0-9]++),({QUOTED}|[^,]*+),(.*)")
_CLOCK = ("time", "initial time", "final time", "time step", "saveper")
_SIGNS = {1: "+", -1: "-", None: "?"}
# A pipe is drawn as two arrows from its valve. The one to the stock that it drains has no head.
_PIPES = {"4": "+", "100": "-"}


class _Equation(NamedTuple):
    key: str
    formula: Term
    line: int


class _Link(NamedTuple):
    sign: str
    """Empty if none is stated, and "0" for a link that sets only a starting value."""
    line: int
    doubtful: bool = False
    """Whether the equation gives the sign only under an assumption, or not at all."""


_Links = dict[tuple[str, str], _Link]


def read_vensim(text: str, options: Options) -> Reading:
    diagram = Diagram("vensim", options)
    model, _, sketch = re.sub(r"\r\n?", "\n", text).partition(_SKETCH)
    names: dict[str, str] = {}
    equations, tables = _equations(model, names, diagram)
    drawn = _sketch(sketch.partition("///---\\\\\\")[0], model.count("\n") + 1, names, diagram)
    if not names:
        raise InputError("there is no Vensim variable in this file")
    links = _written(equations, tables, names)
    for pair, link in drawn.items():
        written = links.get(pair, _Link("", link.line))
        if {link.sign, written.sign} == {"+", "-"}:
            fault = "whose polarity is against the equation, read by the polarity"
            diagram.doubt("arrow", fault, arrow(names[pair[0]], names[pair[1]]), "correct either")
        links[pair] = link if link.sign else written
    links = {pair: link for pair, link in links.items() if not set(pair) & set(_CLOCK)}
    active = {end for pair, link in links.items() if link.sign != "0" for end in pair}
    starting = {source for source, _ in links} - active
    if starting:
        shown = listed(name for key, name in names.items() if key in starting)
        diagram.notes.append(f"left out what only sets a starting value: {shown}")
    for key, name in names.items():
        if key not in _CLOCK and key not in starting:
            diagram.node(name)
    for (source, target), link in links.items():
        if link.sign != "0":
            _add(diagram, names[source], names[target], link)
    return diagram.reading()


def _add(diagram: Diagram, source: str, target: str, link: _Link) -> None:
    sign, where, unsigned = link.sign, arrow(source, target), diagram.options.unsigned
    if not sign and unsigned is None:
        sign = "+"
        fault = "with no polarity read as positive, as Vensim does"
        diagram.doubt("link", fault, where, "mark it, or use --unsigned positive|unknown|drop")
    elif link.doubtful and unsigned == "unknown":
        sign = ""
    elif link.doubtful and diagram.options.sign_column != "rule":
        fault = "with no polarity, signed by the equation with stocks and data taken as positive"
        if sign == "?":
            fault = "with no polarity, whose equation leaves the sign unknown"
        diagram.doubt(
            "link", fault, where, "mark it, or use --sign-column rule or --unsigned unknown"
        )
    diagram.add_arc(source, target, sign, link.line)


def _shown(name: str) -> str:
    name = " ".join(name.split())
    return name[1:-1].replace('\\"', '"') if name.startswith('"') else name


def _entries(model: str) -> Iterator[tuple[str, int]]:
    """Each equation without its units and comments, and its line. Macros are passed over."""
    line, in_macro = 1, False
    for match in _ENTRY.finditer(model):
        text = re.sub(r"\\\n\s*", "", match[1])
        text = re.sub(rf"({QUOTED})|\{{[^{{}}]*\}}", r"\1", text)
        _, ended, text = text.rpartition(":END OF MACRO:")
        in_macro = ":MACRO:" in text or (in_macro and not ended)
        start = line + match[1].count("\n", 0, len(match[1]) - len(match[1].lstrip()))
        if text.strip() and not in_macro and not text.lstrip().startswith("*"):
            if match[2] or not match[0].endswith("|"):
                raise InputError(f"line {start}: an equation lacks a closing quote or its |")
            yield text.strip(), start
        line += match[0].count("\n")


def _equations(
    model: str, names: dict[str, str], diagram: Diagram
) -> tuple[list[_Equation], dict[str, Table]]:
    equations, tables = [], {}
    for text, line in _entries(model):
        if not (left := _LEFT.match(text)):
            raise InputError(f"line {line}: expected a Vensim equation at {text[:40]!r}")
        # Ranges of subscripts, and reality checks, define no variable.
        if re.match(r"\s*(<->|:(?!=|[A-Z ]+:)|:THE COND|:TEST)", text[left.end(1) :]):
            continue
        key = key_of(left[1])
        name = names.setdefault(key, _shown(left[1]))
        with at(f"line {line}: the equation of {listed([name])}"):
            formula = formulas.Parser(text[left.end() :]).formula()
        if left[2]:
            fault = "with subscripts, each array read as one node"
            diagram.doubt("equation", fault, listed([name]), "write out its elements")
        if not left[3] and text[left.end() :]:
            tables[key] = formulas.table_of(formula)
        else:
            equations.append(_Equation(key, formula, line))
    return equations, tables


def _mark_signs(equations: list[_Equation], tables: dict[str, Table]) -> None:
    """Stocks, data and what has no formula count as positive. The other signs follow from them."""
    values: dict[str, Sign] = dict.fromkeys(_CLOCK, 1)
    derived: dict[str, list[Term]] = defaultdict(list)
    for key, formula, _ in equations:
        is_data = formula.name.startswith("get ") or (formula.kind == "," and not formula.parts)
        if is_data or (formula.kind == "call" and formula.name in ("integ", "a function of")):
            values[key] = 1
        else:
            derived[key].append(formula)
    order: TopologicalSorter[str] = TopologicalSorter()
    for key, parts in derived.items():
        order.add(key, *(t.name for f in parts for t in formulas.terms(f) if t.name in derived))
    # What lies on a loop with no stock, or after one, keeps an unknown sign.
    with suppress(CycleError):
        order.prepare()
    while ready := order.get_ready():
        for key in ready:
            signs = {formulas.mark_signs(formula, values, tables) for formula in derived[key]}
            values[key] = signs.pop() if len(signs) == 1 else None
        order.done(*ready)
    for equation in equations:
        formulas.mark_signs(equation.formula, values, tables)


def _written(equations: list[_Equation], tables: dict[str, Table], names: dict[str, str]) -> _Links:
    _mark_signs(equations, tables)
    links: _Links = {}
    for target, formula, line in equations:
        if formula.kind == "call" and formula.name == "a function of":
            for part in formula.parts:
                for term in formulas.terms(part):
                    if term.kind == "name":
                        names.setdefault(term.name, term.name)
                        links[term.name, target] = _Link("-" if part.kind == "-" else "", line)
            continue
        for source, slope, assumed in formulas.mentions(formula, tables):
            if source not in names:
                continue
            link = _Link(_SIGNS.get(slope, "0"), line, assumed or slope is None)
            earlier = links.get((source, target), link)
            if link.sign == "0":
                link = earlier
            elif earlier.sign not in ("0", link.sign):
                link = _Link("?", line, True)
            elif earlier.doubtful and earlier.sign != "0":
                link = earlier
            links[source, target] = link
    return links


def _sketch(sketch: str, start: int, names: dict[str, str], diagram: Diagram) -> _Links:
    """The arrows of every view, between variables."""
    links: _Links = {}
    for view in sketch.split(_SKETCH):
        rows = enumerate(map(_OBJECT.match, view.split("\n")), start)
        objects = [(line, m[1], m[2], m[3], m[4]) for line, m in rows if m]
        start += view.count("\n")
        keys: dict[str, str] = {}
        valves: set[str] = set()
        for k, (_, kind, number, name, _) in enumerate(objects):
            if kind == "10":
                keys[number] = key_of(name)
                names.setdefault(keys[number], _shown(name))
                # A valve stands for the variable that follows it.
                if k and objects[k - 1][1] == "11":
                    keys[objects[k - 1][2]] = keys[number]
                    valves.add(objects[k - 1][2])
        for line, kind, _, tail, rest in objects:
            head, shape, _, polarity, *_ = f"{rest},,,".split(",")
            if kind != "1" or tail not in keys or head not in keys:
                continue
            sign = _polarity(polarity, diagram) or (_PIPES.get(shape, "") if tail in valves else "")
            pair = keys[tail], keys[head]
            earlier = links.get(pair, _Link("", line)).sign
            if earlier and sign and earlier != sign:
                fault = "drawn twice with different polarities, read as of unknown sign"
                diagram.doubt("arrow", fault, arrow(names[pair[0]], names[pair[1]]), "keep one")
                sign = "?"
            links[pair] = _Link(sign or earlier, line)
    return links


def _polarity(code: str, diagram: Diagram) -> str:
    """The sketch holds the code of the character that is drawn beside the arrow."""
    if not re.fullmatch("[0-9]{2,3}", code) or int(code) <= ord(" "):
        return ""
    mark = chr(int(code))
    usual = LOOP_LETTERS.get(mark.lower(), mark if mark in "+-?" else f"mark {mark}")
    return diagram.meaning(mark, usual)
