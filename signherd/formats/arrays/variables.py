"""Files of named arrays, from NumPy or MATLAB: which is A, and which is B."""

from __future__ import annotations

import io
import warnings
from typing import Any

from signherd.formats import source
from signherd.formats.assembly import listed, require_size
from signherd.formats.objects import matrices
from signherd.formats.options import Options, Reading
from signherd.model.errors import InputError


def read_arrays(data: bytes, kind: str, options: Options) -> Reading:
    arrays = load_arrays(data, kind)
    name = _state_matrix(arrays, options.variable if kind != "npy" else None)
    height, width, entries = matrices.weight_entries(arrays[name], name)
    matrices.require_square(height, width)
    if options.variable is None and name == "A" and _is_descriptor(arrays.get("E"), height):
        raise InputError("E makes this a descriptor system; use --variable A to leave E out")
    names, note = matrices.numbered(height, 1 if kind == "mat" else 0)
    notes = [note]
    partner = next((b for b in ("B", "b") if b in arrays and name in ("A", "a")), None)
    if len(arrays) > 1:
        notes.append(
            f"read the variable {name!r}" + (f", with inputs {partner!r}" if partner else "")
        )
    rows = options.rows or "target"
    network = matrices.matrix_network(names, entries, options.directed, rows, notes)
    return Reading(network, kind, rows, inputs=arrays[partner] if partner else None)


def _is_descriptor(matrix: Any, size: int) -> bool:
    """Whether this is the E of Ex' = Ax + Bu, and not the identity."""
    if matrix is None or matrix.shape != (size, size):
        return False
    return matrices.matrix_entries(matrix, "E")[2] != [(k, k, 1) for k in range(size)]


def _state_matrix(arrays: dict[str, Any], wanted: str | None) -> str:
    if wanted is not None:
        if wanted not in arrays:
            raise InputError(f"no matrix is named {wanted!r}; there are {listed(arrays, 10)}")
        return wanted
    square = [n for n, a in arrays.items() if a.ndim == 2 and a.shape[0] == a.shape[1] > 1]
    for names in ([n for n in arrays if n == "A"], list(arrays), square):
        if len(names) == 1:
            return names[0]
    if not arrays:
        raise InputError("there is no numeric matrix; save A and B as plain matrices")
    raise InputError(f"none of {listed(arrays, 10)} is named A; choose one with --variable")


def load_arrays(data: bytes, kind: str) -> dict[str, Any]:
    """The numeric arrays of a file, by name."""
    with source.damaged(f".{kind}"), warnings.catch_warnings(action="ignore"):
        if kind == "mat":
            from signherd.formats.arrays.matlab import load_mat

            arrays = load_mat(data)
        else:
            from signherd.formats.arrays.npy import load_npy, load_npz

            arrays = load_npz(data) if kind == "npz" else {"A": load_npy(io.BytesIO(data))}
        return {name: _checked(array) for name, array in arrays.items()}


def _checked(matrix: Any) -> Any:
    """SciPy's compiled code trusts a sparse matrix's indices."""
    if hasattr(matrix, "check_format"):
        require_size(max(matrix.shape))
        matrix.check_format(full_check=True)
    return matrix
