"""Which of an edge's columns or attributes hold its weight, sign and limits."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any
from unicodedata import normalize

from signherd.formats import weights
from signherd.formats.assembly import Assembly, listed
from signherd.formats.weights import Weight
from signherd.model.errors import InputError

# Each list is in order of preference.
WEIGHT_NAMES = (
    *("weight", "weights", "edgeweight", "signedweight", "w", "value", "rating", "strength"),
    *("coefficient", "gain", "magnitude", "correlation", "score"),
)
SIGN_NAMES = (
    *("sign", "signs", "edgesign", "polarity", "interaction", "interactiontype", "effect"),
    *("regulation", "modeofregulation", "mor", "mode", "influence", "relation", "relationship"),
    *("type", "edgetype"),
)
_SURE_SIGN_NAMES = ("sign", "signs", "edgesign", "polarity", "effect", "regulation")
_LOW_NAMES = ("min", "minimum", "minweight", "weightmin", "low", "lower", "lowerbound")
_HIGH_NAMES = ("max", "maximum", "maxweight", "weightmax", "high", "upper", "upperbound")
_OPTIONAL_NAMES = ("optional", "maybeabsent")
ROLE_NAMES = frozenset(WEIGHT_NAMES + SIGN_NAMES + _LOW_NAMES + _HIGH_NAMES + _OPTIONAL_NAMES)


def folded(name: object) -> str:
    """A column's name without case, spaces, punctuation or a remark in brackets."""
    return re.sub(
        r"(?<=\w)\s*[(\[].*[)\]]$|[\W_]+", "", normalize("NFKD", str(name)[:200]).casefold()
    )


def find(names: Iterable[Any], known: Sequence[str]) -> list[Any]:
    """Those of `names` that are known, the preferred first."""
    found = [name for name in names if folded(name) in known]
    return sorted(found, key=lambda name: known.index(folded(name)))


@dataclass(frozen=True)
class Roles:
    """The name that plays each role, or None."""

    weight: Any = None
    sign: Any = None
    min: Any = None
    max: Any = None
    optional: Any = None

    def used(self) -> dict[str, Any]:
        return {role: name for role, name in vars(self).items() if name is not None}

    def read(self, cells: Mapping[Any, object]) -> Weight | None:
        """The weight of one edge, from its cells by name."""
        if any(isinstance(cells.get(name), bool) for name in (self.weight, self.sign)):
            raise InputError("True and False are not signs; use 1 and -1")
        weight = weights.parse(cells.get(self.weight))
        if cells.get(self.sign) is not None:
            direction = weights.parse(cells.get(self.sign))
            if direction and direction.value in (1, -1):
                direction = direction._replace(measured=False)
            weight = weights.signed(weight, direction)
        weight = weights.limited(weight, cells.get(self.min), cells.get(self.max))
        if weights.truth(cells.get(self.optional)) and weight and weight.value:
            return weight._replace(optional=True)
        return weight

    def said(self, cells: Mapping[Any, object]) -> object:
        """What stands where the sign should be."""
        return cells.get(self.weight if self.sign is None else self.sign)


def choose(names: Sequence[Any], values: Callable[[Any], Iterable[object]], named: Any) -> Roles:
    """Give out the roles by name and content. `named` is the user's choice of weight, if any."""
    low, high, optional = (
        next(iter(find(names, known)), None) for known in (_LOW_NAMES, _HIGH_NAMES, _OPTIONAL_NAMES)
    )
    if named is not None:
        return Roles(named, None, low, high, optional)
    sizes, signs = find(names, WEIGHT_NAMES), find(names, SIGN_NAMES)
    weight = sizes[0] if sizes else None
    # "type" and the like often hold something else, so their content has to show a sign.
    sign = next((name for name in signs if any(map(_shows_sign, values(name)))), None)
    if sign is None and (weight is None or not any(map(_shows_sign, values(weight)))):
        others = [name for name in names if name not in (weight, low, high, optional)]
        sign = next((name for name in others if _all_signs(values(name))), None)
        if sign is None and weight is not None:
            # Signs in words that are not understood must not pass for positive.
            sure = find(signs, _SURE_SIGN_NAMES)
            sign = next((name for name in sure if any(v != "" for v in values(name))), None)
    if sign is None and weight is None:
        numeric = (name for name in signs if any(weights.is_value(str(v)) for v in values(name)))
        sign = next(numeric, signs[0] if signs else None)
    return Roles(weight, sign, low, high, optional)


def _quietly(cell: object) -> Weight | None:
    try:
        return weights.parse(cell.replace(",", ".") if isinstance(cell, str) else cell)
    except InputError:
        return None


def _shows_sign(cell: object) -> bool:
    weight = _quietly(cell)
    return weight is not None and (weight.value < 0 or not weight.measured)


def _all_signs(cells: Iterable[object]) -> bool:
    """Whether the cells are signs, some negative, apart from those that say they have none."""
    negative = False
    for cell in cells:
        weight = _quietly(cell)
        if weight is None and isinstance(cell, str) and weights.says_unsigned(cell):
            continue
        if weight is None or (weight.measured and weight.value not in (1, -1)):
            return False
        negative |= weight.value < 0
    return negative


Attributed = tuple[str, str, Mapping[Any, object], int]
"""An edge of a graph: source, target, attributes, and its line or number."""


def add_attributed(
    assembly: Assembly, edges: Sequence[Attributed], named: Any, option: str, unit: str
) -> Roles:
    """Add edges whose weights are among their attributes. `option` is how to name one."""
    names = list(dict.fromkeys(name for _, _, data, _ in edges for name in data))
    if named is not None and named not in names:
        alike = [name for name in names if folded(name) == folded(named)]
        if edges and len(alike) != 1:
            have = f"the edges have {listed(names)}" if names else "the edges have none"
            raise InputError(f"no edge attribute is named {named!r}; {have}")
        named = alike[0] if alike else None
    roles = choose(names, lambda name: (e[2][name] for e in edges if name in e[2]), named)
    assembly.parallel = True
    if unused := [name for name in names if name not in roles.used().values()]:
        assembly.unsigned_hint = f", or name the attribute with {option} ({listed(unused)})"
    if roles.used() and (unused or roles.used() != {"weight": "weight"}):
        assembly.notes.append(describe(roles.used(), unused, "edge attributes"))
    for source, target, data, line in edges:
        try:
            weight = roles.read(data)
        except InputError as error:
            raise InputError(f"{unit} {line} ({listed((source, target))}): {error}") from None
        if weight is None:
            assembly.add_unsigned(source, target, roles.said(data), line)
        else:
            assembly.add(source, target, weight, line)
    return roles


def describe(used: Mapping[str, Any], unused: Sequence[Any], kind: str) -> str:
    note = f"{kind}: " + ", ".join(f"{role} = {listed([name])}" for role, name in used.items())
    return f"{note}; not used: {listed(unused)}" if unused else note
