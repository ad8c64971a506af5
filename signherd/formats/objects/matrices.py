"""Exact entries of NumPy, SciPy and nested-list matrices, and the networks that they describe."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from typing import Any, TypeVar

from signherd.formats import weights
from signherd.formats.limits import require_size
from signherd.formats.messages import counted
from signherd.formats.weights import Weight
from signherd.lazy import np
from signherd.model.errors import InputError
from signherd.model.network import Network
from signherd.model.numbers import Exact, exact

Entry = tuple[int, int, Weight]
"""Row, column and a weight that is not plain zero."""
_Cells = Iterable[tuple[int, int, Any]]
_T = TypeVar("_T")


def matrix_entries(matrix: Any, name: str) -> tuple[int, int, list[tuple[int, int, Exact]]]:
    """Height, width and the nonzero (row, column, value). A 1-D matrix is one column."""
    return _entries(matrix, name, exact, 0)


def weight_entries(matrix: Any, name: str) -> tuple[int, int, list[Entry]]:
    """Like `matrix_entries`, but an entry may also be a sign such as "+" or "?"."""
    return _entries(matrix, name, _weight, weights.ZERO)


def matrix_columns(matrix: Any, name: str) -> tuple[int, list[dict[int, Exact]]]:
    """The height, and the nonzero entries of each column."""
    height, width, entries = matrix_entries(matrix, name)
    columns: list[dict[int, Exact]] = [{} for _ in range(width)]
    for i, j, value in entries:
        columns[j][i] = value
    return height, columns


def is_matrix(frame: Any) -> bool:
    """Whether a data frame's rows are labelled as its columns, or by names beside only values."""
    alike = set(map(str, frame.index)) == set(map(str, frame.columns))
    named = frame.index.nlevels == 1 and frame.index.dtype.kind not in "iu"
    if not alike and not (named and frame.shape[0] == frame.shape[1]):
        return False
    words = (x for x in frame.iloc[:, :1].to_numpy().flat if isinstance(x, str) and x.strip())
    return all(map(weights.is_value, words))


def _weight(cell: object) -> Weight:
    if (weight := weights.parse(cell)) is None:
        raise InputError(f"{cell!r} is not a number or a sign")
    return weight


def _entries(
    matrix: Any, name: str, read: Callable[[object], _T], zero: _T
) -> tuple[int, int, list[tuple[int, int, _T]]]:
    is_array = hasattr(matrix, "tocoo") or hasattr(matrix, "__array__")
    height, width, cells = (_array_cells if is_array else _listed_cells)(matrix, name)
    entries = []
    for i, j, cell in cells:
        try:
            if (value := read(cell)) != zero:
                entries.append((i, j, value))
        except InputError as error:
            raise InputError(f"{name}[{i}][{j}]: {error}") from None
    return height, width, entries


def _listed_cells(matrix: Any, name: str) -> tuple[int, int, _Cells]:
    rows = matrix.tolist() if hasattr(matrix, "tolist") else matrix
    if not _is_row(rows):
        raise InputError(f"{name} must be a matrix, not {type(matrix).__name__}")
    rows = list(rows)
    if not any(map(_is_row, rows)):
        rows = [[cell] for cell in rows]
    for i, row in enumerate(rows):
        if not _is_row(row) or len(row) != len(rows[0]):
            raise InputError(f"the rows of {name} differ in length, first at row {i}")
    cells = ((i, j, cell) for i, row in enumerate(rows) for j, cell in enumerate(row))
    return len(rows), len(rows[0]) if rows else 0, cells


def _is_row(row: Any) -> bool:
    is_list = isinstance(row, Sequence) and not isinstance(row, str | bytes)
    return is_list or getattr(row, "ndim", 0) == 1


def _array_cells(matrix: Any, name: str) -> tuple[int, int, _Cells]:
    sparse = hasattr(matrix, "tocoo")
    if not sparse and np.ma.is_masked(matrix):
        raise InputError(f"{name} has masked entries; fill them first")
    array: Any = matrix if sparse else np.asarray(matrix)
    if array.ndim > 2:
        raise InputError(f"{name} has {array.ndim} dimensions, and a matrix has 2")
    array = array.reshape((-1, 1)) if array.ndim < 2 else array
    height, width = array.shape
    require_size(max(height, width))
    if sparse:
        return height, width, _summed(array.tocoo(), name)
    rows, columns = np.nonzero(array if array.dtype.kind in "biufc" else np.ones(array.shape, bool))
    return height, width, _zipped(rows, columns, array[rows, columns], name)


def _summed(coo: Any, name: str) -> _Cells:
    cells: dict[tuple[int, int], Any] = {}
    for i, j, value in _zipped(coo.row, coo.col, coo.data, name):
        if (i, j) in cells:
            # SciPy defines repeated entries as their sum. Here the sum is exact.
            earlier, value = exact(cells[i, j]), exact(value)
            if earlier * value < 0:
                raise InputError(
                    f"{name}[{i}][{j}] is stored twice, with both signs; "
                    "call sum_duplicates() if their sum is meant"
                )
            value += earlier
        cells[i, j] = value
    return ((i, j, cells[i, j]) for i, j in sorted(cells))


def _zipped(rows: Any, columns: Any, values: Any, name: str) -> _Cells:
    if values.dtype.kind == "c":
        if values.imag.any():
            raise InputError(f"{name} has complex entries")
        values = values.real
    if values.dtype.kind not in "biufOU":
        raise InputError(f"{name} does not hold numbers")
    # tolist() would widen a float32 0.1 to 0.10000000149.
    scalars = values if values.dtype.kind == "f" and values.itemsize != 8 else values.tolist()
    return zip(rows.tolist(), columns.tolist(), scalars, strict=True)


def require_square(height: int, width: int) -> None:
    if height != width:
        raise InputError(f"the matrix is not square: it has {height} rows and {width} columns")


def require_inputs_fit(height: int, width: int, network: Network) -> None:
    if height != (size := len(network.nodes)):
        has = f"B has {counted(height, 'row')}, but the network has {counted(size, 'node')}"
        raise InputError(has + "; transpose it" * (width == size))
    if not width:
        raise InputError("B has no columns")


def numbered(size: int, first: int) -> tuple[list[str], str]:
    """Names for the nodes of a matrix that has none, and a note that says so."""
    require_size(size)
    names = [str(first + k) for k in range(size)]
    return names, f"the nodes are numbered from {first} to {first + size - 1}"


def matrix_network(
    names: Sequence[str],
    entries: Sequence[Entry],
    directed: bool | None,
    rows: str,
    notes: Iterable[str],
) -> Network:
    """The network of a square matrix whose `rows` are each arc's "source" or "target"."""
    arcs = {((i, j) if rows == "source" else (j, i)): weight for i, j, weight in entries}
    lopsided = next(((u, v) for (u, v), w in arcs.items() if arcs.get((v, u)) != w), None)
    other = "target" if rows == "source" else "source"
    note = f"matrix read with row = {rows} and column = {other}; --rows {other} swaps them"
    notes = [*notes, note]
    if directed is None:
        directed = lopsided is not None
        if not directed:
            notes.append("the matrix is symmetric, so read as undirected; --directed overrides it")
    elif not directed and lopsided:
        if len({u < v for u, v in arcs if u != v}) > 1:
            u, v = lopsided
            raise InputError(
                f"the matrix is not symmetric (first at {names[u]!r}, {names[v]!r}), "
                "so it cannot be undirected"
            )
        notes.append("the matrix is one triangle, so mirrored")
    if not directed:
        arcs = {(min(pair), max(pair)): weight for pair, weight in arcs.items()}
    pairs = sorted(arcs)
    kept = [arcs[pair] for pair in pairs]
    links = tuple((u, v, w.value) for (u, v), w in zip(pairs, kept, strict=True))
    ranges = tuple((k, w.limits) for k, w in enumerate(kept) if w.limits)
    optional = frozenset(k for k, w in enumerate(kept) if w.optional)
    weighted = not kept or any(w.measured for w in kept)
    return Network(tuple(names), links, directed, ranges, optional, weighted, tuple(notes))
