"""Every format that is read: how to tell it by content, and who reads it."""

from __future__ import annotations

import re
from typing import NamedTuple

from signherd.formats import signatures
from signherd.formats.source import zip_kind
from signherd.model.errors import InputError


class Format(NamedTuple):
    reader: str
    """For `lazy.load`. It takes text and options, or else bytes, their kind and options."""
    mark: str | bytes | None = None
    """A pattern for the start of the file. A format in a zip archive has none."""
    part: str | None = None
    """The option that chooses among several networks in one file."""
    suffix: str | None = None
    """For a format with no sure mark, the end of a file's name that settles it."""


FORMATS = {
    "npy": Format("formats.arrays.variables:read_arrays", rb"\x93NUMPY"),
    "npz": Format("formats.arrays.variables:read_arrays", None, "variable"),
    "mat": Format("formats.arrays.variables:read_arrays", signatures.MAT, "variable"),
    "octave": Format("formats.arrays.variables:read_octave", signatures.OCTAVE, "variable"),
    "mtx": Format("formats.arrays.mtx:read_mtx", r"\s*(?i:%%?MatrixMarket)"),
    "pajek": Format("formats.graphs.pajek:read_pajek", signatures.PAJEK, "sheet"),
    "dl": Format("formats.graphs.ucinet:read_dl", signatures.DL, "sheet"),
    "dot": Format("formats.graphs.dot:read_dot", signatures.DOT),
    "gml": Format("formats.graphs.gml:read_gml", signatures.GML),
    "graphml": Format("formats.graphs.graphml:read_graphml", signatures.xml("graphml")),
    "gexf": Format("formats.graphs.gexf:read_gexf", signatures.xml("gexf")),
    "dia": Format("formats.tools.qpress:read_dia", signatures.xml("diagram")),
    "sbml": Format("formats.tools.sbml:read_sbml", signatures.xml("sbml")),
    "mmp": Format("formats.tools.maps:read_mmp", signatures.MMP),
    "loopy": Format("formats.tools.maps:read_loopy", signatures.LOOPY, suffix=".loopy"),
    "vensim": Format("formats.tools.vensim:read_vensim", signatures.VENSIM, suffix=".mdl"),
    "aeon": Format("formats.tools.boolean:read_aeon", signatures.AEON, suffix=".aeon"),
    "bnet": Format("formats.tools.boolean:read_bnet", signatures.BNET, suffix=".bnet"),
    "qpress": Format("formats.tools.qpress:read_arrows", signatures.QPRESS),
    "nxedges": Format("formats.tables.nxedges:read_nxedges", signatures.NXEDGES),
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
    marks = ((name, entry.mark) for name, entry in FORMATS.items())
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
