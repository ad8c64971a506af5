"""Whether a logical function rises or falls with each input, decided on its decision diagram.

The diagram is reduced and ordered (Bryant 1986), with whole numbers at its leaves and a branch for
each level of an input, so it serves Boolean and multi-valued rules alike.
"""

from __future__ import annotations

import operator
from collections.abc import Callable
from functools import partial, reduce

from signherd.model.errors import InputError

MAX_INPUTS = 500
MAX_LEVEL = 100
MAX_STEPS = 2_000_000
"""For one rule. A whole file may take this and `STEPS_PER_CHARACTER` more for each character."""
STEPS_PER_CHARACTER = 100

Operation = Callable[[int, int], int]

_LEAF = -1
_RISES, _FALLS = 1, 2
_SIGNS = {_RISES: "+", _FALLS: "-", _RISES | _FALLS: "?"}


class Functions:
    """The parts of one rule at a time, each as the number of its node in the diagram.

    >>> f = Functions(0)
    >>> a, b = f.input("a"), f.input("b")
    >>> f.signs(f.apply(max, f.negation(a), f.apply(min, f.negation(a), b)))
    {'a': '-'}
    """

    def __init__(self, characters: int) -> None:
        self._spare = MAX_STEPS + STEPS_PER_CHARACTER * characters
        self.start_rule()

    def start_rule(self) -> None:
        self._floor = max(0, self._spare - MAX_STEPS)
        self._inputs: dict[str, int] = {}
        self._nodes: list[tuple[int, tuple[int, ...]]] = []
        """An input's position with a child for each of its levels, or _LEAF with a value."""
        self._numbers: dict[tuple[int, tuple[int, ...]], int] = {}
        self._applied: dict[tuple[Operation, int, int], int] = {}
        self._compared: dict[tuple[int, int], int] = {}

    def constant(self, value: int) -> int:
        return self._node(_LEAF, (int(value),))

    def input(self, name: str, top: int = 1) -> int:
        """The function whose value is this input's level, from 0 to `top`."""
        # The latest input is tested first, which keeps a long chain of "and" or "or" linear.
        position = self._inputs.setdefault(name, len(self._inputs))
        if position >= MAX_INPUTS:
            raise InputError(f"the rule has more than the limit of {MAX_INPUTS} inputs")
        return self._node(position, tuple(map(self.constant, range(top + 1))))

    def negation(self, f: int) -> int:
        return self.apply(operator.eq, f, self.constant(0))

    def fold(self, operation: Operation, parts: list[int]) -> int:
        return reduce(partial(self.apply, operation), parts)

    def apply(self, operation: Operation, f: int, g: int) -> int:
        if (known := self._applied.get((operation, f, g))) is not None:
            return known
        position, pairs = self._branches(f, g)
        if position == _LEAF:
            found = self.constant(operation(*pairs[0]))
        else:
            children = []
            # A comprehension would double the depth of the stack.
            for left, right in pairs:
                children.append(self.apply(operation, left, right))
            found = self._node(position, tuple(children))
        self._applied[operation, f, g] = found
        return found

    def signs(self, f: int) -> dict[str, str]:
        """For each input that matters: "+" or "-" if f is monotone in it, and "?" if not."""
        trends = [0] * len(self._inputs)
        seen, waiting = {f}, [f]
        while waiting:
            position, children = self._nodes[waiting.pop()]
            if position == _LEAF:
                continue
            for level in range(1, len(children)):
                if trends[position] != _RISES | _FALLS:
                    trends[position] |= self._trend(children[level - 1], children[level])
            waiting += set(children) - seen
            seen.update(children)
        return {name: _SIGNS[trends[k]] for name, k in self._inputs.items() if trends[k]}

    def _trend(self, f: int, g: int) -> int:
        """Whether g is anywhere above f, and whether it is anywhere below."""
        if f == g:
            return 0
        if (f, g) not in self._compared:
            position, pairs = self._branches(f, g)
            trend = 0
            for left, right in pairs:
                if position == _LEAF:
                    trend = _RISES if left < right else _FALLS
                else:
                    trend |= self._trend(left, right)
            self._compared[f, g] = trend
        return self._compared[f, g]

    def _branches(self, f: int, g: int) -> tuple[int, list[tuple[int, int]]]:
        """The first input that either tests, and both functions at each of its levels."""
        (first, left), (second, right) = self._nodes[f], self._nodes[g]
        if first < second:
            left = (f,) * len(right)
        elif second < first:
            right = (g,) * len(left)
        self._spare -= len(left) - 1
        if self._spare < self._floor:
            raise InputError(
                f"finding the signs takes more than the limit of {MAX_STEPS:,} steps; "
                "simplify the rule, or give the network as an edge list"
            )
        return max(first, second), list(zip(left, right, strict=True))

    def _node(self, position: int, children: tuple[int, ...]) -> int:
        if position != _LEAF and children.count(children[0]) == len(children):
            return children[0]
        number = self._numbers.setdefault((position, children), len(self._nodes))
        if number == len(self._nodes):
            self._nodes.append((position, children))
        return number
