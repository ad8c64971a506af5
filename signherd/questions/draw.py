"""A picture of a network, and of its result."""

from __future__ import annotations

import os

from signherd.formats.objects.problem import as_problem
from signherd.lazy import load
from signherd.model.errors import InputError
from signherd.model.network import Network
from signherd.model.problem import Problem
from signherd.model.result import Result
from signherd.questions.certify import certify
from signherd.questions.check import check
from signherd.render.pictures.figure import IMAGES, picture_format
from signherd.render.pictures.marks import Marks
from signherd.runtime import Budget, LimitReached, call, report

MAX_NODES, MAX_EDGES = 2000, 20_000
"""The largest image. GraphML has no limit."""


def draw(
    network: object,
    leaders: object = None,
    *,
    output: str | os.PathLike[str],
    question: str = "certify",
    targets: object = None,
    tolerance: object = None,
    self_loops: str | None = None,
    timeout: float | None = 60,
    seed: int = 0,
    workers: int | None = None,
    memory: int | None = None,
) -> Result | None:
    """Write an .svg, .png, .pdf or .graphml file, and return the result that it shows.

    With leaders, that is the result of `question`, "certify" or "check". Without, the network
    alone is drawn and None is returned. TimeoutError means that time or memory ran out before
    the file was written.
    """
    budget = Budget.start(timeout, seed, workers, memory)
    problem = as_problem(network, leaders, targets, tolerance)
    image = picture_format(output, (*IMAGES, "graphml")) in IMAGES
    _require_sense(problem, question, self_loops, image)
    result, shown = None, problem.network.with_self_loops(self_loops)
    if problem.leaders:
        result = _answer(problem, question, self_loops, budget)
    report("drawing")
    try:
        call(budget, _write, shown, result, os.path.abspath(output), image)
    except LimitReached as limit:
        raise TimeoutError(f"{limit} before the picture was written") from None
    return result


def _require_sense(problem: Problem, question: str, self_loops: str | None, image: bool) -> None:
    if question not in ("certify", "check"):
        raise InputError(f"question must be 'certify' or 'check', not {question!r}")
    if not problem.leaders and (problem.only or problem.tolerance is not None):
        raise InputError("targets and a tolerance need at least one leader")
    if question == "check" and (problem.tolerance is not None or self_loops):
        raise InputError("'check' keeps the given weights: no tolerance or added self-loops")
    if image and (problem.size > MAX_NODES or len(problem.network.links) > MAX_EDGES):
        raise InputError(
            f"an image holds up to {MAX_NODES:,} nodes and {MAX_EDGES:,} edges; "
            "write a .graphml file and open it in Cytoscape or Gephi"
        )


def _answer(problem: Problem, question: str, self_loops: str | None, budget: Budget) -> Result:
    # An open question must still leave time for its picture.
    seconds = max(budget.remaining / 2, budget.remaining - 8 - problem.size / 50)
    stated = problem.details() | budget.within(seconds).arguments()
    if question == "check":
        del stated["seed"], stated["workers"]
        return check(problem.network, **stated)
    return certify(problem.network, self_loops=self_loops, **stated)


def _write(network: Network, result: Result | None, path: str, image: bool) -> None:
    marks = Marks(network) if result is None else Marks.of(network, result)
    load("render.pictures.network:paint" if image else "render.pictures.graphml:export")(
        marks, path
    )
