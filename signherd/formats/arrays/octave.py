"""Octave's text format, in which `save` writes each variable under a few lines of keywords."""

from __future__ import annotations

import io
import math
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

from signherd.formats.limits import MAX_DEPTH, require_size
from signherd.formats.messages import listed
from signherd.lazy import np, scipy
from signherd.model.errors import InputError

_KEYWORD = re.compile(rb"[ \t]*+[#%][ \t]*+(\w++):([^\n]*+)")
_NUMERIC = re.compile(
    r"(global )?(sparse )?(float |u?int[0-9]+ )?(complex |bool )?(diagonal |permutation )?"
    r"(matrix|scalar)|(global )?bool"
)


@dataclass
class _Block:
    keywords: dict[str, str] = field(default_factory=dict)
    words: list[str] = field(default_factory=list)

    def count(self, keyword: str) -> int:
        require_size(found := int(self.keywords.get(keyword, "0")))
        if found < 0:
            raise ValueError(f"{keyword} is negative")
        return found

    def shape(self) -> list[int]:
        if "ndims" in self.keywords:
            return [int(word) for word in self.words[: min(self.count("ndims"), 64)]]
        if "size" in self.keywords:
            return [self.count("size")] * 2
        return [self.count("rows"), self.count("columns")] if "rows" in self.keywords else [1, 1]


def load_octave(data: bytes) -> dict[str, Any]:
    """Each variable: an array, a struct as a dictionary, or None for an object."""
    file = io.BytesIO(data.replace(b"\r\n", b"\n").replace(b"\r", b"\n"))
    block, blocks = _Block(), []
    for line in file:
        if match := _KEYWORD.match(line):
            keyword, value = match[1].decode(), match[2].decode().strip()
            if keyword == "name":
                blocks.append(block := _Block())
            block.keywords[keyword] = value
            # A string may hold lines that look like keywords.
            if keyword == "length" and block.keywords.get("type", "").endswith("string"):
                file.read(max(int(value), 0))
        elif line[:1] not in b"#%":
            block.words += line.decode(errors="replace").split()
    following = iter(blocks)
    return {block.keywords["name"]: _value(block, following, 0) for block in following}


def _value(block: _Block, following: Iterator[_Block], depth: int) -> Any:
    """The members of a struct, a cell or an object follow it, with nothing to mark their end."""
    if depth > MAX_DEPTH:
        raise InputError(f"structs or cells are nested more than {MAX_DEPTH} deep")
    kind = block.keywords.get("type", "").removeprefix("global ")
    if _NUMERIC.fullmatch(kind):
        return _array(block, kind)
    count = 0 if kind.endswith("string") else block.count("length")
    members = {}
    for _ in range(math.prod(block.shape()) if kind == "cell" else count):
        if (member := next(following, None)) is None:
            raise ValueError("it is cut short")
        members[member.keywords["name"]] = _value(member, following, depth + 1)
    if kind in ("class", "object"):
        return None
    arrays = {name: value for name, value in members.items() if hasattr(value, "shape")}
    return arrays if kind == "scalar struct" else {}


def _number(word: str, kind: str) -> complex:
    if "complex" in kind:
        real, _, imaginary = word.strip("()").partition(",")
        return complex(_number(real, ""), _number(imaginary or "0", ""))
    return int(word) if "int" in kind else math.nan if word == "NA" else float(word)


def _array(block: _Block, kind: str) -> Any:
    shape, words = block.shape(), block.words[block.count("ndims") :]
    is_sparse = kind.startswith("sparse")
    is_diagonal, is_permutation = "diagonal" in kind, "permutation" in kind
    expected = min(shape) if is_diagonal or is_permutation else math.prod(shape)
    expected = 3 * int(block.keywords["nnz"]) if is_sparse else expected
    if len(words) != expected:
        name = listed([block.keywords["name"]])
        raise InputError(f"the variable {name} has {len(words)} numbers, not {expected}")
    single = np.complex64 if "complex" in kind else np.float32
    numbers = [_number(word, kind) for word in (words[2::3] if is_sparse else words)]
    values = np.array(numbers, single if "float" in kind else None)
    if is_sparse:
        rows, columns = ([int(word) - 1 for word in words[k::3]] for k in (0, 1))
    elif is_diagonal:
        rows = columns = list(range(expected))
    elif is_permutation:
        rows, columns = [int(word) - 1 for word in words], list(range(expected))
        values = np.ones(expected)
        if block.keywords.get("orient") == "r":
            rows, columns = columns, rows
    else:
        # Under "ndims" the numbers run down each column, and otherwise along each row.
        return values.reshape(shape, order="F" if "ndims" in block.keywords else "C")
    return scipy.sparse.coo_array((values, (rows, columns)), shape=(shape[0], shape[1]))
