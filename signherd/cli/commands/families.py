"""The commands that go through every small network."""

from __future__ import annotations

from typing import Any

import click

import signherd
from signherd.cli import options
from signherd.cli.commands.base import Outcome, command
from signherd.cli.options import OPEN_LIMITS, expect
from signherd.cli.parsing import require_writable, together
from signherd.cli.run import Run
from signherd.model.errors import InputError
from signherd.model.result import Result
from signherd.render.text.words import table

_COUNT = click.IntRange(min=1)
_FAMILY = together(
    click.option("--family", default="trees", metavar="NAME", help="trees, graphs or digraphs."),
    click.option("--max-nodes", type=_COUNT, metavar="N", help="The largest size."),
    click.option(
        "--leaders", "leader_count", type=_COUNT, default=1, metavar="K", help="1 by default."
    ),
    click.option("--scheduler", metavar="ADDRESS", help="Run on this dask.distributed cluster."),
    click.option(
        "--network-timeout", type=float, metavar="SECONDS", help="For each network: 30 by default."
    ),
)


@command(
    click.option("--if", "premises", multiple=True, metavar="PROPERTY", help="A premise."),
    click.option("--then", "conclusion", metavar="PROPERTY", help="What should follow."),
    click.option("--list", "listing", is_flag=True, help="Name the properties, and stop."),
    _FAMILY,
    click.option("--random", type=_COUNT, metavar="N", help="Sample N of the larger networks."),
    options.output("Save the counterexample as a network file."),
    expect("refuted", "survives"),
    OPEN_LIMITS,
)
def refute(run: Run, listing: bool, leader_count: int, **given: Any) -> Outcome:
    """Find the smallest network that breaks a claim.

    The claim is that a network with every --if property has the --then property.
    """
    if listing:
        return _properties()
    if given["conclusion"] is None:
        raise InputError("name what should follow with --then PROPERTY; --list shows the choices")
    _require_size(given["max_nodes"])
    require_writable(given["output"])
    return run.ask(signherd.refute, leaders=leader_count, **given)


def _properties() -> Outcome:
    from signherd.explore.properties import PROPERTIES

    lines = table(["property", "meaning"], list(PROPERTIES.items()), numbers=None)
    return {"properties": dict(PROPERTIES)}, [*lines, "", "Put not- before any to negate it."]


@command(
    _FAMILY,
    options.output("One record a network: census-FAMILY-N.jsonl by default."),
    expect("complete", "incomplete"),
    OPEN_LIMITS,
)
def census(run: Run, leader_count: int, output: str | None, **given: Any) -> Result:
    """Classify every small network.

    If the run is stopped, the same command resumes it from its file.
    """
    _require_size(given["max_nodes"])
    require_writable(output)
    several = f"-{leader_count}-leaders" if leader_count > 1 else ""
    output = output or f"census-{given['family']}-{given['max_nodes']}{several}.jsonl"
    return run.ask(signherd.census, leaders=leader_count, output=output, **given)


def _require_size(max_nodes: int | None) -> None:
    if max_nodes is None:
        raise InputError("say how far to go with --max-nodes N")
