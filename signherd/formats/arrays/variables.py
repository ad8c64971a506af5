"""Files of named arrays, from NumPy, MATLAB or Octave: which is A, and which is B."""

from __future__ import annotations

import warnings
from typing import Any

from signherd.formats import source
from signherd.formats.limits import require_size
from signherd.formats.messages import listed
from signherd.formats.objects import matrices
from signherd.formats.options import Options, Reading
from signherd.lazy import load
from signherd.model.errors import InputError

_LOADERS = {
    "npy": "formats.arrays.npy:load_npy",
    "npz": "formats.arrays.npy:load_npz",
    "mat": "formats.arrays.matlab:load_mat",
    "octave": "formats.arrays.octave:load_octave",
}
_NO_OBJECTS = "objects are not read, so save A and B as plain matrices, as in A = sys.A"


def read_octave(text: str, options: Options) -> Reading:
    return read_arrays(text.encode(), "octave", options)


def read_arrays(data: bytes, kind: str, options: Options) -> Reading:
    arrays, objects = load_arrays(data, kind)
    if objects and (options.variable in objects or not arrays):
        raise InputError(f"the file holds {listed(objects)}, but {_NO_OBJECTS}")
    name = _state_matrix(arrays, options.variable if kind != "npy" else None)
    height, width, entries = matrices.weight_entries(arrays[name], name)
    matrices.require_square(height, width)
    if options.variable is None and name == "A" and _is_descriptor(arrays.get("E"), height):
        raise InputError("E makes this a descriptor system; use --variable A to leave E out")
    names, note = matrices.numbered(height, 0 if kind in ("npy", "npz") else 1)
    notes = [note]
    beside = (name[:-1] + b for b in "Bb" if name.rpartition(".")[2] in ("A", "a"))
    partner = next((b for b in beside if b in arrays), None)
    if len(arrays) > 1:
        notes.append(f"read the variable {name!r}" + f", with inputs {partner!r}" * bool(partner))
    rows = options.rows or "target"
    network = matrices.matrix_network(names, entries, options.directed, rows, notes)
    reading = Reading(network, kind, rows, inputs=arrays[partner] if partner else None)
    if objects and options.variable is None and name != "A":
        doubt = f"read {name!r} and not {listed(objects)}: {_NO_OBJECTS}, or use --variable {name}"
        return reading.remarked(warnings=[doubt])
    return reading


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


def load_arrays(data: bytes, kind: str) -> tuple[dict[str, Any], list[str]]:
    """The numeric arrays by name, and the names of the objects."""
    with (
        source.damaged("Octave" if kind == "octave" else f".{kind}"),
        warnings.catch_warnings(action="ignore"),
    ):
        found = load(_LOADERS[kind])(data)
        arrays = {name: value for name, value in found.items() if hasattr(value, "shape")}
        # SuiteSparse keeps A in a struct named Problem, and models often keep A and B in one.
        holders = {name: v for name, v in found.items() if isinstance(v, dict) and "A" in v}
        if len(holders) == 1 and "A" not in arrays:
            arrays |= holders.popitem()[1]
        for name, fields in holders.items():
            arrays |= {f"{name}.{part}": fields[part] for part in ("A", "B") if part in fields}
        for array in arrays.values():
            # SciPy's compiled code trusts a sparse matrix's indices.
            if hasattr(array, "check_format"):
                require_size(max(array.shape))
                array.check_format(full_check=True)
    return arrays, [name for name, value in found.items() if value is None]
