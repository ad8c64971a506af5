"""Every format that is read: how to tell it by content, and who reads it."""

from __future__ import annotations

import re
from typing import NamedTuple

from signherd.formats import signatures
from signherd.formats.source import zip_kind
from signherd.model.errors import InputError


class Format(NamedTuple):
    reader: str
    """Where it is in formats/. It takes text and options, or bytes, their kind and options."""
    mark: str | bytes | None = None
    """A pattern for the start of the file. A format in a zip archive has none."""
    needs: str = ""
    """Characters of which the text holds at least one. Most marks then need no compiling."""
    part: str | None = None
    """The option that chooses among several networks in one file."""
    suffix: str | None = None
    """For a format with no sure mark, the end of a file's name that settles it."""


FORMATS = {
    "npy": Format("arrays.variables:read_arrays", rb"\x93NUMPY"),
    "npz": Format("arrays.variables:read_arrays", part="variable"),
    "mat": Format("arrays.variables:read_arrays", signatures.MAT, part="variable"),
    "octave": Format("arrays.variables:read_octave", signatures.OCTAVE, "#%", "variable"),
    "mtx": Format("arrays.mtx:read_mtx", signatures.MTX, "%"),
    "pajek": Format("graphs.pajek:read_pajek", signatures.PAJEK, "*", "sheet"),
    "dl": Format("graphs.ucinet:read_dl", signatures.DL, "lL", "sheet"),
    "dot": Format("graphs.dot:read_dot", signatures.DOT, "{"),
    "gml": Format("graphs.gml:read_gml", signatures.GML, "["),
    "graphml": Format("graphs.graphml:read_graphml", signatures.xml("graphml"), "<"),
    "gexf": Format("graphs.gexf:read_gexf", signatures.xml("gexf"), "<"),
    "dia": Format("tools.qpress:read_dia", signatures.xml("diagram"), "<"),
    "sbml": Format("tools.sbml:read_sbml", signatures.xml("sbml"), "<"),
    "mmp": Format("tools.maps:read_mmp", signatures.MMP, "<{"),
    "loopy": Format("tools.maps:read_loopy", signatures.LOOPY, "[{%", suffix=".loopy"),
    "vensim": Format("tools.vensim:read_vensim", signatures.VENSIM, "~{", suffix=".mdl"),
    "aeon": Format("tools.boolean:read_aeon", signatures.AEON, "$>|?", suffix=".aeon"),
    "bnet": Format("tools.boolean:read_bnet", signatures.BNET, "!&|fF", suffix=".bnet"),
    "qpress": Format("tools.qpress:read_arrows", signatures.QPRESS, "<>*"),
    "nxedges": Format("tables.nxedges:read_nxedges", signatures.NXEDGES, "{"),
}
"""The first format whose mark fits is taken. Text that none fits is a table."""

TABLES = ("edges", "matrix", "sif", "topo")
NAMES = (*TABLES, *(n for n, f in FORMATS.items() if isinstance(f.mark, str) and n != "nxedges"))
"""The choices of --format."""

_LIKE_TABLES = ("aeon", "bnet", "qpress", "vensim", "dl")
"""A table could fit their marks, so --format may overrule them."""

_UNREAD = {
    r"\s*<(?:\?xml|!(?i:doctype)|(?i:html))": "this is HTML or XML, but in no format that is read",
    r'\s*(?:\{\s*"|\[\s*[\[{])': "this is JSON or a nested list, but in no format that is read",
    r"version https://git-lfs": "this is a Git LFS pointer, not the file itself",
}


def binary_kind(data: bytes) -> str | None:
    """The name of a binary format, or a workbook's kind, or None for text."""
    for name, entry in FORMATS.items():
        if isinstance(entry.mark, bytes) and re.match(entry.mark, data):
            return name
    if data.startswith((b"Octave-1-", b"\x89HDF")):
        raise InputError("of Octave's and HDF5 files, only those saved with -text or -v7 are read")
    return zip_kind(data)


def text_kind(text: str, chosen: str | None, suffix: str = "") -> str | None:
    """The format to read the text as, or None for a table. `chosen` is the user's --format."""
    marks = ((name, f.mark) for name, f in FORMATS.items() if any(c in text for c in f.needs))
    found = next((n for n, mark in marks if isinstance(mark, str) and re.match(mark, text)), None)
    if found in _LIKE_TABLES and (chosen in TABLES or (chosen is None and suffix == ".sif")):
        return None
    if (found, chosen) == ("nxedges", "edges"):
        return found
    kind = chosen or found or next((n for n, f in FORMATS.items() if f.suffix == suffix), None)
    if kind in FORMATS:
        return kind
    for mark, complaint in _UNREAD.items():
        if kind is None and re.match(mark, text):
            raise InputError(complaint)
    if found in NAMES:
        raise InputError(f"this is a {found} file, so leave out --format {kind}")
    return None
