"""Ranks single leaders by their least energy at the given weights, each figure verified."""

from __future__ import annotations

import math
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import partial

from signherd.algebra.gramian import MAX_NODES, Gramians
from signherd.checker.energies import check_energy
from signherd.checker.fixed import check_obstruction
from signherd.checker.reading import Rejected
from signherd.engine.leaders.progress import Task
from signherd.linear.exact import decide
from signherd.linear.ranking import Figure, least_energy
from signherd.linear.steering import BITS, DOUBLINGS, GAIN, time_scales
from signherd.model.certificates import Obstruction
from signherd.model.codec import Part, to_json
from signherd.model.errors import InternalError
from signherd.model.numbers import Exact, exact, to_text
from signherd.model.result import Result
from signherd.model.system import System
from signherd.render.spelling import brief
from signherd.runtime import Budget, Ended, report, stream

Figures = dict[int, Figure | None]
"""For each node that herds. None is a figure that could not be had."""


def ranked(result: Result, task: Task, horizon: Exact | None, budget: Budget) -> Result:
    """The result of a search for single leaders, with `energies` added."""
    system, pool, stopped = task.problem.system(), sorted(task.pool), None
    time, figures = horizon or time_scales(system)[0], Figures()
    if len(system.nodes) > MAX_NODES:
        stopped = f"energies are ranked in networks of up to {MAX_NODES} nodes"
    else:
        for _, event in stream(budget, partial(_rankings, system, task.required, pool, horizon)):
            if not isinstance(event, Ended):
                time, figures = event
            elif event.reason:
                stopped = f"{event.reason} while ranking by energy"
    if None in figures.values():
        stopped = stopped or "some energies are too extreme to compute; try another horizon"
    order = sorted(pool, key=lambda v: found.energy if (found := figures.get(v)) else math.inf)
    named = {system.nodes[v]: figures.get(v) for v in order}
    details = result._details | {
        "rank": "energy",
        "horizon": to_text(time),
        "energies": {name: figure and figure.energy for name, figure in named.items()},
        "energy_certificates": to_json({name: f.proof for name, f in named.items() if f}),
    }
    if reasons := [str(reason) for reason in (details.get("reason"), stopped) if reason]:
        details["reason"] = ", and ".join(reasons)
    return replace(result, _details=details)


def _rankings(
    system: System, required: frozenset[int], pool: list[int], horizon: Exact | None
) -> Iterator[tuple[Exact, Figures]]:
    """Horizons with their figures, each better than the last, so that a deadline keeps some."""
    herding = [v for v in pool if _herds(system, required | {v})]
    for time in [horizon] if horizon else time_scales(system):
        figures = Figures()
        for v, figure in _figures(Gramians(system, time), required, herding):
            figures[v] = figure
            yield time, dict(figures)
        found = {v: figure for v, figure in figures.items() if figure}
        if found and not horizon:
            best = min(found, key=lambda v: found[v].energy)
            if (longer := _longer(system, required | {best}, time, found[best])) > time:
                yield longer, dict(_figures(Gramians(system, longer), required, herding))
            return


def _herds(system: System, leaders: Collection[int]) -> bool:
    """A yes is confirmed by the energy's own certificate."""
    led = replace(system, inputs=[{v: 1} for v in sorted(leaders)])
    if not isinstance(proof := decide(led), Obstruction):
        return True
    with _verifying(proof):
        check_obstruction(led, proof)
    return False


def _figures(
    gramians: Gramians, required: frozenset[int], nodes: list[int]
) -> Iterator[tuple[int, Figure | None]]:
    bits = BITS[0]
    for done, v in enumerate(nodes):
        report(f"ranking to time {brief(gramians.horizon)}: {done} of {len(nodes)} leaders")
        if figure := least_energy(gramians, required | {v}, bits):
            bits = figure.bits
            with _verifying(figure.proof):
                check_energy(gramians, required | {v}, exact(figure.energy), figure.proof)
        yield v, figure


@contextmanager
def _verifying(proof: Part) -> Iterator[None]:
    try:
        yield
    except Rejected as error:
        raise InternalError(f"our own certificate was rejected: {error}", to_json(proof)) from None


def _longer(system: System, leaders: Collection[int], time: Exact, figure: Figure) -> Exact:
    """Double the horizon for as long as that makes these leaders' input much less delicate."""
    for _ in range(DOUBLINGS):
        longer = least_energy(Gramians(system, 2 * time), leaders, figure.bits)
        if longer is None or 2 * (figure.tuning - longer.tuning) < math.log10(GAIN):
            break
        time, figure = 2 * time, longer
    return time
