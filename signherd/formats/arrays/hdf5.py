"""MATLAB's -v7.3 .mat, which is HDF5 with each array transposed."""

from __future__ import annotations

import io
import math
from typing import Any

from signherd.formats import source
from signherd.formats.limits import require_size
from signherd.lazy import h5py, np, scipy
from signherd.model.errors import InputError

_NUMBERS = ("double", "single", "logical", "int", "uint")
_NO_MODELS = ("char", "string", "cell", "struct", "function_handle")
# Deflate, shuffle and a checksum are built in. Any other filter would load a plug-in.
_FILTERS = (1, 2, 3)


def load_hdf5(data: bytes) -> dict[str, Any]:
    """Each variable: an array, a struct as a dictionary, or None for an object."""
    with h5py.File(io.BytesIO(data), "r") as file:
        return _Loader().members(file, top=True)


def _members(group: Any) -> dict[str, Any]:
    """Links to other places, which may be other files, are never followed."""
    names = (name for name in group if not name.startswith("#"))
    return {n: group[n] for n in names if isinstance(group.get(n, getlink=True), h5py.HardLink)}


def _class(item: Any) -> str:
    name = item.attrs.get("MATLAB_class", "double")
    return name.decode() if isinstance(name, bytes) else str(name)


class _Loader:
    def __init__(self) -> None:
        self._bytes = 0

    def members(self, group: Any, top: bool) -> dict[str, Any]:
        found: dict[str, Any] = {}
        for name, item in _members(group).items():
            kind, is_group = _class(item), isinstance(item, h5py.Group)
            # One group can be linked many times, so each visit counts.
            self._spend(1000)
            if "MATLAB_sparse" in item.attrs:
                found[name] = self._sparse(item)
            elif is_group and kind == "struct" and top:
                found[name] = self.members(item, top=False)
            elif not is_group and kind.startswith(_NUMBERS):
                # An empty array holds its shape in place of data, and a struct array references.
                if not item.attrs.get("MATLAB_empty", 0) and item.dtype.kind != "O":
                    found[name] = self._read(item).T
            elif top and kind not in _NO_MODELS:
                found[name] = None
        return found

    def _spend(self, size: int) -> None:
        self._bytes += size
        source.require_small(self._bytes)

    def _read(self, dataset: Any) -> Any:
        settings = dataset.id.get_create_plist()
        filters = (settings.get_filter(k)[0] for k in range(settings.get_nfilters()))
        if dataset.is_virtual or dataset.external or any(f not in _FILTERS for f in filters):
            raise InputError("a variable needs another file or a plug-in, so it is not read")
        if dataset.dtype.hasobject:
            raise InputError("a variable does not hold numbers")
        entries = max(math.prod(dataset.shape), math.prod(dataset.chunks or ()))
        self._spend(entries * dataset.dtype.itemsize)
        array = np.asarray(dataset[()])
        return array["real"] + 1j * array["imag"] if array.dtype.names else array

    def _sparse(self, group: Any) -> Any:
        parts = {n: self._read(p).ravel() for n, p in _members(group).items()}
        height = int(np.ravel(group.attrs["MATLAB_sparse"])[0])
        require_size(height)
        # A matrix of zeros has neither values nor rows.
        values, rows = parts.get("data", np.zeros(0)), parts.get("ir", np.zeros(0))
        starts = parts["jc"].astype(np.int64)
        shape = height, len(starts) - 1
        return scipy.sparse.csc_array((values, rows.astype(np.int64), starts), shape=shape)
