"""The minimal combinations of signs that no outcome of a whole list has.

They are the minimal hitting sets of what each outcome lacks, found as in Murakami and Uno's MMCS.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from signherd.algebra.allowance import Allowance, TooLarge
from signherd.model.scenario import SIGNS, Signs

MOST_RULES = 2000

_Sign = tuple[int, int]


def minimal_rules(outcomes: Sequence[Signs], steps: int) -> tuple[list[Signs], int | None]:
    """The rules, shortest first, and the length at which a limit cut them off, if one did."""
    if not outcomes:
        return [], None
    bits, everyone = dict[_Sign, int](), (1 << len(outcomes)) - 1
    for i, outcome in enumerate(outcomes):
        for pair in outcome.items():
            bits[pair] = bits.get(pair, 0) | 1 << i
    rules: list[Signs] = [{v: s} for v in outcomes[0] for s in SIGNS if (v, s) not in bits]
    varying = {pair: held for pair, held in sorted(bits.items()) if held != everyone}
    allowance = Allowance(steps)
    for length in range(2, len({v for v, _ in varying}) + 1):
        try:
            found = list(_extended({}, [], everyone, varying, length, allowance))
        except TooLarge:
            return rules, length - 1
        if len(rules) + len(found) > MOST_RULES and length > 2:
            return rules, length - 1
        rules += map(dict, sorted(sorted(rule.items()) for rule in found))
    return rules, None


def _extended(
    rule: dict[int, int],
    own: list[int],
    fitting: int,
    allowed: dict[_Sign, int],
    length: int,
    allowance: Allowance,
) -> Iterator[Signs]:
    """`fitting` outcomes have the whole rule. `own` has, for each sign, those that lack only it."""
    if not fitting or len(rule) == length:
        if not fitting and len(rule) == length:
            yield rule
        return
    allowance.spend(len(allowed))
    first = fitting & -fitting
    later = {pair: held for pair, held in allowed.items() if held & first}
    for (v, sign), held in allowed.items():
        if not held & first and v not in rule:
            kept = [bits & held for bits in own]
            if all(kept):
                longer, kept = rule | {v: sign}, [*kept, fitting & ~held]
                yield from _extended(longer, kept, fitting & held, later, length, allowance)
            later[v, sign] = held
