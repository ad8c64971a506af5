"""NumPy's .npy and .npz, SciPy's sparse .npz, and MATLAB's .mat. Nothing is unpickled."""

from __future__ import annotations

import io
import math
import struct
import warnings
import zlib
from typing import IO, Any

from signherd.formats import source
from signherd.formats.options import Options, Reading
from signherd.model import matrices
from signherd.model.assembly import listed, require_size
from signherd.model.errors import InputError

_MATLAB_NUMBERS = ("double", "single", "sparse", "logical", "int", "uint")
_COMPRESSED = 15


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
        if kind == "npy":
            return {"A": _npy(io.BytesIO(data))}
        return _npz(data) if kind == "npz" else _mat(data)


def _holds_objects(file: IO[bytes]) -> bool:
    """Look at an array's header, since NumPy allocates whatever size it announces."""
    from numpy.lib import format as npy

    old = npy.read_magic(file) == (1, 0)
    shape, _, dtype = npy.read_array_header_1_0(file) if old else npy.read_array_header_2_0(file)
    source.require_small(math.prod(shape) * max(dtype.itemsize, 1))
    file.seek(0)
    return dtype.hasobject


def _npy(file: IO[bytes]) -> Any:
    from numpy.lib import format as npy

    if _holds_objects(file):
        raise InputError("the array holds pickled objects, which could run code and are never read")
    return npy.read_array(file, allow_pickle=False)


def _npz(data: bytes) -> dict[str, Any]:
    archive = source.archive(data)
    names = archive.namelist()
    # Pickled extras are passed over, but never the matrices themselves.
    kept = [n for n in names if n in ("A.npy", "B.npy") or not _holds_objects(archive.open(n))]
    arrays = {name.removesuffix(".npy"): _npy(archive.open(name)) for name in kept or names}
    if not {"format", "data", "shape"} <= arrays.keys():
        return {name: array for name, array in arrays.items() if array.dtype.kind in "biufc"}
    from scipy import sparse

    require_size(int(arrays["shape"].max()))
    return {"A": _checked(sparse.load_npz(io.BytesIO(data)))}


def _checked(matrix: Any) -> Any:
    """SciPy's compiled code trusts a sparse matrix's indices."""
    if hasattr(matrix, "check_format"):
        require_size(max(matrix.shape))
        matrix.check_format(full_check=True)
    return matrix


def _mat(data: bytes) -> dict[str, Any]:
    from scipy.io import loadmat, whosmat

    if data[124:128] == b"\x00\x02IM":
        raise InputError("MATLAB's -v7.3 format is not read; save it with save(name, '-v7')")
    _require_small_inside(data)
    file: Any = io.BytesIO(data)
    names = []
    for name, shape, kind in whosmat(file):
        if kind.startswith(_MATLAB_NUMBERS) and not name.startswith("__"):
            require_size(max(shape))
            names.append(name)
        elif kind == "struct" and shape == (1, 1):
            names.append(name)
    loaded = loadmat(file, variable_names=names) if names else {}
    arrays = {name: loaded[name] for name in names if not loaded[name].dtype.names}
    # SuiteSparse keeps A in a struct named Problem, and models often keep A and B in one.
    holders = [loaded[name] for name in names if "A" in (loaded[name].dtype.names or ())]
    if len(holders) == 1 and "A" not in arrays:
        fields = {name: holders[0][name][0, 0] for name in holders[0].dtype.names}
        arrays |= {name: value for name, value in fields.items() if value.dtype.kind in "biufc"}
    return {name: _checked(array) for name, array in arrays.items()}


def _require_small_inside(data: bytes) -> None:
    """Add up what the variables of a version 5 file inflate to, without keeping it."""
    order = {b"IM": "<", b"MI": ">"}.get(data[126:128])
    position, total = 128, 0
    while order and position + 8 <= len(data):
        kind, size = struct.unpack_from(order + "II", data, position)
        packed, inflater = data[position + 8 : position + 8 + size], zlib.decompressobj()
        while kind == _COMPRESSED and packed and not inflater.eof:
            total += len(inflater.decompress(packed, 1 << 24))
            source.require_small(total)
            packed = inflater.unconsumed_tail
        position += 8 + size
