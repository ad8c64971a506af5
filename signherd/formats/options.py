"""What the user says about a file, and what a reader found in it."""

from __future__ import annotations

import copy
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from signherd.formats.registry import CHOICES
from signherd.formats.weights import PLUS, UNKNOWN, Weight, vocabulary
from signherd.model.errors import InputError
from signherd.model.network import Network


@dataclass(eq=False, repr=False)
class Options:
    """The keywords of `read`. Without its option, a record that is not one edge is refused."""

    directed: bool | None = None
    format: str | None = None
    rows: str | None = None
    source_column: str | int | None = None
    target_column: str | int | None = None
    weight_column: str | int | None = None
    header: bool | None = None
    delimiter: str | None = None
    decimal: str | None = None
    encoding: str | None = None
    sheet: str | int | None = None
    variable: str | None = None
    unsigned: str | None = None
    both_signs: str | None = None
    repeats: str | None = None
    skip_bad_lines: bool = False
    sign_column: str | int | None = None
    signs: Mapping[str, str] = field(default_factory=dict)
    """The user's words for the signs, which become a `vocabulary`."""
    names: str | None = None
    split: str | None = None
    drop: Any = None
    """A name or several, which become a tuple."""
    strict: bool = False

    def __post_init__(self) -> None:
        self.signs = vocabulary({} if self.signs is None else self.signs)
        several = isinstance(self.drop, Iterable) and not isinstance(self.drop, str)
        drop = () if self.drop is None else self.drop if several else [self.drop]
        self.drop = tuple(map(str, drop))
        if self.split is not None and not (isinstance(self.split, str) and self.split):
            raise InputError(f"split must be the text between two names, not {self.split!r}")
        if self.split == "newline":
            self.split = "\n"
        for name, allowed in CHOICES.items():
            if (value := getattr(self, name)) not in (None, *allowed):
                raise InputError(f"{name} must be one of {', '.join(allowed)}, not {value!r}")
        for name in ("directed", "header", "strict"):
            if (value := getattr(self, name)) not in (None, True, False):
                raise InputError(f"{name} must be True or False, not {value!r}")

    @property
    def columns(self) -> dict[str, str | int | None]:
        """The user's choice for each role."""
        return {r: getattr(self, f"{r}_column") for r in ("source", "target", "weight", "sign")}

    @property
    def fill(self) -> Weight | None:
        """What a record with no sign is read as."""
        return {"unknown": UNKNOWN, "positive": PLUS}.get(self.unsigned or "")

    def direction(self, declared: bool | None, notes: list[str]) -> bool:
        """Whether a list of edges is directed, given what its file declares."""
        if self.directed is None:
            if declared is None:
                notes.append("no direction is declared, so read as directed; see --undirected")
            return declared is not False
        if declared is False and self.directed:
            notes.append("declared undirected, but each edge is read as one arc, as it is written")
        elif declared and not self.directed:
            notes.append("declared directed, but read as undirected")
        return bool(self.directed)


@dataclass(eq=False, repr=False)
class Reading:
    """A network and how it was read."""

    network: Network
    format: str
    rows: str | None = None
    columns: dict[str, str] = field(default_factory=dict)
    encoding: str | None = None
    inputs: Any = None
    """The file's own B, as its library gave it."""
    blank: frozenset[str] = frozenset()
    """Labels of a matrix whose row and column hold nothing, not even a zero."""
    exact_names: bool = False
    """Whether the file says that each name is one node, as typed."""

    def remarked(self, notes: Sequence[str] = (), warnings: Sequence[str] = ()) -> Reading:
        # `replace` would check every edge again.
        network = copy.copy(self.network)
        object.__setattr__(network, "notes", (*notes, *network.notes))
        object.__setattr__(network, "warnings", (*warnings, *network.warnings))
        return replace(self, network=network)
