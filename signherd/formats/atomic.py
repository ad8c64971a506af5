"""Output files that are either whole or untouched."""

from __future__ import annotations

import os
import stat
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import IO, Any

from signherd.lazy import gzip
from signherd.model.errors import InputError


def writable(output: object, *used: object) -> str | None:
    """An output's name, if there is one. Call it before any long work, so that a fault costs none.

    It must not be one of the files that are `used` already.
    """
    if output is None:
        return None
    if not isinstance(output, str | os.PathLike) or os.fspath(output) in ("", "-"):
        raise InputError(f"the output must be a file name, not {output!r}")
    path = str(os.fspath(output))
    if os.path.isdir(path):
        raise InputError(f"cannot write {path}: it is a folder")
    if not os.path.isdir(folder := os.path.dirname(path) or "."):
        raise InputError(f"cannot write {path}: there is no folder {folder}")
    others = (os.path.realpath(other) for other in used if isinstance(other, str | os.PathLike))
    if os.path.realpath(path) in others:
        raise InputError(f"cannot write {path}: the same file is used twice; choose another name")
    return path


def save(text: str, path: str | os.PathLike[str]) -> None:
    try:
        data = text.encode()
    except UnicodeError:
        raise InputError("a name is not valid Unicode, so it cannot be saved") from None
    if path == "-":
        # As bytes, since the stream's own encoding may lack a letter of a name.
        sys.stdout.flush()
        if hasattr(sys.stdout, "buffer"):
            sys.stdout.buffer.write(data)
        else:
            sys.stdout.write(text)
        sys.stdout.flush()
        return
    if os.fspath(path).lower().endswith(".gz"):
        data = gzip.compress(data, mtime=0)
    with replacing(path, binary=True) as file:
        file.write(data)


@contextmanager
def replacing(path: str | os.PathLike[str], binary: bool = False) -> Iterator[IO[Any]]:
    """A file that takes the place of `path` only once the block ends without an error.

    Text is UTF-8, with line ends as written.
    """
    try:
        # A pipe or a device must not be renamed over, and a folder fails to open.
        special = os.path.exists(path) and not os.path.isfile(path)
        with _open(path, "w", binary) if special else _draft(path, binary) as file:
            yield file
    except BrokenPipeError:
        raise
    except OSError as error:
        raise InputError(f"cannot write {os.fspath(path)}: {error.strerror or error}") from None


@contextmanager
def _draft(path: str | os.PathLike[str], binary: bool) -> Iterator[IO[Any]]:
    target = os.path.realpath(path)
    exists = os.path.exists(target)
    if exists and not os.access(target, os.W_OK):
        raise PermissionError("the file is read-only")
    draft = os.path.join(os.path.dirname(target), f".signherd-{os.urandom(6).hex()}.tmp")
    try:
        with _open(draft, "x", binary) as file:
            if exists:
                os.chmod(draft, stat.S_IMODE(os.stat(target).st_mode))
            yield file
            if not file.closed:
                file.flush()
                os.fsync(file.fileno())
        os.replace(draft, target)
    finally:
        with suppress(OSError):
            os.unlink(draft)


def _open(path: str | os.PathLike[str], mode: str, binary: bool) -> IO[Any]:
    return open(path, mode + "b") if binary else open(path, mode, encoding="utf-8", newline="")
