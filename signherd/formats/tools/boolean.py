"""Boolean networks: BoolNet's .bnet and AEON. An arc's sign comes from its target's function."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping

from signherd.formats.messages import at, listed
from signherd.formats.options import Options, Reading
from signherd.formats.tables.table import lines
from signherd.formats.tools import rules
from signherd.formats.tools.diagram import Diagram, arrow
from signherd.formats.tools.monotonicity import Functions
from signherd.model.errors import InputError
from signherd.model.numbers import exact

_HEADER = re.compile(r"(?i)targets?\s*,\s*(?:factors?|functions?)(\s*,\s*probabilities)?")
_RULE = re.compile(rf"({rules.NAME})\s*+,(.*)")
_REGULATION = re.compile(r"([\w{}]++)\s*+-([>|?])(\??)\s*+([\w{}]++)")
_UPDATE = re.compile(r"\$\s*+([\w{}]++)\s*+:(.*)")
_ARROWS = {">": "+", "|": "-", "?": "?"}
DUAL = "dual"
"""Declares that a rule rises with an input in some states and falls in others."""
_BORNE_OUT = {"+": ("+",), "-": ("-",), "+?": ("+", None), "-?": ("-", None), DUAL: ("?",)}


def _statements(text: str) -> Iterator[tuple[int, str]]:
    for number, line in enumerate(lines(text), 1):
        if statement := line.partition("#")[0].strip():
            yield number, statement


def _signs(words: list[str], functions: Functions, target: str, line: int) -> dict[str, str]:
    with at(f"line {line} ({listed([target])})"):
        return rules.rule_signs(words, functions)


def read_bnet(text: str, options: Options) -> Reading:
    diagram, functions = Diagram("bnet", options), Functions(len(text))
    probabilistic = False
    arcs: dict[tuple[str, str], tuple[str, int]] = {}
    mentioned: dict[tuple[str, str], None] = {}
    for line, statement in _statements(text):
        if header := _HEADER.fullmatch(statement):
            probabilistic = bool(header[1])
            continue
        if not (match := _RULE.fullmatch(statement)):
            raise InputError(f"line {line}: expected a target, a comma and a rule")
        target, rule = match.groups()
        if target in diagram.index and not probabilistic:
            raise InputError(f"line {line}: {listed([target])} has a second rule")
        diagram.node(target)
        if probabilistic and (chance := re.search(r",\s*+([0-9.][0-9.eE+-]*+)$", rule)):
            rule = rule[: chance.start()] if exact(chance[1]) else "0"
        words = rules.tokens(rule)
        mentioned |= {(source, target): None for source in rules.names(words)}
        for source, sign in _signs(words, functions, target, line).items():
            earlier, _ = arcs.get((source, target), (sign, line))
            arcs[source, target] = sign if sign == earlier else "?", line
    for source, _ in mentioned:
        diagram.node(source)
    for (source, target), (sign, line) in arcs.items():
        diagram.add_arc(source, target, sign, line)
    if probabilistic:
        diagram.notes.append("an arc has a sign if its target's rules all agree on it")
    if idle := [pair for pair in mentioned if pair not in arcs]:
        note = f"an input that never changes its rule gives no arc (first: {arrow(*idle[0])})"
        diagram.notes.append(note)
    return diagram.reading()


def read_aeon(text: str, options: Options) -> Reading:
    diagram, functions = Diagram("aeon", options), Functions(len(text))
    declared: dict[str, dict[str, tuple[str, int]]] = defaultdict(dict)
    updates: dict[str, tuple[list[str], int]] = {}
    for line, statement in _statements(text):
        if match := _REGULATION.fullmatch(statement):
            source, head, maybe, target = match.groups()
            sign = "?" if head == "?" else _ARROWS[head] + maybe
            if declared[target].setdefault(source, (sign, line))[0] != sign:
                raise InputError(f"line {line}: {arrow(source, target)} is declared in two ways")
            diagram.node(source)
        elif match := _UPDATE.fullmatch(statement):
            if (target := match[1]) in updates:
                raise InputError(f"line {line}: {listed([target])} has a second rule")
            updates[target] = rules.tokens(match[2]), line
        else:
            raise InputError(
                f"line {line}: expected a regulation such as a -> b, or $b: and a rule"
            )
        diagram.node(target)
    nodes = diagram.index
    for target in nodes:
        regulators, found = declared[target], None
        words, line = updates.get(target, (None, 0))
        if words is not None:
            inputs = dict.fromkeys(rules.names(words))
            # Any other name is a parameter, which leaves the function open.
            if all(n in nodes for n in inputs) and not rules.has_calls(words):
                found = _signs(words, functions, target, line)
            else:
                regulators = {n: regulators.get(n, ("?", line)) for n in inputs if n in nodes}
        add_regulators(diagram, target, regulators, found, line)
    return diagram.reading()


def add_regulators(
    diagram: Diagram,
    target: str,
    declared: Mapping[str, tuple[str, int]],
    found: Mapping[str, str] | None,
    line: int,
) -> None:
    """Add the signs `found` in a function, or the `declared` ones if there is no function.

    Where the two contradict each other the sign is unknown, unless --sign-column picks one.
    """
    trusted = diagram.options.sign_column
    if trusted not in (None, "rule", "sign"):
        raise InputError("for a logical model, --sign-column must be rule or sign")
    if found is None or trusted == "sign":
        for source, (sign, stated) in declared.items():
            diagram.add_arc(source, target, "?" if sign == DUAL else sign, stated)
        return
    signs = dict(found)
    for source, (sign, _) in declared.items():
        if trusted is None and sign in _BORNE_OUT and found.get(source) not in _BORNE_OUT[sign]:
            fault = "declared but with no effect in the rule, left out"
            if source in found:
                signs[source] = "?"
                fault = "declared with another sign than the rule has, read as of unknown sign"
            remedy = "use --sign-column rule, or --sign-column sign for what is declared"
            diagram.doubt("arc", fault, arrow(source, target), remedy)
    for source, sign in signs.items():
        diagram.add_arc(source, target, sign, line)
