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
from signherd.model.errors import InputError
from signherd.model.result import Result
from signherd.render.text.frame import described
from signherd.render.text.summary import summary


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


@command(
    FILE,
    options.leaders(required=False),
    click.option(
        "--question",
        type=click.Choice(["every", "some", "leader"]),
        help="Every weighting (the default), some weighting, or which single leader.",
    ),
    click.option(
        "--smt-encoding",
        type=click.Choice(["textbook", "matching", "adjugate"]),
        help="By default, the best that applies.",
    ),
    options.output("Write here instead of to standard output."),
    TARGETS,
    TOLERANCE,
    SELF_LOOPS,
    LIMITS,
    READING,
)
def encode(run: Run, file: str, output: str | None, smt_encoding: str, **given: Any) -> Outcome:
    """Write a question as SMT-LIB 2, for any solver."""
    output = None if output == "-" else output
    require_writable(output, file)
    network = run.read(file)
    text = run.ask(signherd.encode, network, output=output, encoding=smt_encoding, **given)
    run.progress.note(described(network))
    if output:
        run.note(f"wrote {output}")
    document = {"network": network.to_dict(), "smtlib": text, "output": output}
    return document, "" if output else text


@command(
    FILE,
    options.leaders(required=False),
    options.INPUT_MATRIX,
    TARGETS,
    click.option(
        "--x0", metavar="STATE", help="The start: 0 by default, or -1, 1,-2,3 or a=1,b=-2."
    ),
    click.option("--threshold", metavar="NUMBER", help="The level to reach: 1 by default."),
    click.option(
        "--discrete/--continuous", default=None, help="The kind of time: continuous by default."
    ),
    click.option("--horizon", metavar="TIME", help="The final time: chosen by default."),
    click.option("--steps", metavar="N", help="Constant pieces of a continuous-time input."),
    options.output("Save the input and the trajectory as CSV."),
    click.option("--plot", metavar="FILE", help="Plot them, as .svg, .png or .pdf."),
    expect("reached", "not-herdable"),
    LIMITS,
    READING,
)
def steer(run: Run, file: str, input_matrix: str | None, **given: Any) -> Result:
    """Find an input that does the herding."""
    require_writable(given["output"], file, input_matrix)
    require_writable(given["plot"], file, input_matrix, given["output"])
    network, matrix = run.read_system(file, input_matrix, given["leaders"])
    return run.ask(signherd.steer, network, input_matrix=matrix, **given)
