"""Boolean rules in text, as BoolNet and AEON write them."""

from __future__ import annotations

import operator
import re
from dataclasses import dataclass, field
from functools import partial, reduce

from signherd.formats.tools.monotonicity import MAX_INPUTS, Functions, Operation
from signherd.formats.tools.witnesses import Witnesses
from signherd.model.errors import InputError

MAX_DEPTH = 10_000
"""Tools that export a rule put brackets round each of its operations."""
_NARROW, _LONG = 16, 20_000
"""A rule with more inputs than the first, and no more words than the second, tries examples."""

NAME = r"[^\s()\[\]!~&|^,=<>#$\"]++"
_TOKEN = re.compile(rf"({NAME})(\s*+\()?|(<=>|=>|&&|\|\||\S)")
_SPELLINGS = {"&&": "&", "and": "&", "||": "|", "or": "|", "~": "!", "not": "!"}
_CONSTANTS = {"0": 0, "false": 0, "1": 1, "true": 1}
# From the loosest to the tightest, as in AEON.
_BINARY: dict[str, Operation] = {
    "<=>": operator.eq,
    "=>": operator.le,
    "|": max,
    "&": min,
    "^": operator.ne,
}
_RANKS = {symbol: rank for rank, symbol in enumerate((*_BINARY, "!"))}
_COUNTS = {"sumgt": operator.gt, "sumlt": operator.lt, "sumis": operator.eq}


@dataclass
class _Bracket:
    function: str
    arguments: list[int] = field(default_factory=list)
    operands: list[int] = field(default_factory=list)
    operators: list[str] = field(default_factory=list)


def tokens(rule: str) -> list[str]:
    """Names and symbols. A function's name keeps its opening bracket."""
    found = []
    for name, bracket, symbol in _TOKEN.findall(rule):
        if (word := (name or symbol).lower()) in _SPELLINGS:
            found += [_SPELLINGS[word], "("] if bracket else [_SPELLINGS[word]]
        else:
            found.append(name + bracket.strip() or symbol)
    return found


def names(words: list[str]) -> list[str]:
    """The inputs that a rule mentions."""
    found = (w for w in words if re.fullmatch(NAME, w) and _constant(w) is None)
    return list(dict.fromkeys(found))


def _constant(word: str) -> int | None:
    return int(word) if re.fullmatch("[0-9]{1,3}", word) else _CONSTANTS.get(word.lower())


def rule_signs(words: list[str], functions: Functions) -> dict[str, str]:
    """The sign of each input that matters."""
    inputs = names(words)
    calls = any(word[1:].endswith("(") for word in words)
    if _NARROW < len(inputs) <= MAX_INPUTS and len(words) <= _LONG and not calls:
        proved = _signs(words, Witnesses(inputs))
        if len(proved) == len(inputs):
            return proved
    return _signs(words, functions)


def _signs(words: list[str], functions: Functions) -> dict[str, str]:
    """Brackets go on a list, so depth costs no recursion."""
    functions.start_rule()
    stack = [_Bracket("")]
    expects_value = True
    for k, word in enumerate(words):
        top = stack[-1]
        if expects_value and word == "!":
            top.operators.append(word)
        elif expects_value and word.endswith("("):
            if len(stack) > MAX_DEPTH:
                raise InputError(f"brackets are nested more than {MAX_DEPTH:,} deep")
            stack.append(_Bracket(word[:-1].lower()))
        elif expects_value and re.fullmatch(NAME, word):
            value = _constant(word)
            is_count = top.function in _COUNTS and words[k + 1 : k + 2] == [")"]
            if value and value > 1 and not is_count:
                raise InputError(f"{word} is neither a name nor a truth value")
            top.operands.append(
                functions.input(word) if value is None else functions.constant(value)
            )
            expects_value = False
        elif not expects_value and word in _BINARY:
            # Only "=>" groups to the right.
            _settle(top, _RANKS[word] + (word == "=>"), functions)
            top.operators.append(word)
            expects_value = True
        elif (
            not expects_value and len(stack) > 1 and (word == ")" or (word == "," and top.function))
        ):
            _settle(top, 0, functions)
            top.arguments.append(top.operands.pop())
            if word == ")":
                stack.pop()
                stack[-1].operands.append(_call(top.function, top.arguments, functions))
            expects_value = word == ","
        elif word == "[":
            raise InputError("a rule with time delays has no single network")
        else:
            raise InputError(f"the rule has {word[:40]!r} out of place")
    if expects_value or len(stack) > 1:
        raise InputError("the rule is incomplete")
    _settle(stack[0], 0, functions)
    return functions.signs(stack[0].operands[0])


def _settle(bracket: _Bracket, rank: int, functions: Functions) -> None:
    """Carry out the waiting operations that bind at least this tightly."""
    operands = bracket.operands
    while bracket.operators and _RANKS[bracket.operators[-1]] >= rank:
        symbol, last = bracket.operators.pop(), operands.pop()
        if symbol == "!":
            operands.append(functions.negation(last))
        else:
            operands.append(functions.apply(_BINARY[symbol], operands.pop(), last))


def _call(name: str, arguments: list[int], functions: Functions) -> int:
    """BoolNet's functions of several inputs."""

    def fold(operation: Operation, parts: list[int]) -> int:
        return reduce(partial(functions.apply, operation), parts)

    if name in ("", "all", "any"):
        return fold(max if name == "any" else min, arguments)
    if name == "maj":
        half = functions.constant(len(arguments) // 2)
        return functions.apply(operator.gt, fold(operator.add, arguments), half)
    if name in _COUNTS and len(arguments) > 1:
        return functions.apply(_COUNTS[name], fold(operator.add, arguments[:-1]), arguments[-1])
    raise InputError(f"the function {name[:40]!r} is not read")
