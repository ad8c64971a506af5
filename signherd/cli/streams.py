"""Writing to a user's streams, which may be closed early, full, or unable to spell a name."""

from __future__ import annotations

import contextlib
import json
import os
import sys
from collections.abc import Iterable
from typing import TextIO

import click

from signherd.model.errors import InputError
from signherd.model.result import Json
from signherd.render.spelling import printable
from signherd.render.text.words import Strong
from signherd.runtime.portable import is_closed_pipe


def is_terminal(stream: TextIO | None) -> bool:
    return stream is not None and stream.isatty() and os.environ.get("TERM") != "dumb"


def show(lines: Iterable[str]) -> None:
    """Text for a person. Every line is escaped here, so no name can act on the terminal."""
    bold = is_terminal(sys.stdout) and not os.environ.get("NO_COLOR")
    styled = (
        click.style(printable(line), bold=True)
        if bold and isinstance(line, Strong)
        else printable(line)
        for line in lines
    )
    write("\n".join(styled) + "\n")


def as_json(document: Json) -> str:
    """One key a line, and ASCII, so that it survives any terminal's encoding."""
    rows = (f"  {json.dumps(key)}: {json.dumps(value)}" for key, value in document.items())
    return "{\n" + ",\n".join(rows) + "\n}\n"


def write(text: str) -> None:
    try:
        _send(sys.stdout, text)
    except OSError as error:
        if not is_closed_pipe(error):  # Else the reader has seen enough, as with `| head`.
            raise InputError(f"cannot write to standard output: {error.strerror}") from None


def tell(line: str) -> None:
    """One line on standard error."""
    with contextlib.suppress(OSError):
        _send(sys.stderr, printable(line) + "\n")


def _send(stream: TextIO | None, text: str) -> None:
    if stream is None:
        return
    encoding = stream.encoding or "utf-8"
    try:
        stream.write(text.encode(encoding, "backslashreplace").decode(encoding))
        stream.flush()
    except OSError:
        # Python flushes again on its way out, and would complain then.
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
        raise
