"""The options that several commands share."""

from __future__ import annotations

from functools import partial
from typing import Any

import click
from click import option

from signherd.cli.parsing import Decorator, Nodes, Reading, Shared, together
from signherd.cli.streams import tell
from signherd.formats import CHOICES
from signherd.runtime.budget import DEFAULT_MEMORY

_shared = partial(option, cls=Shared)


def _seconds(_context: click.Context, _option: click.Parameter, text: str) -> float:
    try:
        seconds = float("inf" if text.lower() == "none" else text)
    except ValueError:
        seconds = 0
    if not seconds > 0:
        raise click.BadParameter(f"{text!r} is neither a positive number of seconds nor 'none'")
    return seconds


def _drift(_context: click.Context, _option: click.Parameter, text: str | None) -> str | None:
    """A bare 10 is allowed, but is more often a slip for 10% than meant as 1000%."""
    if text and text.isdecimal() and text.strip("0"):
        tell(f"Note: --tolerance {text} means {text}00%, not {text}%")
    return text


def _some(_context: click.Context, _option: click.Parameter, names: tuple[str, ...]) -> Any:
    return names or None


def _reading(flag: str, text: str, metavar: str | None = None, **settings: Any) -> Decorator:
    if choices := CHOICES.get(flag[2:].replace("-", "_")):
        settings["type"] = click.Choice(choices)
    return option(flag, cls=Reading, default=None, help=text, metavar=metavar, **settings)


def expect(*verdicts: str) -> Decorator:
    choices = click.Choice([*verdicts, "unknown"])
    text = f"Exit with 1 on any other answer: {', '.join(verdicts)}."
    return _shared("--expect", type=choices, metavar="VERDICT", help=text)


def leaders(required: bool = True) -> Decorator:
    text = "Nodes with an input of their own."
    return option("-l", "--leader", "leaders", cls=Nodes, required=required, help=text)


def output(text: str, required: bool = False) -> Decorator:
    return option("-o", "--output", metavar="FILE", required=required, help=text)


FILE = click.argument("file")

INPUTS = together(
    leaders(required=False),
    option(
        "--input-matrix", metavar="FILE", help="A general B, one row a node, instead of leaders."
    ),
)
TARGETS = option(
    "-t", "--target", "targets", cls=Nodes, help="Only these nodes must become positive."
)
TOLERANCE = option(
    "--tolerance",
    metavar="DRIFT",
    callback=_drift,
    help="Only weights this near the file's, as in 10% or 0.1.",
)
SELF_LOOPS = option(
    "--self-loops",
    type=click.Choice(["negative"]),
    help="Add a damping of unknown size to each node that has no self-loop.",
)
WEIGHTINGS = together(TARGETS, TOLERANCE, SELF_LOOPS)

COUNT = click.IntRange(min=1)
FAMILY = together(
    option(
        "--family", default="trees", metavar="NAME", help="trees (the default), graphs or digraphs."
    ),
    option("--max-nodes", type=COUNT, metavar="N", help="The largest size."),
    option("--leaders", type=COUNT, default=1, metavar="K", help="Leaders of each: 1 by default."),
    option("--scheduler", metavar="ADDRESS", help="Run on this dask.distributed cluster."),
    option(
        "--network-timeout", type=float, metavar="SECONDS", help="For each network: 30 by default."
    ),
)


def _limits(timeout: str) -> Decorator:
    seconds = f"For the whole command: a number or 'none', {timeout} by default."
    memory = f"For reading, and for all workers together: {DEFAULT_MEMORY} by default."
    return together(
        _shared("--json", is_flag=True, help="Print the whole result as one JSON document."),
        _shared("--timeout", default=timeout, callback=_seconds, metavar="SECONDS", help=seconds),
        _shared("--seed", type=int, metavar="N", help="Seed of the searches: 0 by default."),
        _shared("--workers", type=int, metavar="N", help="Processes: one a core by default."),
        _shared("--memory", type=int, metavar="MB", help=memory),
    )


LIMITS, OPEN_LIMITS = _limits("60"), _limits("none")

READING = together(
    _reading("--directed/--undirected", "Whether each edge acts one way or both."),
    _reading("--format", f"One of {', '.join(CHOICES['format'])}.", "NAME"),
    _reading("--rows", "What a matrix's rows are."),
    _reading("--source-column", "By name, or by number from 1.", "COLUMN"),
    _reading("--target-column", "By name, or by number from 1.", "COLUMN"),
    _reading("--weight-column", "The column, or edge attribute, with the sign.", "COLUMN"),
    _reading("--sign-column", "The column with the sign, beside that of the weight.", "COLUMN"),
    _reading("--signs", "Your own words for the signs: more=+,less=-.", "WORD=SIGN,..."),
    _reading("--header/--no-header", "Whether the first row names the columns."),
    _reading("--delimiter", "A character, 'tab' or 'space'.", "TEXT"),
    _reading("--decimal", "The decimal mark."),
    _reading("--encoding", "The text's code page, such as cp1251 or shift_jis.", "NAME"),
    _reading("--sheet", "A sheet, network or layer: by name, or by number from 1.", "NAME"),
    _reading("--variable", "The matrix in a .mat or .npz file.", "NAME"),
    _reading("--unsigned", "How to read rows with no sign."),
    _reading("--both-signs", "How to read pairs given with both signs."),
    _reading("--repeats", "How to read pairs given with different weights."),
    _reading("--skip-bad-lines", "Pass over lines that are no edge.", is_flag=True),
    _reading("--names", "Take names exactly as typed, or merge those that look alike."),
    _reading("--split", "What stands between several names in one cell.", "TEXT"),
    _reading("--drop", "Leave out a name that is no node.", "NAME", multiple=True, callback=_some),
    _reading("--strict", "Treat a warning about the reading as an error.", is_flag=True),
)
