"""Where can each node settle under a constant push?"""

from __future__ import annotations

import os
from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from numbers import Integral

from signherd.engine.audit import GRACE, verified
from signherd.engine.rest import require_size, searching
from signherd.engine.rest.findings import Findings
from signherd.engine.rest.summary import summarised
from signherd.formats.objects.convert import as_network
from signherd.lazy import deferred, load
from signherd.model.errors import InputError
from signherd.model.network import Network
from signherd.model.problem import Problem
from signherd.model.result import Json, Result, Verdict
from signherd.model.scenario import SYMBOLS, VALUES, Signs
from signherd.render.pictures.figure import picture_format
from signherd.runtime import Budget, Ended, LimitReached, call, report, stream

MAX_OUTCOMES = 1000
MAX_PICTURE = 150
"""The most nodes in a picture of the table."""


def press(
    network: object,
    *,
    up: object = None,
    down: object = None,
    observe: Mapping[object, object] | None = None,
    outcomes: bool = False,
    max_outcomes: int = MAX_OUTCOMES,
    self_loops: str | None = None,
    output: str | os.PathLike[str] | None = None,
    timeout: float | None = 60,
    seed: int = 0,
    workers: int | None = None,
    memory: int | None = None,
) -> Result:
    """Prove which signs each node can settle at, over all stable weightings and push sizes.

    With no node pushed `up` or `down`, `table` has the responses to each single push up.
    `observe` keeps only the rest points with those signs. `outcomes` also lists the joint outcomes
    and the rules that tie them. `output` names a picture of the responses.

    >>> from signherd import Network
    >>> pair = Network.from_edges([("prey", "predator", "+"), ("predator", "prey", "-")])
    >>> press(pair, up=["predator"], self_loops="negative").responses["prey"]
    {'+': False, '-': True}
    """
    budget = Budget.start(timeout, seed, workers, memory)
    if not isinstance(observe, Mapping | None):
        raise InputError('observe must map nodes to signs, as in {"tussock": "-"}')
    if not isinstance(max_outcomes, Integral) or max_outcomes < 1:
        raise InputError(f"max_outcomes must be a whole number, 1 or more, not {max_outcomes!r}")
    web = as_network(network, up, down, list(observe or ())).with_self_loops(self_loops)
    problem = Problem(web, ())
    require_size(problem, "press")
    pushes, observed = _pushes(web, up, down), _observed(web, observe or {})
    if not pushes and (observed or outcomes):
        what = "an observation is the response to a push" if observed else "outcomes need a push"
        raise InputError(f"{what}: name a node with --up or --down")
    if output is not None:
        picture_format(output)
        if problem.size > MAX_PICTURE:
            raise InputError(f"a picture of responses holds up to {MAX_PICTURE} nodes")
    stated: Json = {
        "up": [web.nodes[v] for v in pushes if pushes[v] > 0],
        "down": [web.nodes[v] for v in pushes if pushes[v] < 0],
        "observe": {web.nodes[v]: SYMBOLS[sign] for v, sign in observed.items()},
    } | ({"self_loops": self_loops} if self_loops else {})
    blank = partial(Findings, problem, pushes, observed, int(max_outcomes) if outcomes else 0)
    answering = budget if output is None else budget.shifted(-min(budget.remaining / 2, 5))
    found, limit = blank(), None
    job = deferred("engine.rest.press:steps", blank(), budget.seed)
    for _, step in stream(searching(problem, answering), job):
        if isinstance(step, Ended):
            limit = step.reason
        else:
            step(found)
    result = verified(summarised(found, stated, limit), answering, {})
    if result.verdict is Verdict.UNKNOWN:
        result = summarised(blank(), stated, result.reason)
    return result if output is None else _drawn(result, os.fspath(output), budget)


def _pushes(network: Network, up: object, down: object) -> Signs:
    raised, lowered = (() if names is None else network.find(names, "node") for names in (up, down))
    if both := [v for v in raised if v in lowered]:
        raise InputError(f"{network.nodes[both[0]]!r} cannot be pushed both up and down")
    return dict.fromkeys(raised, 1) | dict.fromkeys(lowered, -1)


def _observed(network: Network, observe: Mapping[object, object]) -> Signs:
    signs: dict[int, int] = {}
    for name, symbol in observe.items():
        (v,) = network.find(str(name), "observed node")
        sign = (VALUES | {"1": 1, "+1": 1, "-1": -1, "−": -1}).get(str(symbol).strip())
        if sign is None:
            raise InputError(f"the sign observed at {name!r} must be +, - or 0, not {symbol!r}")
        if signs.setdefault(v, sign) != sign:
            raise InputError(f"{name!r} is observed with two different signs")
    return signs


def _drawn(result: Result, path: str, budget: Budget) -> Result:
    """A limit costs the picture, and never the answer."""
    report("drawing")
    try:
        call(budget.shifted(GRACE), _paint, result, os.path.abspath(path))
    except LimitReached:
        return replace(result, _details=result._details | {"output": None})
    return replace(result, _details=result._details | {"output": path})


def _paint(result: Result, path: str) -> None:
    load("render.pictures.responses:paint")(result, path)
