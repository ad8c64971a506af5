"""What turns a function into a command."""

from __future__ import annotations

from collections.abc import Callable
from functools import wraps
from typing import Any

import click

from signherd import runtime
from signherd.cli import status, streams
from signherd.cli.parsing import Command, Decorator, together
from signherd.cli.run import LIMITS, Run
from signherd.model.finding import Json
from signherd.model.result import FORMAT, Result

Outcome = Result | tuple[Json, str | list[str]]
"""A result, or for a command with no verdict its JSON and its text (lines, or verbatim)."""


def command(*options: Decorator) -> Callable[[Callable[..., Outcome]], Command]:
    def decorate(function: Callable[..., Outcome]) -> Command:
        @wraps(function)
        def invoke(**values: Any) -> int:
            run: Run = click.get_current_context().obj
            run.question = function.__name__
            runtime.Budget.start(**{k: v for k, v in run.settings.items() if k in LIMITS})
            if run.question != "info":
                runtime.warm()  # It boots while the file is read.
            try:
                with run.working():
                    outcome = function(run, **values)
            except TimeoutError as limit:
                return run.stop_short(str(limit))
            return run.finish(outcome) if isinstance(outcome, Result) else _print(run, *outcome)

        return click.command(cls=Command)(together(*options)(invoke))

    return decorate


def _print(run: Run, document: Json, text: str | list[str]) -> int:
    document = {"warnings": run.warn()} | document
    if run.settings["json"]:
        streams.write(streams.as_json({"format": FORMAT, "question": run.question} | document))
    elif isinstance(text, str):
        streams.write(text)
    else:
        streams.show(text)
    return status.ANSWERED
