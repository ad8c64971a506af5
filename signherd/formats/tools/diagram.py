"""What the modelling tools share: labelled boxes, and arrows that each carry one sign or weight."""

from __future__ import annotations

import json
from collections import Counter, defaultdict
from collections.abc import Iterable
from typing import Any

from signherd.formats import weights
from signherd.formats.assembly import Assembly
from signherd.formats.messages import Tally, listed
from signherd.formats.options import Options, Reading
from signherd.model.errors import InputError


class Diagram:
    def __init__(self, format: str, options: Options, unit: str = "line") -> None:
        self.assembly = Assembly(options, unit)
        self.assembly.parallel = True
        self.options = options
        self._format, self._unit = format, unit
        self._doubts: dict[tuple[str, str, str], Tally] = defaultdict(Tally)

    def add_nodes(self, labels: Iterable[tuple[str, str]]) -> dict[str, str]:
        """Add nodes by id and label, and give the name of each id."""
        names: dict[str, str] = {}
        for key, label in labels:
            if key in names:
                raise InputError(f"two nodes have the id {key[:40]!r}")
            names[key] = " ".join(map(str.strip, label.strip().splitlines())) or key
        counts = Counter(names.values())
        for key, name in names.items():
            if counts[name] > 1:
                names[key] = f"{name} ({key})"
                fault = "with a shared label, kept apart by their ids"
                self.doubt("node", fault, listed([names[key]]), "rename or join them in the tool")
            self.assembly.node(names[key])
        if len(self.assembly.index) < len(names):
            raise InputError("some nodes share a label; rename them")
        return names

    def add_arc(self, source: str, target: str, sign: str, line: int) -> None:
        """Add an arc whose sign or weight the reader has worked out."""
        try:
            weight = weights.parse(sign)
        except InputError as error:
            raise InputError(f"{self._unit} {line} ({arrow(source, target)}): {error}") from None
        self.assembly.record(source, target, weight, sign or arrow(source, target), line)

    def meaning(self, word: str, usual: str) -> str:
        """What --signs makes of a word in the file, or else what the tool means by it."""
        return self.options.signs.get(weights.tidy(word), usual)

    def doubt(self, noun: str, fault: str, where: str, remedy: str) -> None:
        """Doubts of one kind become one warning."""
        self._doubts[noun, fault, remedy].add(where)

    def reading(self) -> Reading:
        for (noun, fault, remedy), tally in self._doubts.items():
            self.assembly.warnings.append(f"{tally.of(noun, fault)}: {remedy}")
        directed = self.options.direction(True, self.assembly.notes)
        return Reading(self.assembly.network(directed), self._format)


def arrow(source: str, target: str) -> str:
    return f"{listed([source])} -> {listed([target])}"


def parse_json(text: str) -> Any:
    """Numbers stay text, and so stay exact."""
    try:
        return json.loads(text, parse_float=str, parse_int=str, parse_constant=str, strict=False)
    except json.JSONDecodeError as error:
        raise InputError(f"line {error.lineno}: malformed JSON ({error.msg})") from None
    except RecursionError:
        raise InputError("the JSON is nested too deep") from None


def records(items: Any, what: str, fields: dict[str, int]) -> list[dict[str, str]]:
    """The fields of JSON objects by name, or of lists by position. A missing one is empty."""
    if not isinstance(items, list) or not all(isinstance(item, list | dict) for item in items):
        raise InputError(f"expected a list of {what}")
    found: list[dict[str, str]] = []
    for item in items:
        if isinstance(item, list):
            item = {name: item[k] for name, k in fields.items() if k < len(item)}
        record = {name: item.get(name) or "" for name in fields}
        if not all(isinstance(value, str) for value in record.values()):
            raise InputError(f"entry {len(found) + 1} of the {what} is damaged")
        # JSON can spell half of a character.
        found.append({name: v.encode(errors="replace").decode() for name, v in record.items()})
    return found
