"""The names that people and tools give to an edge list's columns."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from itertools import pairwise, zip_longest

from signherd.formats.options import Options
from signherd.formats.roles import ROLE_NAMES, folded
from signherd.formats.signs import are_flags, words_of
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
_BOOKKEEPING = re.compile(
    "|id|edgeid|key|index|row|no|unnamed0|time|timestamp|date|year|pmid|label|name|notes?|comments?"
)
_CYTOSCAPE_NAMES = ("sharedname", "name")

ARC, BACK, MUTUAL, UNDIRECTED = "arc", "back", "mutual", "undirected"

WAYS = dict.fromkeys(("directed", "forward", "one-way", "unidirectional", "->", "→"), ARC)
WAYS |= dict.fromkeys(("backward", "<-", "←"), BACK)
WAYS |= dict.fromkeys(("mutual", "bidirectional", "two-way", "both", "<->", "↔"), MUTUAL)
WAYS |= {"undirected": UNDIRECTED}
_PLAIN_WAYS = {"directed", "undirected", "bidirectional", "<->", "↔", "<-", "←"}
"""Words that show a column of directions, whatever its name."""
WAY_FLAG = re.compile("(?:is)?(directed|undirected|mutual|bidirectional|reciprocal|symmetric)")
WAY_NAME = re.compile(
    "(edge|link|arrow)?(dir|directions?|direccion|direzione|richtung|richting|sens)"
)


def names_a_role(cell: str) -> bool:
    return folded(cell) in ROLE_NAMES


def is_bookkeeping(header: list[str] | None, k: int) -> bool:
    return any(_BOOKKEEPING.fullmatch(folded(name)) for name in (header or [])[k : k + 1])


def paired_ends(cells: list[str]) -> tuple[int, int] | None:
    """The places of the source and target, where their names are a known pair side by side."""
    names = [folded(cell) for cell in cells]
    row = [name for name in names if name != "predicate"]
    neighbours = {*pairwise(row), *pairwise(row[::-1])}
    for source, target in map(str.split, _ENDS.split(",")):
        if (source, target) in neighbours:
            return names.index(source), names.index(target)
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


def edge_name_column(cells: list[str]) -> int | None:
    """Cytoscape's edge table has no source and target, only names such as "x (binds) y"."""
    names = [folded(cell) for cell in cells]
    own = {"interaction", "sharedinteraction", "suid", "sharedname"}.intersection(names)
    if not own or all(any(map(end.fullmatch, names)) for end in (SOURCE, TARGET)):
        return None
    return next((names.index(name) for name in _CYTOSCAPE_NAMES if name in names), None)


def is_header(cells: list[str], options: Options, strictly: bool = False) -> bool:
    """Whether a row holds names that only a header would."""
    if len(cells) < 2:
        return False
    chosen = options.columns.values()
    asked = {folded(name) for name in chosen if name is not None and not str(name).isdigit()}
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
    return (
        not (strictly or any(map(is_symbol, cells))) and ends == 1 and any(map(names_a_role, cells))
    )


def gives_direction(name: str, cells: Iterable[str]) -> bool:
    words, key = words_of(cells), folded(name)
    if key == "directed" or (words and words[0] in ("directed", "undirected")):
        return True
    if WAY_FLAG.fullmatch(key) and are_flags(words):
        return True
    telling = (
        set(words) - {"->", "→"} if WAY_NAME.fullmatch(key) else _PLAIN_WAYS.intersection(words)
    )
    return bool(telling) and all(word in WAYS for word in words)
