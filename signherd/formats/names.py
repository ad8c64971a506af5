"""Whether each name is one node: twins, several names in a cell, and what is no node at all."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import product
from unicodedata import category, normalize

from signherd.formats.assembly import Assembly, records
from signherd.formats.limits import require_few_implied
from signherd.formats.messages import dropping, listed, typed
from signherd.formats.options import Options, Reading
from signherd.model.network import Network

_ERRORS = """#N/A #REF! #NAME? #VALUE! #DIV/0! #NUM! #NULL! #SPILL! #CALC! #ERROR! #NV #BEZUG!
    #WERT! #ZAHL! #NOM? #VALEUR! #N/D #¡REF! #¿NOMBRE? #¡VALOR! #RIF! #NOME? #N/B #VERW! #NAAM?
    #WAARDE! #Н/Д #ССЫЛКА! #ИМЯ? #ЗНАЧ!"""
ERROR_CELLS = frozenset(_ERRORS.split())
"""What a spreadsheet shows for a formula that failed, in several languages."""
_NO_NAME = (
    r"#[^\sa-z]+[!?]|Err:[0-9]{3}|###+|=[A-Z]+\(.*"
    r"|<NA>|NaN|\\N|N/A|n/a|n\.[ad]\.|\((blank|empty|null|leer)\)"
)
_MISSING = {"NA", "nan", "NULL", "null", "None", "undefined", "TBD", "tbd", "–", "?", "??", "."}
"""These could be real names, so it takes more to doubt them."""
TOTAL = (
    r"(?i)(grand |row |column )?(totals?|sum|summe|gesamt|totaal|totale|somme|suma|итого|всего"
    r"|合计|合計|总计|(in|out)[- ]?degree):?"
)
_HEADING = r".*:|[-=*_#\[<].*[-=*_#\]>]"
_LITERAL = r"""c?[\[({](['"].*['"])[\])}]"""
"""A list of names as Python or R prints it."""
_JOINTS = ("|", ";", "、", ",", "\n", " & ", " and ", " und ", " et ", " + ", "/", "&", "+")
_LOOKALIKES = str.maketrans("авекмнорстухіο", "abekmhopctyxio", "\u0307")
_LISTS = ("edges", "topo", "sif")
"""Formats that repeat a name on each line, where a slip makes another node."""
_KEEP = "--names exact"

Spelling = Mapping[str, Sequence[str]]
"""The nodes for which a name stands: none, another, or several."""


def reviewed(reading: Reading, options: Options) -> Reading:
    """Apply the options about names, and warn of the names that remain in doubt."""
    network = reading.network
    exact = options.names == "exact" or (reading.exact_names and options.names is None)
    if options.drop and reading.format != "matrix":
        gone = [network.nodes[v] for v in network.find(options.drop, "node to drop")]
        network = _respelled(network, dict.fromkeys(gone, ()), f"dropped {listed(gone)}", options)
    kumu = [reading.columns.get(end) for end in ("source", "target")] == ["From", "To"]
    if mark := options.split or (kumu and not exact and _kumu_mark(network.nodes)):
        parts = {name: p for name in network.nodes if (p := _parts(name, mark)) != [name]}
        network = _respelled(network, parts, f"split {listed(parts)} at {mark!r}", options)
    # Counters are the usual names in the largest files.
    if exact or "".join(network.nodes).isdecimal():
        return replace(reading, network=network)
    if options.names == "merge" or reading.format in _LISTS:
        twins = _twins(network.nodes, _loosely if options.names == "merge" else _visibly)
        shown = ", ".join(f"{name!a} as {first!a}" for name, [first] in list(twins.items())[:4])
        network = _respelled(network, twins, f"read {shown}", options)
    doubts = [*_twin_doubts(network), *_list_doubts(network), *_node_doubts(network, reading)]
    return replace(reading, network=network).remarked(warnings=doubts)


def would_change(names: Sequence[str]) -> bool:
    """Whether an edge list with these names would be read with other nodes."""
    return not ERROR_CELLS.isdisjoint(names) or bool(_twins(names, _visibly))


def _kumu_mark(names: Sequence[str]) -> str | None:
    """Kumu draws an arc to each name between bars. Database keys have bars in every name."""
    return None if all("|" in name for name in names) else "|"


def _parts(name: str, mark: str) -> list[str]:
    literal = re.fullmatch(_LITERAL, name)
    parts = (literal[1] if literal else name).split(mark)
    return list(filter(None, (p.strip(" '\"" if literal else None) for p in parts))) or [name]


def is_word(name: str) -> bool:
    """Whether a name is more than a letter or a code such as "x12"."""
    return re.search(r"[^\W\d_]{3}|[\u3040-\u9fff]", name) is not None


def _is_invisible(char: str) -> bool:
    return category(char) == "Cf" or char in "\u034f\u2800\u3164\ufe0e\ufe0f\uffa0"


def _visibly(name: str) -> str:
    """A name without the differences that no screen shows."""
    if name.isascii():
        return name
    shown = (" " if category(c) == "Zs" else c for c in name if not _is_invisible(c))
    return normalize("NFC", "".join(shown)).strip()


def _loosely(name: str) -> str:
    if not name.isascii():
        name = re.sub("[‐-―−]", "-", normalize("NFKC", _visibly(name))).replace("’", "'")
        name = name.casefold().translate(_LOOKALIKES)
    if "-" in name:
        name = re.sub(r"(?<=[^\W\d])-(?=[^\W\d])", " ", name)
    spaced = " ".join(name.casefold().replace("_", " ").split())
    if not spaced.isprintable():
        spaced = "".join(filter(str.isprintable, spaced))
    return re.sub(r"^([0-9]+)\.0+$", r"\1", spaced).rstrip(".") if "." in spaced else spaced


def _twins(names: Iterable[str], key: Callable[[str], str]) -> dict[str, list[str]]:
    """For each later spelling of a name, the one that stands for all."""
    groups: dict[str, list[str]] = {}
    for name in names:
        groups.setdefault(key(name), []).append(name)
    twins: dict[str, list[str]] = {}
    for group in (group for group in groups.values() if len(group) > 1):
        first = next((name for name in group if _visibly(name) == name), group[0])
        twins |= {name: [first] for name in group if name != first}
    return twins


def _twin_doubts(network: Network) -> Iterator[str]:
    if twins := _twins(network.nodes, _loosely):
        pairs = "; ".join(
            f"{first!a} and {name!a}" if _visibly(name) != name else listed([first, name])
            for name, [first] in list(twins.items())[:3]
        )
        more = f" and {len(twins) - 3:,} more" if len(twins) > 3 else ""
        yield (
            f"names that look alike are read as different nodes ({pairs}{more}): "
            f"use --names merge, or {_KEEP} if they differ"
        )


def _list_doubts(network: Network) -> Iterator[str]:
    """Names that may be several. The commoner a mark is within one, the more it takes to doubt."""
    names, everything = network.index, "\0".join(network.nodes)
    doubted: set[str] = set()
    for mark in (mark for mark in _JOINTS if mark in everything):
        marked = [name for name in names if name not in doubted and len(_parts(name, mark)) > 1]
        enough = any if mark in "|;、,\n" else all
        lists = [
            name
            for name in marked
            if enough(part in names for part in _parts(name, mark))
            or (mark in "|;" and len(marked) < len(names))
            or (mark == "," and (name.count(", ") > 1 or re.fullmatch(_LITERAL, name)))
        ]
        if lists:
            doubted.update(lists)
            option = "newline" if mark == "\n" else typed(mark)
            yield (
                f"what may be several names is read as one node ({listed(lists, 3)}): "
                f"use --split {option}, or {_KEEP} if it is one"
            )


def _node_doubts(network: Network, reading: Reading) -> Iterator[str]:
    names = network.nodes
    sources, targets = ({link[end] for link in network.links} for end in (0, 1))
    is_table = reading.format in (*_LISTS, "matrix")
    shouting = 2 * sum(map(str.isupper, names)) > len(names)

    def is_doubtful(v: int, name: str) -> bool:
        if name in ERROR_CELLS or re.fullmatch(_NO_NAME, name):
            return True
        if not is_table:
            return name.casefold() in ("title", "legend") and v not in sources | targets
        if re.fullmatch("[-+=_<>|]+", name):
            return True
        if v not in sources and v not in targets:
            capitals = name.isupper() and not shouting and re.fullmatch(r"\D{6,}", name)
            blank = name in reading.blank and is_word(name)
            return bool(blank or capitals or re.fullmatch(_HEADING, name))
        if reading.format == "matrix":
            return v == len(names) - 1 and re.fullmatch(TOTAL, name) is not None
        if v in targets:
            return name in _MISSING and v not in sources
        return name in _MISSING or re.fullmatch(TOTAL, name) is not None

    if odd := [name for v, name in enumerate(names) if is_doubtful(v, name)]:
        yield (
            f"what may be a heading, a total or a missing value is read as a node ({listed(odd)}): "
            f"use {dropping(odd)}, or {_KEEP} to keep it"
        )


def _respelled(network: Network, spelling: Spelling, note: str, options: Options) -> Network:
    """The network with names replaced. Edges that then coincide count as repeats."""
    if not spelling:
        return network
    assembly = Assembly(options, "edge")
    assembly.notes += [*network.notes, note]
    assembly.warnings += network.warnings
    nodes = [spelling.get(name, [name]) for name in network.nodes]
    for name in (name for names in nodes for name in names):
        assembly.node(name)
    added = sum(len(nodes[u]) * len(nodes[v]) - 1 for u, v, _ in network.links)
    require_few_implied(added, "the cells with several names")
    for number, (u, v, weight) in enumerate(records(network), 1):
        for source, target in product(nodes[u], nodes[v]):
            assembly.add(source, target, weight, number)
    return assembly.network(network.directed, network.weighted)
