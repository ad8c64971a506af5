"""NumPy's .npy and .npz, and SciPy's sparse .npz. Nothing is unpickled."""

from __future__ import annotations

import io
import math
from typing import IO, Any

from signherd.formats import source
from signherd.formats.limits import require_size
from signherd.lazy import np, scipy
from signherd.model.errors import InputError


def _holds_objects(file: IO[bytes]) -> bool:
    """Look at an array's header, since NumPy allocates whatever size it announces."""
    npy = np.lib.format
    old = npy.read_magic(file) == (1, 0)
    shape, _, dtype = npy.read_array_header_1_0(file) if old else npy.read_array_header_2_0(file)
    source.require_small(math.prod(shape) * max(dtype.itemsize, 1))
    file.seek(0)
    return dtype.hasobject


def load_npy(data: bytes) -> dict[str, Any]:
    return {"A": _array(io.BytesIO(data))}


def _array(file: IO[bytes]) -> Any:
    if _holds_objects(file):
        raise InputError("the array holds pickled objects, which could run code and are never read")
    return np.lib.format.read_array(file, allow_pickle=False)


def load_npz(data: bytes) -> dict[str, Any]:
    archive = source.archive(data)
    names = archive.namelist()
    # Pickled extras are passed over, but never the matrices themselves.
    kept = [n for n in names if n in ("A.npy", "B.npy") or not _holds_objects(archive.open(n))]
    arrays = {name.removesuffix(".npy"): _array(archive.open(name)) for name in kept or names}
    if not {"format", "data", "shape"} <= arrays.keys():
        return {name: array for name, array in arrays.items() if array.dtype.kind in "biufc"}
    require_size(int(arrays["shape"].max()))
    return {"A": scipy.sparse.load_npz(io.BytesIO(data))}
