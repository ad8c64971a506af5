"""What all certificates share."""

from __future__ import annotations

from signherd.model.codec import Part

Entries = dict[str, str]
"""A vector: exact numbers by node, with 0 where none is given."""


class Kind(Part, frozen=True, tag_field="kind"):
    """A certificate."""

    @property
    def kind(self) -> str:
        return str(self.__struct_config__.tag)


class Rule(Part, frozen=True, tag_field="rule"):
    """A step of a proof of "always"."""

    @property
    def rule(self) -> str:
        return str(self.__struct_config__.tag)
