"""Every format that is read: how to tell it by content, and who reads it.

A format's mark is how its files begin. Every mark takes time linear in the file.
"""

from __future__ import annotations

import re
from typing import NamedTuple

from signherd.formats.source import zip_kind
from signherd.model.errors import InputError

_COMMENTS = r"(?:\s*+[#%][^\r\n]*+)*+\s*+"
_LINE_END = r"[ \t]*+(?=[#\r\n]|\Z)"
_PROLOG = r"(?s)(?:\s*+(?:<\?.*?\?>|<!--.*?-->|<!DOCTYPE[^>\[]*+(?:\[.*?\]\s*+)?>))*+\s*+"


def _xml(root: str) -> str:
    return rf"{_PROLOG}<(?:\w++:)?{root}[\s>/]"


def _somewhere(pattern: str) -> str:
    return rf"(?=(?s:.*?)(?:{pattern}))"


def _some_line(pattern: str) -> str:
    return _somewhere(rf"(?<![^\r\n])(?:{pattern})")


def _every_line(pattern: str) -> str:
    return rf"(?=(?:{_COMMENTS}(?:{pattern}){_LINE_END})++{_COMMENTS}\Z)"


# The old MATLAB format has no signature, only a header of five small integers.
_OLD_MAT = rb".\0\0\0...\0...\0[\0\1]\0\0\0[\2-\x40]\0\0\0[A-Za-z]"
MAT = rb"(?s).{124}(?:\0[\1\2]IM|\x01\0MI)|" + _OLD_MAT
OCTAVE = (
    r"\s*+# Created by Octave|(?s:.{0,2000}?)(?<![^\r\n])[#%] *+name:[^\r\n]*+\s++"
    r"[#%]\s*type:[ \w]{0,40}(?:matrix|scalar|struct|string|cell|bool|range|class|handle)\s"
)

MTX = r"\s*(?i:%%?MatrixMarket)"

GML = _COMMENTS + r'(?:\w++\s++(?:"[^"]*+"|[\d.]++)\s++){0,9}(?i:graph)\s*\['
PAJEK = _COMMENTS + r"(?i:\*(?:network|vertices)\s)"
NXEDGES = _COMMENTS + r"""[^\r\n{"]+[\s,;|]\{(?:['"][^\r\n]*)?\}[ \t]*(?:[\r\n]|\Z)"""
DL = r"(?i)\s*+dl[\s,]++(?:n[rcm]?\s*+=|n\s++[0-9]++\s++[a-z]|format\b|\w*+\s*+labels\b|data:)"
DOT = (
    r"(?si)(?:\s*+(?://[^\r\n]*+|#[^\r\n]*+|/\*.*?\*/))*+\s*+(?:strict\s++)?(?:di)?graph\b"
    r'\s*+(?:"(?:[^"\\]|\\.)*+"|[^\s{",]*+)\s*+(?://[^\r\n]*+\s*+)?\{'
)

MMP = _xml("mentalmodeler") + r"|\s*+\{" + _somewhere(r'"concepts"\s*+:\s*+\[')
_LOOPY_LINK = r"(?:\[InternetShortcut\]\s++URL=)?https?://[^\s?]*+\?(?:[^\s&]*+&)*?data=(?:\[|%5B)"
_LOOPY_NODE = r'(?:(?:\[|%5B)\s*+){3}(?:[-0-9.\s]++(?:,|%2C)){4}\s*+(?:"|%22)'
LOOPY = rf'\s*+(?:{_LOOPY_LINK}|{_LOOPY_NODE}|\{{\s*+"nodes"' + _somewhere('"UID"') + ")"
# An equation ends with "~ units ~ comment |", on lines of their own or run together.
VENSIM = r"\s*+\{UTF-8\}|[^~|]{1,9999}+(?:(?<=\s)~[^~|]*+(?<=\s)|~\s*+)~[^|]*+\|" + _LINE_END

# Regulations with none of AEON's own marks are a SIF file, and read the same.
_REGULATION = r"[\w{}]++[ \t]*+-[>|?]\??[ \t]*+[\w{}]++"
_UPDATE = r"\$[ \t]*+[\w{}]++[ \t]*+:[^\r\n]*+"
AEON = (
    rf"(?={_COMMENTS}(?:{_UPDATE}|{_REGULATION}{_LINE_END}))"
    + rf"(?:{_some_line(_UPDATE + '|#position:')}|{_every_line(_REGULATION)}"
    + _somewhere(r"-[>|]?\?|\w-\|")
    + ")"
)

# With no header, only an operator tells rules from a list of pairs.
_TARGETS = r"(?i:targets?\s*+,\s*+(?:factors?|functions?)(?:\s*+,\s*+probabilities)?)"
BNET = (
    rf"{_COMMENTS}(?:{_TARGETS}{_LINE_END}|(?!(?i:source|from)\b)"
    + _every_line(r"[\w.]++[ \t]*+,[\w.!&|() \t]++")
    + _somewhere(r"[,&|(][ \t]*+!|[ )][&|][ (]")
    + ")"
)

# Likewise QPress needs what SIF lacks: a mark of its own, no blanks round an arrow, a source of
# several words, or shafts of two lengths.
_ARROW = r"[^\r\n<>*,;|]*+(?:[<*]>?-|(?<=-)[>*<])[^\r\n,;|]*+" + _LINE_END
_NOT_SIF = r"[^\r\n<>*#]*+(?:[<*]>?-|(?<=-)[*<]|(?<=\w-)>)|\w++ ++\w[^\r\n\t>]*+(?<=-)>"
QPRESS = (
    rf"(?={_COMMENTS}{_ARROW})(?!(?s:.*?)-\|)"
    + f"(?:{_some_line(_NOT_SIF)}|{_somewhere('[^-]->')}{_somewhere('-->')})"
)


class Format(NamedTuple):
    reader: str
    """Where it is in formats/. It takes text and options, or bytes, their kind and options."""
    mark: str | bytes | None = None
    """A pattern for the start of the file. A format in a zip archive has none."""
    needs: str = ""
    """Words of which the text holds at least one. Most marks then need no compiling."""
    part: str | None = None
    """The option that chooses among several networks in one file."""
    suffix: str | None = None
    """For a format with no sure mark, the end of a file's name that settles it."""


FORMATS = {
    "xls": Format("tables.workbook:read_workbook", rb"\xd0\xcf\x11\xe0", part="sheet"),
    "xlsx": Format("tables.workbook:read_workbook", part="sheet"),
    "ods": Format("tables.workbook:read_workbook", part="sheet"),
    "npy": Format("arrays.variables:read_arrays", rb"\x93NUMPY"),
    "npz": Format("arrays.variables:read_arrays", part="variable"),
    "mat": Format("arrays.variables:read_arrays", MAT, part="variable"),
    "octave": Format("arrays.variables:read_octave", OCTAVE, "name: Octave", "variable"),
    "mtx": Format("arrays.mtx:read_mtx", MTX, "%"),
    "pajek": Format("graphs.pajek:read_pajek", PAJEK, "*", "sheet"),
    "dl": Format("graphs.ucinet:read_dl", DL, "dl dL Dl DL", "sheet"),
    "dot": Format("graphs.dot:read_dot", DOT, "{"),
    "gml": Format("graphs.gml:read_gml", GML, "["),
    "graphml": Format("graphs.graphml:read_graphml", _xml("graphml"), "<"),
    "gexf": Format("graphs.gexf:read_gexf", _xml("gexf"), "<"),
    "dia": Format("tools.qpress:read_dia", _xml("diagram"), "<"),
    "sbml": Format("tools.sbml:read_sbml", _xml("sbml"), "<"),
    "mmp": Format("tools.maps:read_mmp", MMP, "< {"),
    "loopy": Format("tools.maps:read_loopy", LOOPY, "[ { %5B", suffix=".loopy"),
    "vensim": Format("tools.vensim:read_vensim", VENSIM, "~ {", suffix=".mdl"),
    "aeon": Format("tools.boolean:read_aeon", AEON, "$ > | ?", suffix=".aeon"),
    "bnet": Format("tools.boolean:read_bnet", BNET, "! & | f F", suffix=".bnet"),
    "qpress": Format("tools.qpress:read_arrows", QPRESS, "< > *"),
    "nxedges": Format("tables.nxedges:read_nxedges", NXEDGES, "{"),
}
"""The first format whose mark fits is taken. Text that none fits is a table."""

_TEXTS = {name: f.mark for name, f in FORMATS.items() if isinstance(f.mark, str)}
TABLES = ("edges", "matrix", "sif", "topo")
CHOICES = {
    "format": (*TABLES, *(n for n in _TEXTS if n != "nxedges")),
    "rows": ("source", "target"),
    "decimal": ("point", "comma"),
    "unsigned": ("unknown", "drop", "positive"),
    "both_signs": ("unknown", "drop"),
    "names": ("exact", "merge"),
    "repeats": ("first", "last", "sum"),
}
"""The values that the options of `read` may take."""

_LIKE_TABLES = ("aeon", "bnet", "qpress", "vensim", "dl")
"""A table could fit their marks, so --format may overrule them."""

_UNREAD = {
    r"\s*<(?:\?xml|!(?i:doctype)|(?i:html))": "this is HTML or XML, but in no format that is read",
    r'\s*(?:\{\s*"|\[\s*[\[{])': "this is JSON or a nested list, but in no format that is read",
    r"version https://git-lfs": "this is a Git LFS pointer, not the file itself",
}


def binary_kind(data: bytes) -> str | None:
    """The name of a binary format, or None for text."""
    if kind := zip_kind(data):
        return kind
    for name, entry in FORMATS.items():
        if isinstance(entry.mark, bytes) and re.match(entry.mark, data):
            return name
    if data.startswith((b"Octave-1-", b"\x89HDF")):
        raise InputError("of Octave's and HDF5 files, only those saved with -text or -v7 are read")
    return None


def text_kind(text: str, chosen: str | None, suffix: str) -> str | None:
    """The format to read the text as, or None for a table. `chosen` is the user's --format."""
    likely = (name for name in _TEXTS if any(w in text for w in FORMATS[name].needs.split()))
    found = next((name for name in likely if re.match(_TEXTS[name], text)), None)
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
    if found in CHOICES["format"]:
        raise InputError(f"this is a {found} file, so leave out --format {kind}")
    return None
