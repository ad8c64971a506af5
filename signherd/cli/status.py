"""Exit statuses, and the report that goes with a bug of our own."""

from __future__ import annotations

import platform
import sys
import tempfile
import traceback
from collections.abc import Sequence

from signherd import __version__
from signherd.cli.streams import as_json, tell
from signherd.model.finding import Json
from signherd.model.result import Verdict

ANSWERED, UNEXPECTED, BAD_INPUT, UNDECIDED, BUG = range(5)

_STATUSES = {
    Verdict.INVALID: UNEXPECTED,
    Verdict.UNKNOWN: UNDECIDED,
    Verdict.INCOMPLETE: UNDECIDED,
    Verdict.UNCERTIFIED: UNDECIDED,
}


def status_of(verdict: Verdict, expected: str | None) -> int:
    """An open question keeps its own status, so that it never looks like the opposite answer."""
    if verdict == expected:
        return ANSWERED
    if expected is not None:
        tell(f"Expected {expected}, but the verdict is {verdict}.")
    return _STATUSES.get(verdict, ANSWERED if expected is None else UNEXPECTED)


def report_bug(error: BaseException, document: Json, arguments: Sequence[str]) -> int:
    """Save the rejected result, or else the network, with what is needed to run it again."""
    tell(f"Internal error: {error}")
    bug = {
        "command": ["signherd", *arguments],
        "version": __version__,
        "python": sys.version,
        "platform": platform.platform(),
        "traceback": "".join(traceback.format_exception(error)).splitlines(),
    }
    try:
        text = as_json(document | {"bug": bug})
    except (TypeError, ValueError):
        text = as_json({"unspellable": repr(document), "bug": bug})
    try:
        handle, path = tempfile.mkstemp(prefix="signherd-bug-", suffix=".json")
        with open(handle, "w", encoding="ascii") as file:
            file.write(text)
    except OSError as failure:
        tell(f"This is a bug in signherd, and its report could not be saved: {failure}")
    else:
        tell(f"This is a bug in signherd. Please report it with this file: {path}")
    return BUG
