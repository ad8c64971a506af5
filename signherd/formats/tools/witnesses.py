"""The signs of a wide Boolean rule, where examples and its spelling prove them between them.

Two states that differ in one input can show that the rule rises with it, or falls. That it never
falls follows if the input stands only under an even number of negations. Both are exact, and
spare a decision diagram that may be huge.
"""

from __future__ import annotations

import operator
from random import Random

from signherd.formats.tools.monotonicity import Functions, Operation

_BYTES = 16_000
"""The size of one function's table of values."""


class Witnesses(Functions):
    """A function is one whole number, made of fields of bits.

    The lowest two hold the inputs that it mentions as negated, and as plain. Next come its values
    on some states, and then on the same states with each input flipped in turn.
    """

    def __init__(self, names: list[str]) -> None:
        self._count, size = len(names), _BYTES // (len(names) + 1)
        self._states = 8 * size
        self._ones = (1 << self._states * (len(names) + 1)) - 1
        self._places = {name: k for k, name in enumerate(names)}
        random = Random(0)
        self._levels = [random.randbytes(size) for _ in names]

    def _joined(self, values: int, plain: int, negated: int) -> int:
        return (values << self._count | plain) << self._count | negated

    def _fields(self, f: int) -> tuple[int, int, int]:
        mask = (1 << self._count) - 1
        return f >> 2 * self._count, (f & mask << self._count) >> self._count, f & mask

    def start_rule(self) -> None:
        pass

    def constant(self, value: int) -> int:
        return self._joined(self._ones * bool(value), 0, 0)

    def input(self, name: str, top: int = 1) -> int:
        k = self._places[name]
        flip = ((1 << self._states) - 1) << self._states * (k + 1)
        values = int.from_bytes(self._levels[k] * (self._count + 1), "little")
        return self._joined(values ^ flip, 1 << k, 0)

    def negation(self, f: int) -> int:
        values, plain, negated = self._fields(f)
        return self._joined(values ^ self._ones, negated, plain)

    def apply(self, operation: Operation, f: int, g: int) -> int:
        if operation is max:
            return f | g
        if operation is min:
            return f & g | (f | g) & (1 << 2 * self._count) - 1
        if operation is operator.le:
            return self.negation(f) | g
        same = self.apply(min, self.negation(f) | g, self.negation(g) | f)
        return same if operation is operator.eq else self.negation(same)

    def signs(self, f: int) -> dict[str, str]:
        """Only the inputs whose sign is proved."""
        values, plain, negated = self._fields(f)
        found = {}
        for name, k in self._places.items():
            changed = (values ^ values >> self._states * (k + 1)) & (1 << self._states) - 1
            against = values ^ int.from_bytes(self._levels[k], "little")
            rises, falls = bool(changed & ~against), bool(changed & against)
            if (rises, falls) == (plain >> k & 1, negated >> k & 1):
                found[name] = "?" if rises and falls else "+" if rises else "-"
        return found
