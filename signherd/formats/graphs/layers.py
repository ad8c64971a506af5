"""Files with several relations on the same nodes: which of them to read, and with which signs."""

from __future__ import annotations

import re
from collections.abc import Iterable

from signherd.formats import weights
from signherd.formats.messages import listed
from signherd.formats.options import Options
from signherd.formats.signs import quietly
from signherd.model.errors import InputError

_WORDS = {
    "-": re.compile(r"neg(ative)?([\W_]|[0-9]|$)|(dislik|antagon|conflict)"),
    "+": re.compile(r"pos(itive)?([\W_]|[0-9]|$)|\blik(e|ing)"),
}


def _sign_in(name: str) -> str:
    """The sign that a layer's name gives it, as "GAMANEG" and "allies" do, or else ""."""
    text = name[-200:].casefold()
    for sign, pattern in _WORDS.items():
        if pattern.search(text):
            return sign
    weight = quietly(text)
    return "+" if weight == weights.PLUS else "-" if weight == weights.MINUS else ""


def choose(
    names: list[str], noun: str, options: Options, notes: list[str], doubts: list[str] | None = None
) -> dict[int, str]:
    """The positions of the layers to read, each with its sign.

    If neither the options nor the names settle it, that is an error, or else one of the `doubts`.
    """
    # With nothing to choose from, --signs 1=+,2=- is about the values and not the layer's number.
    words = {} if names == ["1"] else options.signs
    said = [words.get(weights.tidy(name), "") for name in names]
    if options.sheet is not None:
        k = _position(names, str(options.sheet))
        chosen = {k: said[k]}
    elif any(said):
        chosen = {k: sign for k, sign in enumerate(said) if sign}
    elif len(names) == 1:
        return {0: ""}
    elif sorted(map(_sign_in, names)) == ["+", "-"]:
        chosen = dict(enumerate(map(_sign_in, names)))
    else:
        advice = (
            f"the file holds {len(names)} {noun}s ({listed(names, 12)}): choose one with --sheet, "
            "or give some their signs with --signs NAME=+,NAME=-"
        )
        if doubts is None:
            raise InputError(advice)
        doubts.append(f"all are read together, since {advice}")
        return dict(enumerate(said))
    parts = (f"{listed([names[k]])}{f' as {sign}' * bool(sign)}" for k, sign in chosen.items())
    notes.append(f"read {' and '.join(parts)}")
    return chosen


def _position(names: list[str], wanted: str) -> int:
    for spellings in (names, [name.casefold() for name in names]):
        for spelling in (wanted, wanted.casefold()):
            if spelling in spellings:
                return spellings.index(spelling)
    if re.fullmatch("[0-9]{1,9}", wanted) and 1 <= int(wanted) <= len(names):
        return int(wanted) - 1
    raise InputError(f"no network or layer is named {wanted!r}; there are {listed(names, 12)}")


def unsigned_doubt(name: str, values: Iterable[str]) -> list[str]:
    """A warning if a layer is named as negative, and yet read with no negative value."""
    if _sign_in(name) != "-" or any(weights.tidy(value).startswith("-") for value in values):
        return []
    return [f"{listed([name])} is read as positive despite its name: use --signs '{name[:80]}=-'"]


def signed(value: str, sign: str) -> str:
    """A value of a layer with this sign. One that is negative already stays so."""
    if sign in ("", "+"):
        return value
    weight = weights.parse(value)
    if weight is None or weight == weights.ZERO:
        return value
    if sign in ("?", "0"):
        return sign
    negated = sign[0] == "-" and weight.value > 0
    number = ("-" * negated + weights.tidy(value).lstrip("+")) if weight.measured else sign[0]
    return number + sign[1:]
