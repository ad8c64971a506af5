"""Reading back a result that was saved with `--json > FILE`, or a report's page."""

from __future__ import annotations

import codecs
import json
import os
import sys
from pathlib import Path
from typing import Any, NamedTuple

from signherd.formats.messages import repeated
from signherd.formats.source import name_of
from signherd.model.errors import InputError
from signherd.model.nesting import deep_stack

OPENING, CLOSING = '<script type="application/json" id="signherd-result">', "</script>"
"""What stands around the result that a page holds."""


class Page(NamedTuple):
    text: str
    result: Any


def load(path: str | os.PathLike[str]) -> Any:
    """A result as JSON data, or a `Page`."""
    name = name_of(path)
    if path == "-" and sys.stdin is None:
        raise InputError("standard input is closed")
    try:
        data = sys.stdin.buffer.read() if path == "-" else Path(path).read_bytes()
    except OSError as error:
        raise InputError(f"cannot read {name}: {error.strerror}") from None
    if not data.strip():
        raise InputError(f"{name} is empty")
    if not data.removeprefix(codecs.BOM_UTF8).lstrip().startswith(b"<"):
        return _parsed(data, name)
    # Mail and Git may change the ends of lines, which changes nothing that a reader sees.
    text = data.decode("utf-8-sig", "replace").replace("\r\n", "\n")
    _, found, rest = text.partition(OPENING)
    if not found:
        raise InputError(f"{name} is not a page that 'signherd report' wrote: it holds no result")
    return Page(text, _parsed(rest.partition(CLOSING)[0], name))


def _parsed(data: bytes | str, name: str) -> Any:
    try:
        # Given bytes, json also reads the UTF-16 that PowerShell's redirection writes.
        with deep_stack():
            return json.loads(data, object_pairs_hook=_without_repeats)
    except InputError as error:
        raise InputError(f"{name}: {error}") from None
    except json.JSONDecodeError as error:
        cause = f"line {error.lineno}: {error.msg}"
    except ValueError:
        cause = "it is not JSON text that can be read"
    raise InputError(f"{name} is not a saved result ({cause}); save one with --json")


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """With a key twice, a person could read one claim while the verifier checks the other."""
    data = dict(pairs)
    if len(data) < len(pairs):
        raise InputError(f"the key {repeated(key for key, _ in pairs)!r} is given twice")
    return data
