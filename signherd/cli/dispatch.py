"""Runs one command line, and turns each way it can end into a message and an exit status."""

from __future__ import annotations

import sys
import traceback
from collections.abc import Sequence

import click

from signherd import __version__
from signherd.cli.commands import app
from signherd.cli.run import ANSWERED, BAD_INPUT, BUG, Run
from signherd.cli.streams import as_json, tell, write
from signherd.lazy import platform, tempfile
from signherd.model.errors import InputError, InternalError
from signherd.runtime.portable import is_closed_pipe


def dispatch(arguments: Sequence[str], started: float) -> int:
    run = Run(started)
    try:
        with app.make_context("signherd", list(arguments), obj=run) as context:
            return int(app.invoke(context))
    except click.exceptions.Exit as done:
        return done.exit_code
    except click.exceptions.NoArgsIsHelpError as error:
        click.echo(error.format_message(), err=True)
    except click.ClickException as error:
        tell(f"Error: {_usage_message(error)}")
    except InputError as error:
        tell(f"Error: {error}")
    except Exception as error:
        if is_closed_pipe(error):
            write("\n")  # A failed write is what quietens the stream.
            return ANSWERED
        return _report_bug(error, run, arguments)
    return BAD_INPUT


def _usage_message(error: click.ClickException) -> str:
    message = " ".join(error.format_message().split())
    context = getattr(error, "ctx", None)
    if context is None:
        return message
    stop = "" if message.endswith((".", "?", "?)")) else "."
    return f"{message}{stop} See '{context.command_path} --help'."


def _report_bug(error: Exception, run: Run, arguments: Sequence[str]) -> int:
    """Save the rejected result, or else the network, with what is needed to run it again."""
    document = {} if run.network is None else {"network": run.network.to_dict()}
    if isinstance(error, InternalError):
        tell(f"Internal error: {error}")
        document = error.document or document
    else:
        tell(f"Internal error: unexpected {type(error).__name__}: {error}")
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
