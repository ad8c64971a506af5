"""The commands, in the order of --help. Each calls the function of the same name."""

from __future__ import annotations

import os
from collections.abc import Callable
from typing import Any

from click import Choice, argument, option

import signherd
from signherd.cli import options
from signherd.cli.app import app, command
from signherd.cli.options import COUNT, FAMILY, FILE, INPUTS, SELF_LOOPS, TARGETS, WEIGHTINGS
from signherd.cli.parsing import Nodes, observations, require_writable
from signherd.cli.run import Answer, Run
from signherd.formats import saved
from signherd.lazy import load
from signherd.model.errors import InputError
from signherd.render.text.frame import described
from signherd.render.text.summary import summary
from signherd.render.text.words import table

__all__ = ["app"]


@command(FILE)
def info(run: Run, file: str) -> Answer:
    """Show how a file is read."""
    found = run.load(signherd.info, file, **run.reading)
    run.note(*found["notes"])
    return found, list(summary(found))


@command(FILE, INPUTS, TARGETS, expect="herdable not-herdable")
def check(run: Run, file: str, input_matrix: str | None, **given: Any) -> Answer:
    """Is it herdable with these weights?

    Name the leaders, or give a general matrix B. A .mat or .npz file may hold its own B.
    """
    network, matrix = run.read_system(file, input_matrix, given["leaders"])
    return run.ask(signherd.check, network, input_matrix=matrix, **given)


@command(
    FILE,
    options.leaders(),
    option(
        "--for",
        "weightings",
        type=Choice(["every", "almost-every"]),
        help="With almost-every, ask only whether the failures are mere coincidences.",
    ),
    WEIGHTINGS,
    option("--critical", is_flag=True, help="Find the edges that an 'always' needs."),
    option("--second-opinion", is_flag=True, help="Ask cvc5 (an extra) about what rests on Z3."),
    option("--elementary", is_flag=True, help="Seek a proof that standalone.py can check."),
    expect="always almost-always depends never",
)
def certify(run: Run, file: str, **given: Any) -> Answer:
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
    option("--latex", is_flag=True, help="Give the statement and its proof as a LaTeX document."),
    options.output("Save the whole text, or the LaTeX document."),
    WEIGHTINGS,
    expect="always depends never",
)
def explain(run: Run, file: str, output: str | None, **given: Any) -> Answer:
    """Exactly when does it fail, and why?

    Gives the verdict of certify, the condition on the weights, and a proof to follow by hand.
    """
    output = None if output == "-" else output
    require_writable(output, file)
    return run.ask(signherd.explain, run.read(file), output=output, **given)


@command(
    FILE,
    options.leaders(),
    options.output("Save the failing weights as a network that 'check' rejects."),
    WEIGHTINGS,
    expect="found none",
)
def counterexample(run: Run, file: str, **given: Any) -> Answer:
    """Find a weighting that is not herdable.

    Irrational weights fit no network file. The command then says so, and --json has them.
    """
    require_writable(given["output"], file)
    return run.ask(signherd.counterexample, run.read(file), **given)


@command(
    FILE,
    option(
        "--for",
        "weightings",
        type=Choice(["every", "almost-every", "some", "given"]),
        help="The weightings that must be herdable: every by default.",
    ),
    option("--minimum", is_flag=True, help="Find a smallest set of leaders."),
    option("--rank", type=Choice(["energy"]), help="Rank single leaders, at the given weights."),
    option("--horizon", metavar="TIME", help="The final time for --rank: chosen by default."),
    option("--require", cls=Nodes, help="Nodes that must lead."),
    option("--forbid", cls=Nodes, help="Nodes that cannot lead."),
    WEIGHTINGS,
    expect="found none optimal bounded",
)
def leaders(run: Run, file: str, **given: Any) -> Answer:
    """Which single leaders work, or which smallest set?"""
    return run.ask(signherd.leaders, run.read(file), **given)


@command(FILE, options.leaders(), TARGETS, SELF_LOOPS, expect="bounded unbounded")
def radius(run: Run, file: str, **given: Any) -> Answer:
    """How far may the weights drift?

    Gives the largest relative drift that is proved safe, and the smallest found to fail.
    """
    return run.ask(signherd.radius, run.read(file), **given)


@command(
    FILE,
    INPUTS,
    TARGETS,
    option("--x0", metavar="STATE", help="The start: 0 by default, or -1, 1,-2,3 or a=1,b=-2."),
    option("--threshold", metavar="NUMBER", help="The level to reach: 1 by default."),
    option("--discrete/--continuous", help="The kind of time: continuous by default."),
    option("--horizon", metavar="TIME", help="The final time: chosen by default."),
    option("--steps", metavar="N", help="Constant pieces of a continuous-time input."),
    options.output("Save the input and the trajectory as CSV."),
    option("--plot", metavar="FILE", help="Plot them, as .svg, .png or .pdf."),
    expect="reached not-herdable",
)
def steer(run: Run, file: str, input_matrix: str | None, **given: Any) -> Answer:
    """Find an input that does the herding."""
    require_writable(given["output"], file, input_matrix)
    require_writable(given["plot"], file, input_matrix, given["output"])
    network, matrix = run.read_system(file, input_matrix, given["leaders"])
    return run.ask(signherd.steer, network, input_matrix=matrix, **given)


@command(
    FILE,
    options.leaders(),
    option(
        "--for",
        "weightings",
        type=Choice(["every", "given"]),
        help="Every stable weighting (the default), or the file's weights.",
    ),
    TARGETS,
    SELF_LOOPS,
    expect="always depends never held not-held unstable",
)
def hold(run: Run, file: str, **given: Any) -> Answer:
    """Can constant inputs keep the nodes positive for good?"""
    return run.ask(signherd.hold, run.read(file), **given)


@command(
    FILE,
    option("--up", cls=Nodes, help="Nodes that get a constant push up."),
    option("--down", cls=Nodes, help="Nodes that get a constant push down."),
    option("--observe", cls=Nodes, metavar="NODE=SIGN...", help="Known responses: +, - or 0."),
    option("--outcomes", is_flag=True, help="List the joint outcomes, and the rules among them."),
    option("--max-outcomes", type=COUNT, metavar="N", help="Stop that list: 1000 by default."),
    SELF_LOOPS,
    options.output("Draw the responses, as .svg, .png or .pdf."),
    expect="complete incomplete inconsistent unstable",
)
def press(run: Run, file: str, observe: tuple[str, ...], **given: Any) -> Answer:
    """Where can each node settle under a constant push?

    With no node named, gives the table of each push up against each response.
    """
    require_writable(given["output"], file)
    given["outcomes"] |= given["max_outcomes"] is not None
    return run.ask(signherd.press, run.read(file), observe=observations(observe), **given)


@command(
    FILE,
    options.leaders(required=False),
    options.output("A name that ends in .svg, .png, .pdf or .graphml.", required=True),
    option(
        "--question",
        type=Choice(["certify", "check"]),
        help="The result to show, when there are leaders: certify by default.",
    ),
    WEIGHTINGS,
    expect="always depends never herdable not-herdable",
)
def draw(run: Run, file: str, **given: Any) -> Answer:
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
    FILE,
    options.leaders(required=False),
    options.output("The page to write: a name that ends in .html.", required=True),
    option("--title", metavar="TEXT", help="What to call the network: the file's name by default."),
    TARGETS,
    SELF_LOOPS,
    expect="complete incomplete",
)
def report(run: Run, file: str, title: str | None, **given: Any) -> Answer:
    """Write the findings, with their proofs, as one page to send.

    Without leaders, it follows the best that it finds.
    """
    require_writable(given["output"], file)
    network, found = run.load(load("formats.reader:read_with_info"), file, **run.reading)
    given["title"] = title or (None if file == "-" else os.path.basename(file))
    return run.ask(signherd.report, run.adopt(network), info=found, **given)


@command(
    argument("result"),
    option("--network", metavar="FILE", help="The result must also be about this network."),
    expect="valid invalid uncertified",
)
def verify(run: Run, result: str, network: str | None) -> Answer:
    """Check a saved result's certificate, with no solver.

    Save a result by adding "--json > RESULT" to its command. A report's page is checked too.
    """
    if result == network == "-":
        raise InputError("the result and the network cannot both come from standard input")
    if network is None and run.reading:
        raise InputError("the options for reading a file apply to --network, which is not given")
    document = run.load(saved.load, result)
    return run.ask(signherd.verify, document, None if network is None else run.read(network))


@command(FILE, options.leaders(), expect="agree disagree")
def crosscheck(run: Run, file: str, **given: Any) -> Answer:
    """Compare the paper's conditions, Z3 and a float LP."""
    return run.ask(signherd.crosscheck, run.read(file), **given)


@command(
    FILE,
    options.leaders(required=False),
    option(
        "--question",
        type=Choice(["every", "some", "leader"]),
        help="Every weighting (the default), some weighting, or which single leader.",
    ),
    option(
        "--smt-encoding",
        type=Choice(["textbook", "matching", "adjugate"]),
        help="By default, the best that applies.",
    ),
    options.output("Write here instead of to standard output."),
    WEIGHTINGS,
)
def encode(run: Run, file: str, output: str | None, smt_encoding: str, **given: Any) -> Answer:
    """Write a question as SMT-LIB 2, for any solver.

    With --question leader, -l names the candidates, and may be left out.
    """
    output = None if output == "-" else output
    require_writable(output, file)
    network = run.read(file)
    text = run.ask(signherd.encode, network, output=output, encoding=smt_encoding, **given)
    run.monitor.tell(described(network))
    if output:
        run.note(f"wrote {output}")
    return {"network": network.to_dict(), "smtlib": text, "output": output}, "" if output else text


@command(
    option(
        "--if", "premises", multiple=True, metavar="PROPERTY", help="A premise. May be repeated."
    ),
    option("--then", "conclusion", metavar="PROPERTY", help="What should follow."),
    option("--list", "listing", is_flag=True, help="Name the properties, and stop."),
    FAMILY,
    option("--random", type=COUNT, metavar="N", help="Sample N of the larger networks."),
    options.output("Save the counterexample as a network file."),
    expect="refuted survives",
    reads=False,
)
def refute(run: Run, listing: bool, **given: Any) -> Answer:
    """Find the smallest network that breaks a claim.

    The claim is that a network with every --if property has the --then property.
    """
    if listing:
        properties = load("explore.properties:PROPERTIES")
        lines = table(["property", "meaning"], list(properties.items()), numbers=None)
        return {"properties": properties}, [*lines, "", "Put not- before any to negate it."]
    if given["conclusion"] is None:
        raise InputError("name what should follow with --then PROPERTY; --list shows the choices")
    return _explore(run, signherd.refute, given)


@command(
    FAMILY,
    options.output("One record a network: census-FAMILY-N.jsonl by default."),
    expect="complete incomplete",
    reads=False,
)
def census(run: Run, **given: Any) -> Answer:
    """Classify every small network.

    If the run is stopped, the same command resumes it from its file.
    """
    if given["output"] is None:
        several = f"-{given['leaders']}-leaders" if given["leaders"] > 1 else ""
        given["output"] = f"census-{given['family']}-{given['max_nodes']}{several}.jsonl"
    return _explore(run, signherd.census, given)


def _explore(run: Run, question: Callable[..., Answer], given: dict[str, Any]) -> Answer:
    if given["max_nodes"] is None:
        raise InputError("say how far to go with --max-nodes N")
    require_writable(given["output"])
    return run.ask(question, **given)
