"""MATLAB's .mat: up to version 7 through SciPy, and 7.3, which is HDF5 with arrays transposed."""

from __future__ import annotations

import io
import math
import struct
import zlib
from collections.abc import Iterator
from itertools import islice
from typing import Any

from signherd.formats import source
from signherd.formats.limits import MAX_DEPTH, require_size
from signherd.lazy import h5py, np, scipy
from signherd.model.errors import InputError

_NUMBERS = ("double", "single", "sparse", "logical", "int", "uint")
_NO_MODELS = ("char", "string", "cell", "struct", "function_handle")
# The format's codes for kinds of element, and for classes of array.
_DATA = {1, 2, 3, 4, 5, 6, 7, 9, 12, 13, 16, 17, 18}
_ARRAY, _COMPRESSED = 14, 15
_CONTAINERS, _SPARSE = {1, 2, 3, 16, 17}, 5
_OLD_OBJECT, _OBJECT = 3, 17
_COMPLEX = 0x800
# HDF5 has deflate, shuffle and a checksum built in. Any other filter would load a plug-in.
_FILTERS = (1, 2, 3)


def load_mat(data: bytes) -> dict[str, Any]:
    """Each variable: an array, a struct as a dictionary, or None for an object."""
    if data[124:128] == b"\x00\x02IM":
        with h5py.File(io.BytesIO(data), "r") as hdf5:
            return _Hdf5().members(hdf5, top=True)
    plain, objects = _without_objects(data)
    file: Any = io.BytesIO(plain)
    names = []
    for name, shape, kind in scipy.io.whosmat(file):
        if kind.startswith(_NUMBERS) and not name.startswith("__"):
            require_size(max(shape))
            names.append(name)
        elif kind == "struct" and shape == (1, 1):
            names.append(name)
    loaded = scipy.io.loadmat(file, variable_names=names) if names else {}
    return dict.fromkeys(objects) | {name: _unpacked(loaded[name]) for name in names}


def _unpacked(array: Any) -> Any:
    if not array.dtype.names:
        return array if array.dtype.kind in "biufc" else {}
    fields = {name: array[name][0, 0] for name in array.dtype.names}
    return {name: value for name, value in fields.items() if value.dtype.kind in "biufc"}


def _without_objects(data: bytes) -> tuple[bytes, list[str]]:
    """The file with only what SciPy can list, and the names of the objects that could be models.

    SciPy also inflates a file without limit, and crashes the process on a damaged one.
    """
    order = {b"IM": "<", b"MI": ">"}.get(data[126:128])
    if order is None or 0 in data[:4]:
        return data, []
    kept, objects, total = [data[:128]], [], 0
    for kind, body in _elements(memoryview(data)[128:], order):
        if kind == _COMPRESSED:
            inflated = zlib.decompressobj().decompress(body, source.MAX_BYTES + 1 - total)
            source.require_small(total := total + len(inflated))
            # The size in the tag is passed over, since Octave overstates that of a char matrix.
            kind, body = struct.unpack_from(order + "I", inflated)[0], memoryview(inflated)[8:]
        if kind != _ARRAY:
            raise ValueError("a variable is damaged")
        head = [bytes(part[:64]).rstrip(b"\0") for _, part in islice(_elements(body, order), 4)]
        category = struct.unpack_from(order + "I", body, 8)[0] & 0xFF
        if category not in (_OLD_OBJECT, _OBJECT):
            _inspect_array(body, order)
            kept += [struct.pack(order + "II", _ARRAY, len(body)), bytes(body)]
        elif head[3] != b"string":
            # An object of the newer kind has no shape before its name.
            objects.append(head[1 if category == _OBJECT else 2].decode("latin-1"))
    return b"".join(kept), objects


def _elements(view: memoryview, order: str) -> Iterator[tuple[int, memoryview]]:
    position = 0
    while position + 8 <= len(view):
        kind, size = struct.unpack_from(order + "II", view, position)
        if kind >> 16:
            # Up to four bytes of data share the tag's eight.
            yield kind & 0xFFFF, view[position + 4 : position + 8]
            position += 8
            continue
        if position + 8 + size > len(view):
            raise ValueError("it is cut short")
        yield kind, view[position + 8 : position + 8 + size]
        position += 8 + size + (0 if kind == _COMPRESSED else -size % 8)


def _inspect_array(body: memoryview, order: str, depth: int = 0) -> None:
    if depth > MAX_DEPTH:
        raise ValueError(f"structs or cells are nested more than {MAX_DEPTH} deep")
    parts = list(_elements(body, order))
    if not parts:
        return
    flags = struct.unpack_from(order + "II", parts[0][1])[0]
    container = flags & 0xFF in _CONTAINERS
    # Flags, shape and name, then the values: with indices if sparse, and twice if complex.
    count = (6 if flags & 0xFF == _SPARSE else 4) + bool(flags & _COMPLEX)
    sound = container or (len(parts) == count and len(parts[1][1]) >= 8)
    if len(parts[0][1]) != 8 or not sound:
        raise ValueError("a variable is damaged")
    for kind, part in parts:
        if kind == _ARRAY and container:
            _inspect_array(part, order, depth + 1)
        elif kind not in _DATA:
            raise ValueError("a variable is damaged")


def _members(group: Any) -> dict[str, Any]:
    """Links to other places, which may be other files, are never followed."""
    names = (name for name in group if not name.startswith("#"))
    return {n: group[n] for n in names if isinstance(group.get(n, getlink=True), h5py.HardLink)}


class _Hdf5:
    _bytes = 0

    def members(self, group: Any, top: bool) -> dict[str, Any]:
        found: dict[str, Any] = {}
        for name, item in _members(group).items():
            kind, is_group = item.attrs.get("MATLAB_class", "double"), isinstance(item, h5py.Group)
            kind = kind.decode() if isinstance(kind, bytes) else str(kind)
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
