"""Every format that is read: how to tell it by content, and who reads it."""

from __future__ import annotations

import re
from typing import NamedTuple

from signherd.formats.source import zip_kind
from signherd.model.errors import InputError


class Format(NamedTuple):
    reader: str
    """For `lazy.load`. It takes text and options, or else bytes, their kind and options."""
    mark: str | bytes | None = None
    """A pattern for the start of the file. A format in a zip archive has none."""
    part: str | None = None
    """The option that chooses among several networks in one file."""


_COMMENTS = r"(?:\s*+[#%][^\r\n]*+)*+\s*+"
_GML = _COMMENTS + r'(?:\w++\s++(?:"[^"]*+"|[\d.]++)\s++){0,9}(?i:graph)\s*\['
_PAJEK = _COMMENTS + r"(?i:\*(?:network|vertices)\s)"
_NXEDGES = _COMMENTS + r"""[^\r\n{"]+[\s,;|]\{(?:['"][^\r\n]*)?\}[ \t]*(?:[\r\n]|\Z)"""
# The old MATLAB format has no signature, only a header of five small integers.
_OLD_MAT = rb".\0\0\0...\0...\0[\0\1]\0\0\0[\2-\x40]\0\0\0[A-Za-z]"
_MAT = rb"(?s).{124}(?:\0[\1\2]IM|\x01\0MI)|" + _OLD_MAT


def _xml(root: str) -> str:
    return rf"(?s)\s*<(?:.{{0,20000}}?<)?(?:\w+:)?{root}[\s>]"


FORMATS = {
    "npy": Format("formats.arrays.variables:read_arrays", rb"\x93NUMPY"),
    "npz": Format("formats.arrays.variables:read_arrays", None, "variable"),
    "mat": Format("formats.arrays.variables:read_arrays", _MAT, "variable"),
    "mtx": Format("formats.arrays.mtx:read_mtx", r"\s*(?i:%%?MatrixMarket)"),
    "pajek": Format("formats.graphs.pajek:read_pajek", _PAJEK),
    "gml": Format("formats.graphs.gml:read_gml", _GML),
    "graphml": Format("formats.graphs.graphml:read_graphml", _xml("graphml")),
    "gexf": Format("formats.graphs.gexf:read_gexf", _xml("gexf")),
    "nxedges": Format("formats.tables.nxedges:read_nxedges", _NXEDGES),
}
"""The first format whose mark fits is taken. Text that none fits is a table."""

TABLES = ("edges", "matrix", "sif", "topo")
NAMES = (*TABLES, *(n for n, f in FORMATS.items() if isinstance(f.mark, str) and n != "nxedges"))
"""The choices of --format."""

_UNREAD = {
    r"\s*<(?:\?xml|!(?i:doctype)|(?i:html))": "this is HTML or XML, but not GraphML or GEXF",
    r'\s*(?:\{\s*"|\[\s*[\[{])': "this is JSON or a nested list, which is not a network format",
    r"version https://git-lfs": "this is a Git LFS pointer, not the file itself",
    r"\s*(?:strict\s+)?(?:di)?graph\b[^\n{]*\{": "DOT is not read; save it as GraphML or CSV",
}


def binary_kind(data: bytes) -> str | None:
    """The name of a binary format, or a workbook's kind, or None for text."""
    for name, entry in FORMATS.items():
        if isinstance(entry.mark, bytes) and re.match(entry.mark, data):
            return name
    return zip_kind(data)


def text_kind(text: str, chosen: str | None) -> str | None:
    """The format to read the text as, or None for a table. `chosen` is the user's --format."""
    marks = ((name, entry.mark) for name, entry in FORMATS.items())
    found = next((n for n, mark in marks if isinstance(mark, str) and re.match(mark, text)), None)
    kind = found if chosen is None or (found, chosen) == ("nxedges", "edges") else chosen
    if kind in FORMATS:
        return kind
    for mark, complaint in _UNREAD.items():
        if kind is None and re.match(mark, text):
            raise InputError(complaint)
    if found in NAMES:
        raise InputError(f"this is a {found} file, so leave out --format {kind}")
    return None
