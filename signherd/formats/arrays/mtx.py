"""MatrixMarket. SciPy's reader would round long decimals and add up repeated entries."""

from __future__ import annotations

from collections.abc import Iterator

from signherd.formats import weights
from signherd.formats.limits import require_size
from signherd.formats.objects import matrices
from signherd.formats.objects.matrices import Entry
from signherd.formats.options import Options, Reading
from signherd.formats.tables.table import Row, lines
from signherd.formats.weights import Weight
from signherd.model.errors import InputError

_MIRRORS = {"general": 0, "symmetric": 1, "hermitian": 1, "skew-symmetric": -1}


def read_mtx(text: str, options: Options) -> Reading:
    height, width, entries = mtx_entries(text, options)
    matrices.require_square(height, width)
    names, note = matrices.numbered(height, 1)
    rows = options.rows or "target"
    network = matrices.matrix_network(names, entries, options.directed, rows, [note])
    return Reading(network, "mtx", rows)


def mtx_entries(text: str, options: Options) -> tuple[int, int, list[Entry]]:
    storage, field, symmetry = _banner(text)
    blank = _pattern_weight(options) if field == "pattern" else None
    split = ((number, line.split()) for number, line in enumerate(lines(text), 1))
    rows = [(number, words) for number, words in split if words and words[0][0] not in "%#"]
    if not rows:
        raise InputError("the line with the matrix's size is missing")
    line, words = rows.pop(0)
    height, width, *count = _integers(words, 3 if storage == "coordinate" else 2, line)
    require_size(max(height, width))
    mirror = _MIRRORS[symmetry]
    if mirror:
        matrices.require_square(height, width)
    expected = count[0] if count else height * (height + mirror) // 2 if mirror else height * width
    if len(rows) != expected:
        raise InputError(f"line {line} announces {expected:,} entries, but {len(rows):,} follow")
    places = _listed(rows, height, width) if count else _by_column(rows, height, width, mirror)
    cells: dict[tuple[int, int], Weight] = {}
    for i, j, (line, words) in places:
        if len(words) != (blank is None):
            raise InputError(f"line {line}: {len(words)} values for one entry")
        weight = blank or weights.required(words[0], line)
        _store(cells, (i, j), weight, line)
        if mirror and i != j:
            _store(cells, (j, i), weight._replace(value=mirror * weight.value), line)
    return height, width, [(i, j, w) for (i, j), w in cells.items() if w != weights.ZERO]


def _banner(text: str) -> tuple[str, str, str]:
    words = text.lstrip()[:200].lower().splitlines()[0].split() if text.strip() else []
    if len(words) != 5 or words[0].lstrip("%") != "matrixmarket" or words[1] != "matrix":
        raise InputError(
            "expected a first line like '%%MatrixMarket matrix coordinate real general'"
        )
    _, _, storage, field, symmetry = words
    if storage not in ("coordinate", "array") or symmetry not in _MIRRORS:
        raise InputError(f"unknown kind of matrix: {storage} {symmetry}")
    if field == "complex":
        raise InputError("the matrix has complex entries")
    return storage, field, symmetry


def _pattern_weight(options: Options) -> Weight:
    if options.unsigned not in ("unknown", "positive"):
        raise InputError("a pattern matrix has no signs: use --unsigned unknown|positive")
    return weights.UNKNOWN if options.unsigned == "unknown" else weights.PLUS


def _integers(words: list[str], count: int, line: int) -> list[int]:
    if len(words) != count or not all(w.isdecimal() and len(w) < 19 for w in words):
        raise InputError(f"line {line}: expected {count} whole numbers")
    return [int(word) for word in words]


def _listed(rows: list[Row], height: int, width: int) -> Iterator[tuple[int, int, Row]]:
    for line, words in rows:
        i, j = _integers(words[:2], 2, line)
        if not (1 <= i <= height and 1 <= j <= width):
            raise InputError(f"line {line}: ({i}, {j}) is outside a matrix of {height} by {width}")
        yield i - 1, j - 1, (line, words[2:])


def _by_column(
    rows: list[Row], height: int, width: int, mirror: int
) -> Iterator[tuple[int, int, Row]]:
    places = (
        (i, j) for j in range(width) for i in range(j + (mirror < 0) if mirror else 0, height)
    )
    return ((i, j, row) for (i, j), row in zip(places, rows, strict=True))


def _store(
    cells: dict[tuple[int, int], Weight], place: tuple[int, int], weight: Weight, line: int
) -> None:
    # Readers disagree on whether repeats add up, so even equal ones are refused.
    if place in cells:
        raise InputError(f"line {line}: the entry ({place[0] + 1}, {place[1] + 1}) is given twice")
    cells[place] = weight
