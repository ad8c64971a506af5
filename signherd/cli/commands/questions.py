"""The commands that ask about one network."""

from __future__ import annotations

from typing import Any

import click

import signherd
from signherd.cli import options
from signherd.cli.commands.base import command
from signherd.cli.options import FILE, LIMITS, READING, SELF_LOOPS, TARGETS, TOLERANCE, expect
from signherd.cli.parsing import Nodes, require_writable
from signherd.cli.run import Run
from signherd.model.result import Result


@command(
    FILE,
    options.leaders(required=False),
    options.INPUT_MATRIX,
    TARGETS,
    expect("herdable", "not-herdable"),
    LIMITS,
    READING,
)
def check(run: Run, file: str, input_matrix: str | None, **given: Any) -> Result:
    """Is it herdable with these weights?

    Name the leaders, or give a general matrix B. A .mat or .npz file may hold its own B.
    """
    network, matrix = run.read_system(file, input_matrix, given["leaders"])
    return run.ask(signherd.check, network, input_matrix=matrix, **given)


@command(
    FILE,
    options.leaders(),
    TARGETS,
    TOLERANCE,
    SELF_LOOPS,
    click.option("--critical", is_flag=True, help="Find the edges that an 'always' needs."),
    click.option("--second-opinion", is_flag=True, help="Ask cvc5 about what rests on Z3 alone."),
    expect("always", "depends", "never"),
    LIMITS,
    READING,
)
def certify(run: Run, file: str, **given: Any) -> Result:
    """Is it herdable always, never, or depending on the weights?

    Every weight keeps its sign and may have any size, unless --tolerance or the file limits it.
    """
    result = run.ask(signherd.certify, run.read(file), **given)
    if given["critical"] and result.verdict in ("depends", "never"):
        run.note("--critical lists nothing, as the verdict is not 'always'")
    return result


@command(
    FILE,
    options.leaders(),
    options.output("Save the failing weights as a network that 'check' rejects."),
    TARGETS,
    TOLERANCE,
    SELF_LOOPS,
    expect("found", "none"),
    LIMITS,
    READING,
)
def counterexample(run: Run, file: str, **given: Any) -> Result:
    """Find a weighting that is not herdable."""
    require_writable(given["output"], file)
    return run.ask(signherd.counterexample, run.read(file), **given)


@command(
    FILE,
    click.option(
        "--for",
        "weightings",
        type=click.Choice(["every", "some", "given"]),
        help="The weightings that must be herdable: every by default.",
    ),
    click.option("--minimum", is_flag=True, help="Find a smallest set of leaders."),
    click.option("--require", cls=Nodes, help="Nodes that must lead."),
    click.option("--forbid", cls=Nodes, help="Nodes that cannot lead."),
    TARGETS,
    TOLERANCE,
    SELF_LOOPS,
    expect("found", "none", "optimal", "bounded"),
    LIMITS,
    READING,
)
def leaders(run: Run, file: str, **given: Any) -> Result:
    """Which single leaders work, or which smallest set?"""
    return run.ask(signherd.leaders, run.read(file), **given)


@command(
    FILE, options.leaders(), TARGETS, SELF_LOOPS, expect("bounded", "unbounded"), LIMITS, READING
)
def radius(run: Run, file: str, **given: Any) -> Result:
    """How far may the weights drift?

    Gives the largest relative drift that is proved safe, and the smallest found to fail.
    """
    return run.ask(signherd.radius, run.read(file), **given)


@command(FILE, options.leaders(), expect("agree", "disagree"), LIMITS, READING)
def crosscheck(run: Run, file: str, **given: Any) -> Result:
    """Compare the paper's conditions, Z3 and a float LP."""
    return run.ask(signherd.crosscheck, run.read(file), **given)
