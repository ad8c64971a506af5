"""Answers about the inputs: where to put them (`leaders`), and what to feed them (`steer`)."""

from __future__ import annotations

from collections.abc import Iterator

from signherd.model.finding import Json
from signherd.model.network import Network
from signherd.model.numbers import from_text
from signherd.model.result import Verdict
from signherd.render.spelling import brief
from signherd.render.text import frame, reasons
from signherd.render.text.words import count, listed

_MOST_LEADERS = 50
_FLOAT_DIGITS = 15


def leaders(document: Json, network: Network) -> Iterator[str]:
    given = document["weightings"] == "given"
    *opening, _ = frame.subject(document, network, leaders=False, uses_weights=given)
    yield from opening
    for key, label in ("require", "Required"), ("forbid", "Forbidden"):
        if document[key]:
            yield f"{label}: {listed(document[key])}"
    yield ""
    scope = (
        f"for {document['weightings'].replace('-', ' ')} weighting {frame.scope(document, network)}"
    )
    aim = f"{'the targets' if 'targets' in document else 'the network'} "
    aim += "with the given weights" if given else scope
    yield from (_minimum if document["minimum"] else _singles)(document, aim)
    if "reason" in document and document["verdict"] is not Verdict.UNKNOWN:
        yield f"The search stopped short: {document['reason']}."
    yield from frame.evidence(document)


def _singles(document: Json, aim: str) -> Iterator[str]:
    candidates = document["candidates"]
    groups = {
        label: [name for name, works in candidates.items() if works is answer]
        for label, answer in (("Work", True), ("Fail", False), ("Open", None))
    }
    how = "with the required ones" if document["require"] else "alone"
    tally = f"{len(groups['Work']):,} of {count(len(candidates), 'node')}"
    yield frame.verdict(document, f"{tally} can, {how}, herd {aim}.")
    for label, names in groups.items():
        if names:
            yield f"  {label}: {listed(names, _MOST_LEADERS) if label == 'Work' else listed(names)}"
    if document["verdict"] is Verdict.NONE:
        yield "--minimum looks for a smallest set of leaders that works."


def _minimum(document: Json, aim: str) -> Iterator[str]:
    chosen, bound = document["leaders"], document.get("lower_bound")
    if document["verdict"] is Verdict.NONE:
        yield frame.verdict(document, f"No allowed set of leaders herds {aim}.")
        return
    yield frame.verdict(document, f"{count(len(chosen), 'leader')} can herd {aim}.")
    if chosen:
        yield f"  {listed(chosen, _MOST_LEADERS)}"
    if document["verdict"] is Verdict.OPTIMAL:
        yield "No smaller set works."
    elif bound and bound > 1:
        yield f"No set of fewer than {bound:,} works."
    if "drivers" in document:
        drivers = count(document["drivers"], "driver")
        yield f"For comparison, full control at almost all weights takes {drivers} (by matching)."


def steer(document: Json, network: Network) -> Iterator[str]:
    yield from frame.subject(document, network, uses_weights=True)
    if document["verdict"] is Verdict.NOT_HERDABLE:
        yield from reasons.not_herdable(document)
    else:
        level = brief(document["threshold"])
        yield frame.verdict(document, f"An input takes {frame.goal(document)} to at least {level}.")
    if document["verdict"] is Verdict.REACHED:
        yield from _steering(document)
    for key, what in ("output", "Input and trajectory"), ("plot", "Plot"):
        if document.get(key):
            yield f"{what} saved as {document[key]}"
    yield from frame.evidence(document)


def _steering(document: Json) -> Iterator[str]:
    steps = len(document["input"])
    if document["discrete"]:
        yield f"  Time:   discrete, {count(steps, 'step')}"
    else:
        pieces = count(steps, "constant piece")
        yield f"  Time:   continuous, from 0 to {brief(document['horizon'])}, in {pieces}"
    yield f"  Start:  {reasons.state(document['x0']) if document['x0'] else 'every node at 0'}"
    lowest = dict(sorted(document["final"].items(), key=lambda item: from_text(item[1])))
    yield f"  End:    {reasons.state(lowest)}"
    yield f"  Energy: {brief(document['energy'])}"
    if document["digits"] > _FLOAT_DIGITS:
        yield f"The input needs {document['digits']} digits: ordinary floats cannot replay it."
