"""Exact entries of NumPy, SciPy and nested-list matrices, and the networks that they describe."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any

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


def matrix_entries(matrix: Any, name: str) -> tuple[int, int, list[tuple[int, int, Exact]]]:
    """Height, width and the nonzero (row, column, value). A 1-D matrix is one column."""
    height, width, cells = _cells(matrix, name)
    entries = []
    for i, j, cell in cells:
        try:
            if value := exact(cell):
                entries.append((i, j, value))
        except InputError as error:
            raise InputError(f"{name}[{i}][{j}]: {error}") from None
    return height, width, entries


def matrix_columns(matrix: Any, name: str) -> tuple[int, list[dict[int, Exact]]]:
    """The height, and the nonzero entries of each column."""
    height, width, entries = matrix_entries(matrix, name)
    columns: list[dict[int, Exact]] = [{} for _ in range(width)]
    for i, j, value in entries:
        columns[j][i] = value
    return height, columns


def weight_entries(matrix: Any, name: str) -> tuple[int, int, list[Entry]]:
    """Like `matrix_entries`, but an entry may also be a sign such as "+" or "?"."""
    height, width, cells = _cells(matrix, name)
    entries = []
    for i, j, cell in cells:
        try:
            weight = weights.parse(cell)
            if weight is None:
                raise InputError(f"{cell!r} is not a number or a sign")
        except InputError as error:
            raise InputError(f"{name}[{i}][{j}]: {error}") from None
        if weight != weights.ZERO:
            entries.append((i, j, weight))
    return height, width, entries


def _cells(matrix: Any, name: str) -> tuple[int, int, Iterable[tuple[int, int, object]]]:
    if hasattr(matrix, "tocoo"):
        return _sparse_cells(matrix, name)
    if hasattr(matrix, "__array__"):
        return _dense_cells(matrix, name)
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


def _dense_cells(matrix: Any, name: str) -> tuple[int, int, Iterable[tuple[int, int, object]]]:
    if np.ma.is_masked(matrix):
        raise InputError(f"{name} has masked entries; fill them first")
    array = np.asarray(matrix)
    if array.ndim > 2:
        raise InputError(f"{name} has {array.ndim} dimensions, and a matrix has 2")
    if array.ndim < 2:
        array = array.reshape(-1, 1)
    require_size(max(array.shape))
    rows, columns = np.nonzero(array if array.dtype.kind in "biufc" else np.ones(array.shape, bool))
    values = _scalars(array[rows, columns], name)
    return array.shape[0], array.shape[1], zip(rows.tolist(), columns.tolist(), values, strict=True)


def _sparse_cells(matrix: Any, name: str) -> tuple[int, int, Iterable[tuple[int, int, object]]]:
    if matrix.ndim > 2:
        raise InputError(f"{name} has {matrix.ndim} dimensions, and a matrix has 2")
    require_size(max(matrix.shape))
    coo = matrix.tocoo().reshape((-1, 1)) if matrix.ndim == 1 else matrix.tocoo()
    cells: dict[tuple[int, int], Any] = {}
    for i, j, value in zip(
        coo.row.tolist(), coo.col.tolist(), _scalars(coo.data, name), strict=True
    ):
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
    return coo.shape[0], coo.shape[1], ((i, j, cells[i, j]) for i, j in sorted(cells))


def _scalars(values: Any, name: str) -> list[Any]:
    if values.dtype.kind == "c":
        if values.imag.any():
            raise InputError(f"{name} has complex entries")
        values = values.real
    if values.dtype.kind not in "biufOU":
        raise InputError(f"{name} does not hold numbers")
    # tolist() would widen a float32 0.1 to 0.10000000149.
    return list(values) if values.dtype.kind == "f" and values.itemsize != 8 else values.tolist()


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
    notes = [*notes, _orientation(rows)]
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


def _orientation(rows: str) -> str:
    column = "target" if rows == "source" else "source"
    return f"matrix read with row = {rows} and column = {column}; --rows {column} swaps them"
