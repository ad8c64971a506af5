"""The problem that a user's arguments state."""

from __future__ import annotations

from dataclasses import replace
from fractions import Fraction
from typing import Any

from signherd.formats.objects.convert import as_network
from signherd.model.errors import InputError
from signherd.model.numbers import Exact, exact, simplest
from signherd.model.problem import Problem


def as_problem(
    network: object, leaders: object, targets: object = None, tolerance: object = None
) -> Problem:
    """`leaders=None` is for the questions that seek leaders."""
    network = as_network(network, leaders, targets)
    led = () if leaders is None else network.find(leaders, "leader")
    if leaders is not None and not led:
        raise InputError("name at least one leader")
    only = None if targets is None else network.find(targets, "target")
    if only == ():
        raise InputError("name at least one target, or leave the targets out")
    return Problem(network, led, only, None if tolerance is None else _drift(tolerance))


def pose(
    network: object, leaders: object, targets: object, tolerance: object, self_loops: str | None
) -> tuple[Problem, dict[str, Any]]:
    """A problem with leaders, and the keys that record it in a result."""
    if leaders is None:
        raise InputError("name at least one leader")
    problem = as_problem(network, leaders, targets, tolerance)
    problem = replace(problem, network=problem.network.with_self_loops(self_loops))
    return problem, problem.details() | ({"self_loops": self_loops} if self_loops else {})


def _drift(tolerance: object) -> Exact:
    percent = isinstance(tolerance, str) and tolerance.strip().endswith("%")
    try:
        value = Fraction(exact(str(tolerance).strip()[:-1]), 100) if percent else exact(tolerance)
    except InputError:
        raise InputError(f"tolerance {tolerance!r} is not a drift such as 10% or 0.1") from None
    if value < 0:
        raise InputError(f"tolerance {tolerance!r} is negative")
    return simplest(value)
