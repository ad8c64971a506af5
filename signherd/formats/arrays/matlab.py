"""MATLAB's .mat, up to version 7."""

from __future__ import annotations

import io
import struct
import zlib
from collections.abc import Iterator
from typing import Any

from scipy.io import loadmat, whosmat

from signherd.formats import source
from signherd.formats.assembly import require_size
from signherd.model.errors import InputError

_NUMBERS = ("double", "single", "sparse", "logical", "int", "uint")
# The format's codes for kinds of element, and for classes of array.
_DATA = {1, 2, 3, 4, 5, 6, 7, 9, 12, 13, 16, 17, 18}
_ARRAY, _COMPRESSED = 14, 15
_CONTAINERS, _SPARSE = {1, 2, 3, 16, 17}, 5
_COMPLEX = 0x800


def load_mat(data: bytes) -> dict[str, Any]:
    if data[124:128] == b"\x00\x02IM":
        raise InputError("MATLAB's -v7.3 format is not read; save it with save(name, '-v7')")
    _inspect(data)
    file: Any = io.BytesIO(data)
    names = []
    for name, shape, kind in whosmat(file):
        if kind.startswith(_NUMBERS) and not name.startswith("__"):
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
    return arrays


def _inspect(data: bytes) -> None:
    """SciPy inflates a file without limit, and crashes the process on a damaged one."""
    order = {b"IM": "<", b"MI": ">"}.get(data[126:128])
    if order is None or 0 in data[:4]:
        return
    total = 0
    for kind, body in _elements(memoryview(data)[128:], order):
        if kind == _COMPRESSED:
            inflated = zlib.decompressobj().decompress(body, source.MAX_BYTES + 1 - total)
            source.require_small(total := total + len(inflated))
            kind, body = next(_elements(memoryview(inflated), order))
        if kind != _ARRAY:
            raise ValueError("a variable is damaged")
        _inspect_array(body, order)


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


def _inspect_array(body: memoryview, order: str) -> None:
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
            _inspect_array(part, order)
        elif kind not in _DATA:
            raise ValueError("a variable is damaged")
