"""The names that people and tools give to an edge list's columns, and the rows that hold them."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from itertools import pairwise, zip_longest

from signherd.formats.roles import ROLE_NAMES, folded
from signherd.formats.signs import flag_sign
from signherd.formats.tables.table import column
from signherd.formats.weights import is_symbol, is_value

_NOUN = (
    "(node|vertex|gene|protein|species|variable|concept|factor|element|component)?"
    "(id|name|label|symbol|genesymbol)?"
)
SOURCE = re.compile(
    "(node)?(source|src|from|origin|sender|regulator|tf|cause|parent|upstream|start|pre|entitya"
    f"|driver|influencer|influencing|affecting){_NOUN}"
)
TARGET = re.compile(
    "(node)?(target|tgt|trg|dst|dest|destination|to|receiver|recipient|regulated|child|downstream"
    f"|end|post|entityb|influenced|affected){_NOUN}"
)
_PAIRS = [
    *({"u", "v"}, {"node1", "node2"}, {"nodea", "nodeb"}, {"vertex1", "vertex2"}),
    *({"gene1", "gene2"}, {"id1", "id2"}, {"tail", "head"}),
]
# Words this short could be anything, so they count only together.
_ENDS = """von nach, von zu, quelle ziel, ursache wirkung, van naar, bron doel, oorzaak gevolg,
    de vers, source cible, origine cible, origine destination, origen destino, fuente destino,
    desde hacia, desde hasta, causa efecto, origem destino, de para, causa efeito,
    origine destinazione, causa effetto, fran till, fra til, откуда куда, источник цель, 起点 终点,
    源 目标, 始点 終点, driver response, predictor response, subject object, cause effect, od do,
    de a, predictor outcome, exposure outcome"""
_UNIT = r"(?i)\(.*\)|\[.*\]|<.*>|str(ing)?|text|char(acter)?|double|float|int(eger)?|numeric|number"


def names_a_role(cell: str) -> bool:
    return folded(cell) in ROLE_NAMES


def paired_ends(cells: list[str]) -> tuple[str, str] | None:
    """The source and target, where their names are a known pair side by side."""
    names = [folded(cell) for cell in cells]
    row = [name for name in names if name != "predicate"]
    neighbours = {*pairwise(row), *pairwise(row[::-1])}
    for source, target in map(str.split, _ENDS.split(",")):
        if (source, target) in neighbours:
            return cells[names.index(source)], cells[names.index(target)]
    return None


def are_serial(first: str, second: str) -> bool:
    """Whether two names only count the ends, as "gene1" and "gene2" do, and so keep their order."""
    pairs = [(a, b) for a, b in zip_longest(folded(first), folded(second), fillvalue="") if a != b]
    return len(pairs) <= 1 and all(not a or b == chr(ord(a) + 1) for a, b in pairs)


def is_unnamed(labels: Sequence[str]) -> bool:
    """Whether the labels are those that R makes up for the columns of a matrix."""
    return any(
        all(label == form.format(k) for k, label in enumerate(labels, 1))
        for form in ("V{}", "X{}", "V.{}", "X.{}", "V_{}", "X_{}", "[,{}]")
    )


def is_header(cells: list[str], chosen: Iterable[object] = (), strictly: bool = False) -> bool:
    """Whether a row holds names that only a header would, or the columns that the user chose."""
    if len(cells) < 2:
        return False
    asked = {folded(name) for name in chosen if not str(name).isdigit()}
    names = [folded(cell) for cell in cells]
    if asked and asked <= set(names):
        return True
    # Nodes may be named "source" and "target" too, but then a weight stands next to them.
    if any(map(is_value, cells[:3])):
        return False
    ends = sum(any(map(pattern.fullmatch, names)) for pattern in (SOURCE, TARGET))
    if ends == 2 or (len(cells) > 2 and any(pair <= set(names) for pair in _PAIRS)):
        return True
    if paired_ends(cells) or "sharedname" in names or {"name", "interaction"} <= set(names):
        return True
    symbols = any(map(is_symbol, cells))
    return ends == 1 and not (strictly or symbols) and any(map(names_a_role, cells))


def heads_flags(header: list[str], rows: list[list[str]]) -> bool:
    """A header such as "from,to,inhibits" looks like an edge, but has yes and no under it."""
    if not rows or any(map(is_value, header[:2])) or any(header[0] in row for row in rows):
        return False
    for k in (k for k, name in enumerate(header[:12]) if k > 1 and not is_symbol(name)):
        cells = column(rows, k)
        if flag_sign(header[k], cells) and any(cells) and not set(cells) <= {"1", "?"}:
            return True
    numbers = all(is_symbol(cell) for cells in rows for cell in cells[2:3])
    return numbers and is_header(header[:2]) and not any(map(is_symbol, header))


def gives_units(first: list[str], rest: list[list[str]]) -> bool:
    """Whether the row under a header holds units, as "(1/s)", or types, as "double"."""
    said = {cell for k, cell in enumerate(first) if cell and (k > 1 or cell != "-")}
    if not any(first[:2]):
        said.discard("-")  # With no names, it is the unit of a plain number.
    if len(first) < 3 or any(map(is_value, said)) or not all(map(said.isdisjoint, rest)):
        return False
    return {*first[:2]} <= {"", "-"} or all(re.fullmatch(_UNIT, cell) for cell in said)
