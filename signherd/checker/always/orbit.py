"""The peeling rule that splits into cases on the signs of y, A^T y, (A^T)^2 y and so on."""

from __future__ import annotations

from collections.abc import Callable, Iterator

from signherd.checker.always.peeling import MINUS, NONZERO, PLUS, Peeler
from signherd.checker.propagation import Impossible
from signherd.checker.reading import node, require, whole
from signherd.model.certificates import Orbit

WORDS = {">0": (1, 1), "<0": (-1, 1), "<=0": (1, -1), ">=0": (-1, -1)}
"""How a case spells that an entry has a sign (first number), or has not (second number -1)."""


def replay(state: Peeler, step: Orbit) -> None:
    size = state.problem.size
    steps = whole(step.steps, size + 1, "the number of steps")
    require(state.live, "an orbit step needs a live node")

    def has(power: int, v: int, sign: int, truth: int = 1) -> int:
        """Entry v of (A^T)^power y has this sign."""
        return truth * (1 + 2 * (power * size + v) + (sign < 0))

    def read(power: int, name: str, word: str) -> int:
        require(word in WORDS, f"{word!r} is not a relation")
        v = node(state.problem.network, name)
        return has(whole(power, steps + 1, "a power"), v, *WORDS[word])

    impossible = Impossible(_axioms(state, steps, has))
    impossible.refute([read(*entry) for entry in case] for case in [*step.cases, []])
    state.clear(state.live, step.clears, step.rule)


def _axioms(state: Peeler, steps: int, has: Callable[..., int]) -> Iterator[list[int]]:
    """The sets of assumptions that no obstruction meets."""
    yield [has(0, v, 1, -1) for v in sorted(state.live)]
    # The entries that can be nonzero at the power in hand, with the signs that they can have.
    open_signs = {(v, 1) for v in state.live}
    for power in range(1, steps + 1):
        terms: dict[int, list[tuple[int, int, int, bool]]] = {}
        for v, sign in sorted(open_signs):
            for u, k in state.problem.predecessors[v]:
                for bit, factor in (PLUS, 1), (MINUS, -1):
                    if state.edges[k] & bit:
                        sure = bool(state.edges[k] & NONZERO)
                        terms.setdefault(u, []).append((v, sign, sign * factor, sure))
        open_signs = set()
        for u, listed in terms.items():
            signs = set() if u in state.free else {total for _, _, total, _ in listed}
            open_signs |= {(u, sign) for sign in signs}
            if len(signs) == 2:
                yield [has(power, u, 1), has(power, u, -1)]
            for sign in 1, -1:
                # A sum has the sign of some term, and of every term if none opposes.
                mine = [(v, s, sure) for v, s, total, sure in listed if total == sign]
                calm = [has(power - 1, v, s, -1) for v, s, total, _ in listed if total != sign]
                if sign in signs:
                    yield [has(power, u, sign), *(has(power - 1, v, s, -1) for v, s, _ in mine)]
                    calm.append(has(power, u, sign, -1))
                yield from ([has(power - 1, v, s), *calm] for v, s, sure in mine if sure)
