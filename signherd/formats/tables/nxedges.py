"""The edge lists of `networkx.write_edgelist`, whose third cell is a dict. It is not evaluated."""

from __future__ import annotations

import re

from signherd.formats.assembly import Assembly
from signherd.formats.attributes import Attributed, add_attributed
from signherd.formats.options import Options, Reading
from signherd.formats.tables.directions import declared_direction
from signherd.formats.tables.table import lines
from signherd.model.errors import InputError

_TOKEN = re.compile(r"""'(?:[^'\\]|\\.)*+'|"(?:[^"\\]|\\.)*+"|[^'"{}()\[\],:]++|.""")
_WRAPPED = re.compile(r"(?:(?:np|numpy)\.\w+|Decimal)\((.*)\)")
_FRACTION = re.compile(r"Fraction\((-?[0-9]+), ?([0-9]+)\)")


def read_nxedges(text: str, options: Options) -> Reading:
    assembly = Assembly(options)
    edges: list[Attributed] = []
    remarks = []
    for number, line in enumerate(map(str.strip, lines(text)), 1):
        ends, brace, rest = line.partition("{")
        names = [name.strip() for name in ends[:-1].split(ends[-1:].strip(" ") or None)]
        data = _attributes(rest) if brace else None
        if line.startswith(("#", "%")):
            if data is not None and len(names) == 2 and names[0].strip("#%"):
                raise InputError(
                    f"line {number} could be an edge or a comment: rename the node, "
                    "or put a space after the mark"
                )
            remarks.append((number, line))
        elif data is not None and len(names) == 2 and all(names):
            edges.append((names[0], names[1], data, number))
        elif line:
            assembly.reject(line, number)
    roles = add_attributed(assembly, edges, options.weight_column, "--weight-column", "line")
    directed = options.direction(declared_direction(remarks), assembly.notes)
    return Reading(assembly.network(directed), "edges", columns=roles.used())


def _attributes(text: str) -> dict[str, str] | None:
    """The items of a dict, given without its opening brace, or None if it is none."""
    data: dict[str, str] = {}
    key, piece, depth = None, "", 0
    for match in _TOKEN.finditer(text):
        token = match[0]
        if depth or token not in (",", ":", "}"):
            depth += (token in "([{") - (token in ")]}")
            piece += token
        elif token == ":":
            key, piece = _unwrapped(piece), ""
        else:
            if key is not None:
                data[key] = _unwrapped(piece)
            elif piece.strip():
                return None
            if token == "}":
                return data if text[match.end() :].strip()[:1] in ("", "#") else None
            key, piece = None, ""
    return None


def _unwrapped(literal: str) -> str:
    text = literal.strip()
    if fraction := _FRACTION.fullmatch(text):
        return f"{fraction[1]}/{fraction[2]}"
    if wrapped := _WRAPPED.fullmatch(text):
        text = wrapped[1]
    return text[1:-1] if text[:1] in ("'", '"') else text
