"""SBML-qual: logical models, Boolean or with several levels."""

from __future__ import annotations

import operator
import re
from collections.abc import Mapping
from functools import partial
from itertools import pairwise

from signherd.formats.markup import Element, parse
from signherd.formats.messages import at, listed
from signherd.formats.options import Options, Reading
from signherd.formats.tools.boolean import DUAL, add_regulators
from signherd.formats.tools.diagram import Diagram
from signherd.formats.tools.monotonicity import MAX_LEVEL, Functions, Operation
from signherd.model.errors import InputError

MAX_DEPTH = 1_000
"""Some tools nest one element for each operation of a rule."""
MAX_OUTPUTS = 100

_SIGNS = {"positive": "+", "negative": "-", "dual": DUAL, "unknown": "?"}
_RELATIONS: dict[str, Operation] = {
    **{"eq": operator.eq, "neq": operator.ne, "implies": operator.le},
    **{"lt": operator.lt, "leq": operator.le, "gt": operator.gt, "geq": operator.ge},
}
# Each with its value on no arguments.
_FOLDS: dict[str, tuple[Operation, int]] = {
    "and": (lambda a, b: bool(a and b), 1),
    "or": (lambda a, b: bool(a or b), 0),
    "xor": (lambda a, b: bool(a) != bool(b), 0),
    "plus": (operator.add, 0),
}


def read_sbml(text: str, options: Options) -> Reading:
    models = parse(text, "sbml", MAX_DEPTH).all("model")
    species = [s for model in models for s in _listed(model, "QualitativeSpecies", "")]
    if not species:
        raise InputError("this SBML model has no qualitative species; only SBML-qual is read")
    transitions = [t for model in models for t in _listed(model, "Transition")]
    diagram = Diagram("sbml", options)
    labels = [(_get(s, "id"), _get(s, "name")) for s in species]
    if len({label or key for key, label in labels}) < len(labels):
        diagram.notes.append("some species share a name, so all are named by their ids")
        labels = [(key, key) for key, _ in labels]
    names = diagram.add_nodes(labels)
    functions, tops = Functions(len(text)), _top_levels(species, transitions)
    for transition in transitions:
        inputs, outputs = _listed(transition, "Input"), _listed(transition, "Output")
        _check(inputs, outputs, names)
        declared = {names[_species(i)]: (_declared(i, diagram), i.line) for i in inputs}
        found = _function_signs(transition, tops, functions)
        signs = None if found is None else {names[key]: sign for key, sign in found.items()}
        for output in outputs:
            add_regulators(diagram, names[_species(output)], declared, signs, transition.line)
    return diagram.reading()


def _listed(parent: Element, kind: str, plural: str = "s") -> list[Element]:
    tag = kind[0].lower() + kind[1:]
    return [item for group in parent.all(f"listOf{kind}{plural}") for item in group.all(tag)]


def _get(element: Element, name: str) -> str:
    """An attribute, with any prefix or none."""
    found = (value for key, value in element.attributes.items() if key.rpartition(":")[2] == name)
    return next(found, "").strip()


def _species(element: Element) -> str:
    return _get(element, "qualitativeSpecies")


def _whole(text: str, line: int) -> int:
    if not (match := re.fullmatch(r"([0-9]{1,9})(\.0*)?", text)) or int(match[1]) > MAX_LEVEL:
        raise InputError(f"line {line}: {text[:40]!r} is not a level from 0 to {MAX_LEVEL}")
    return int(match[1])


def _level(element: Element, name: str) -> int:
    return _whole(_get(element, name) or "0", element.line)


def _check(inputs: list[Element], outputs: list[Element], names: Mapping[str, str]) -> None:
    if len(outputs) > MAX_OUTPUTS:
        raise InputError(f"line {outputs[0].line}: more than the limit of {MAX_OUTPUTS} outputs")
    for end in inputs + outputs:
        if _species(end) not in names:
            raise InputError(f"line {end.line}: {listed([_species(end)])} is no species")
        if _get(end, "transitionEffect") in ("consumption", "production"):
            raise InputError(f"line {end.line}: this is a Petri net; only logical models are read")


def _declared(regulator: Element, diagram: Diagram) -> str:
    word = _get(regulator, "sign")
    sign = diagram.meaning(word, _SIGNS.get(word, word))
    # AEON marks an input that need not matter.
    return sign + "?" * (sign in ("+", "-") and _get(regulator, "essential") == "false")


def _top_levels(species: list[Element], transitions: list[Element]) -> dict[str, int]:
    """Each species' maxLevel, or else the highest level that the model mentions for it."""
    mentions = [(_get(s, "id"), _level(s, "initialLevel")) for s in species]
    for transition in transitions:
        terms = _listed(transition, "FunctionTerm") + list(transition.below("defaultTerm"))
        highest = max((_level(term, "resultLevel") for term in terms), default=0)
        mentions += [(_species(output), highest) for output in _listed(transition, "Output")]
        for regulator in _listed(transition, "Input"):
            mentions.append((_species(regulator), _level(regulator, "thresholdLevel")))
        for test in transition.walk():
            if len(test.all("ci")) == len(test.all("cn")) == 1:
                mentions.append((test.all("ci")[0].text, _whole(test.all("cn")[0].text, test.line)))
    tops = {_get(s, "id"): 1 for s in species}
    for key, level in mentions:
        if key in tops:
            tops[key] = max(tops[key], level)
    return tops | {_get(s, "id"): _level(s, "maxLevel") for s in species if _get(s, "maxLevel")}


def _function_signs(
    transition: Element, tops: Mapping[str, int], functions: Functions
) -> dict[str, str] | None:
    """The sign of each species in the transition's function, or None if it is left open."""
    terms = _listed(transition, "FunctionTerm")
    formulas = [[f for math in term.all("math") for f in math.children] for term in terms]
    if not terms or not all(formulas) or any(transition.below("csymbol")):
        return None
    # In a formula, the id of an input or an output stands for its own level.
    ends = [(end, "thresholdLevel") for end in _listed(transition, "Input")]
    ends += [(end, "outputLevel") for end in _listed(transition, "Output")]
    constants = {_get(end, "id"): _level(end, name) for end, name in ends if _get(end, name)}
    default = next((_level(term, "resultLevel") for term in transition.below("defaultTerm")), 0)
    functions.start_rule()
    with at(f"the transition on line {transition.line}"):
        level = functions.constant(default)
        for term, formula in reversed(list(zip(terms, formulas, strict=True))):
            holds = _function(formula[0], tops, constants, functions)
            level = functions.apply(partial(_chosen, _level(term, "resultLevel")), holds, level)
        return functions.signs(level)


def _chosen(result: int, holds: int, otherwise: int) -> int:
    return result if holds else otherwise


def _function(
    formula: Element, tops: Mapping[str, int], constants: Mapping[str, int], functions: Functions
) -> int:
    """MathML as a function, from the leaves up and without recursion."""
    order, waiting = [], [formula]
    while waiting:
        order.append(element := waiting.pop())
        waiting += element.children[1:] if element.tag == "apply" else []
    values: list[int] = []
    for element in reversed(order):
        if element.tag == "apply" and element.children:
            start = len(values) - len(element.children) + 1
            values[start:] = [_operation(element.children[0].tag, values[start:], functions)]
        elif element.tag == "ci" and element.text in tops:
            values.append(functions.input(element.text, tops[element.text]))
        elif element.tag == "ci" and element.text in constants:
            values.append(functions.constant(constants[element.text]))
        elif element.tag == "cn":
            values.append(functions.constant(_whole(element.text, element.line)))
        elif element.tag in ("true", "false"):
            values.append(functions.constant(element.tag == "true"))
        else:
            raise InputError(f"{listed([element.text or element.tag])} is no species or level")
    return values[0]


def _operation(name: str, arguments: list[int], functions: Functions) -> int:
    if name == "not" and len(arguments) == 1:
        return functions.negation(arguments[0])
    if name in _RELATIONS and len(arguments) > 1:
        arguments = [functions.apply(_RELATIONS[name], f, g) for f, g in pairwise(arguments)]
        name = "and"
    if name not in _FOLDS:
        raise InputError(f"<{name[:40]}> with {len(arguments)} arguments is not read")
    operation, empty = _FOLDS[name]
    return functions.fold(operation, [functions.constant(empty), *arguments])
