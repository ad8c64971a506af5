"""`steer`: the input, run from `x0`, ends at or above the threshold on every target."""

from __future__ import annotations

from fractions import Fraction

from signherd.algebra.simulation import MAX_NODES, Run, ball, simulate
from signherd.checker.reading import node, require
from signherd.checker.results.check import check_refusal, system_of
from signherd.model.finding import Json
from signherd.model.network import Network
from signherd.model.numbers import decimal, from_text
from signherd.model.result import Evidence
from signherd.model.system import System

_ERROR = Fraction(1, 10**6)
"""How far `final` may be from the true state, as a share of the threshold plus its own size."""


def check(document: Json) -> Evidence:
    system, verdict = system_of(document), document["verdict"]
    if verdict != "reached":
        plan = {"input", "final", "horizon", "energy", "digits"}
        require(plan.isdisjoint(document), "only 'reached' has an input")
    if verdict == "not-herdable":
        return check_refusal(system, document)
    claims = document.keys() & {"obstruction", "certificate"}
    require(not claims, "only 'not-herdable' has an obstruction")
    if verdict == "unknown":
        return Evidence.NONE
    require(verdict == "reached", f"{verdict!r} is not a verdict of steer")
    run, threshold = run_of(system, document), from_text(document["threshold"])
    require(threshold > 0, "the threshold is not positive")
    require(from_text(document["energy"]) == run.energy, "the input has another energy")
    _check_digits(run, document["digits"])
    state = simulate(system, run, threshold)[-1]
    for v in system.targets:
        require(state[v] >= ball(threshold), f"{system.nodes[v]!r} ends below the threshold")
    require(document["final"].keys() == set(system.nodes), "'final' does not list every node")
    for name, x in zip(system.nodes, state, strict=True):
        stated = from_text(document["final"][name])
        near = abs(x - ball(stated)) < ball(_ERROR * (max(stated, -stated) + threshold))
        require(near, f"{name!r} does not end where 'final' says")
    return Evidence.CHECKED


def run_of(system: System, document: Json) -> Run:
    """The start and the input that a `reached` states."""
    require(len(system.nodes) <= MAX_NODES, f"a simulation holds up to {MAX_NODES:,} nodes")
    names = Network(system.nodes, (), True)
    start = {node(names, name): from_text(x) for name, x in document["x0"].items()}
    steps, horizon = document["input"], from_text(document["horizon"])
    shaped = all(isinstance(step, list) and len(step) == len(system.inputs) for step in steps)
    require(steps and shaped, "each step must list one value for each input")
    inputs = [[from_text(u) for u in step] for step in steps]
    require(isinstance(document["discrete"], bool), "'discrete' must be true or false")
    if document["discrete"]:
        require(horizon == len(steps), "the horizon is not the number of steps")
        return Run(start, inputs, None)
    require(horizon > 0, "the horizon is not positive")
    return Run(start, inputs, Fraction(horizon, len(steps)))


def _check_digits(run: Run, digits: object) -> None:
    counted = type(digits) is int and 0 < digits < 10**5
    require(counted, "'digits' must be a positive whole number")
    assert isinstance(digits, int)
    fits = all(Fraction(decimal(u, digits)) == u for step in run.inputs for u in step)
    require(fits, f"the input does not fit in {digits} digits")
