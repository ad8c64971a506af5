"""The commands that are about a file: reading one, or writing one."""

from __future__ import annotations

from typing import Any

import click

import signherd
from signherd.cli import options, saved
from signherd.cli.commands.base import Outcome, command
from signherd.cli.options import FILE, LIMITS, READING, SELF_LOOPS, TARGETS, TOLERANCE, expect
from signherd.cli.parsing import require_writable
from signherd.cli.run import Run
from signherd.cli.text.frame import described
from signherd.cli.text.summary import summary
from signherd.model.errors import InputError
from signherd.model.result import Result


@command(FILE, LIMITS, READING)
def info(run: Run, file: str) -> Outcome:
    """Show how a file is read."""
    found = run.load(signherd.info, file, **run.reading)
    run.note(*found["notes"])
    return found, list(summary(found))


@command(
    FILE,
    options.leaders(required=False),
    options.output("A name that ends in .svg, .png, .pdf or .graphml.", required=True),
    click.option(
        "--question",
        type=click.Choice(["certify", "check"]),
        help="The result to show, when there are leaders: certify by default.",
    ),
    TARGETS,
    TOLERANCE,
    SELF_LOOPS,
    expect("always", "depends", "never", "herdable", "not-herdable"),
    LIMITS,
    READING,
)
def draw(run: Run, file: str, **given: Any) -> Outcome:
    """Draw the network and its result."""
    require_writable(given["output"], file)
    if "expect" in run.settings and not given["leaders"]:
        raise InputError("with no leader there is no verdict to --expect")
    network = run.read(file)
    result = run.ask(signherd.draw, network, **given)
    if result is None or result.question != "draw":
        run.note(f"wrote {given['output']}")
    if result is None:
        return {"network": network.to_dict(), "output": given["output"]}, [described(network)]
    return result


@command(
    click.argument("result"),
    click.option("--network", metavar="FILE", help="The result must also be about this network."),
    expect("valid", "invalid", "uncertified"),
    LIMITS,
    READING,
)
def verify(run: Run, result: str, network: str | None) -> Result:
    """Check a saved result's certificate, with no solver.

    Save a result by adding "--json > RESULT" to its command.
    """
    if result == network == "-":
        raise InputError("the result and the network cannot both come from standard input")
    if network is None and run.reading:
        raise InputError("the options for reading a file apply to --network, which is not given")
    document = run.load(saved.load, result)
    return run.ask(signherd.verify, document, None if network is None else run.read(network))
