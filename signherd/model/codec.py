"""The one way between typed parts of a result and JSON data."""

from __future__ import annotations

import json
from functools import cache
from typing import Annotated, Any, TypeVar, get_args, overload

import msgspec

from signherd.model.nesting import deep_stack

T = TypeVar("T")
Unchecked = Annotated[T, "unchecked"]
"""The type of a field that the verifier takes on trust, and says so. It checks all others."""


class Part(msgspec.Struct, frozen=True, forbid_unknown_fields=True, omit_defaults=True):
    """A part of a result. A field that has its default is left out of the JSON."""

    def unchecked(self) -> tuple[str, ...]:
        """The `Unchecked` fields. A part adds any that are so only in some of its instances."""
        return _marked(type(self))


@cache
def _marked(shape: type[Part]) -> tuple[str, ...]:
    return tuple(f.name for f in msgspec.structs.fields(shape) if "unchecked" in get_args(f.type))


def to_json(value: object) -> Any:
    """Plain dictionaries and lists, from a part or from data that holds parts."""
    # The way through text turns tuples into lists. The standard library's takes any node name.
    with deep_stack():
        return json.loads(json.dumps(msgspec.to_builtins(value)))


@overload
def from_json(data: object, shape: type[T]) -> T: ...
@overload
def from_json(data: object, shape: object) -> Any: ...
def from_json(data: object, shape: Any) -> Any:
    """Data as a part, or as one of a union. Raises `msgspec.ValidationError`, naming the place."""
    with deep_stack():
        return msgspec.convert(data, shape)
