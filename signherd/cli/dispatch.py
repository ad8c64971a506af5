"""Runs one command line, and turns each way it can end into a message and an exit status."""

from __future__ import annotations

from collections.abc import Sequence

import click

from signherd.cli import status
from signherd.cli.commands import app
from signherd.cli.run import Run
from signherd.cli.streams import tell, write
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
    except InternalError as error:
        return status.report_bug(error, error.document or run.subject(), arguments)
    except Exception as error:
        if is_closed_pipe(error):
            write("\n")  # A failed write is what quietens the stream.
            return status.ANSWERED
        bug = InternalError(f"unexpected {type(error).__name__}: {error}")
        bug.__cause__ = error
        return status.report_bug(bug, run.subject(), arguments)
    return status.BAD_INPUT


def _usage_message(error: click.ClickException) -> str:
    message = " ".join(error.format_message().split())
    context = getattr(error, "ctx", None)
    if context is None:
        return message
    stop = "" if message.endswith((".", "?", "?)")) else "."
    return f"{message}{stop} See '{context.command_path} --help'."
