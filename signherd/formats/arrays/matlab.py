"""MATLAB's .mat: up to version 7 through SciPy, and 7.3 as HDF5."""

from __future__ import annotations

import io
import struct
import zlib
from collections.abc import Iterator
from itertools import islice
from typing import Any

from signherd.formats import source
from signherd.formats.limits import MAX_DEPTH, require_size
from signherd.lazy import load, scipy

_NUMBERS = ("double", "single", "sparse", "logical", "int", "uint")
# The format's codes for kinds of element, and for classes of array.
_DATA = {1, 2, 3, 4, 5, 6, 7, 9, 12, 13, 16, 17, 18}
_ARRAY, _COMPRESSED = 14, 15
_CONTAINERS, _SPARSE = {1, 2, 3, 16, 17}, 5
_OLD_OBJECT, _OBJECT = 3, 17
_COMPLEX = 0x800


def load_mat(data: bytes) -> dict[str, Any]:
    """Each variable: an array, a struct as a dictionary, or None for an object."""
    if data[124:128] == b"\x00\x02IM":
        found: dict[str, Any] = load("formats.arrays.hdf5:load_hdf5")(data)
        return found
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
