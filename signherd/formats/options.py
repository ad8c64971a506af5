"""What the user says about a file, and what a reader found in it."""

from __future__ import annotations

import copy
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from signherd.formats.assembly import Policy
from signherd.formats.registry import NAMES
from signherd.formats.weights import vocabulary
from signherd.model.errors import InputError
from signherd.model.network import Network

CHOICES = {
    "format": NAMES,
    "rows": ("source", "target"),
    "decimal": ("point", "comma"),
    "unsigned": ("unknown", "drop", "positive"),
    "both_signs": ("unknown", "drop"),
    "names": ("exact", "merge"),
    "repeats": ("first", "last", "sum"),
}


@dataclass(frozen=True, eq=False, repr=False)
class Options(Policy):
    """The keywords of `read`."""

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
    names: str | None = None
    split: str | None = None
    drop: Any = None
    """A name or several, which become a tuple."""
    strict: bool = False

    def __post_init__(self) -> None:
        object.__setattr__(self, "signs", vocabulary({} if self.signs is None else self.signs))
        several = isinstance(self.drop, Iterable) and not isinstance(self.drop, str)
        drop = () if self.drop is None else self.drop if several else [self.drop]
        object.__setattr__(self, "drop", tuple(map(str, drop)))
        if self.split is not None and not (isinstance(self.split, str) and self.split):
            raise InputError(f"split must be the text between two names, not {self.split!r}")
        if self.split == "newline":
            object.__setattr__(self, "split", "\n")
        for name, allowed in CHOICES.items():
            if (value := getattr(self, name)) not in (None, *allowed):
                raise InputError(f"{name} must be one of {', '.join(allowed)}, not {value!r}")
        for name in ("directed", "header", "strict"):
            if (value := getattr(self, name)) not in (None, True, False):
                raise InputError(f"{name} must be True or False, not {value!r}")

    @property
    def names_columns(self) -> bool:
        return any(column is not None for column in self.columns.values())

    @property
    def columns(self) -> dict[str, str | int | None]:
        """The user's choice for each role."""
        return {r: getattr(self, f"{r}_column") for r in ("source", "target", "weight", "sign")}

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


@dataclass(frozen=True, eq=False, repr=False)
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
        if not (notes or warnings):
            return self
        # `replace` would check every edge again.
        network = copy.copy(self.network)
        object.__setattr__(network, "notes", (*notes, *network.notes))
        object.__setattr__(network, "warnings", (*warnings, *network.warnings))
        return replace(self, network=network)
