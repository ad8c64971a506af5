"""Where to put the inputs: the answers of `leaders`."""

from __future__ import annotations

from collections.abc import Iterator

from signherd.model.network import Network
from signherd.model.result import Json, Verdict
from signherd.render.text import frame, steering
from signherd.render.text.words import count, listed

_MOST_LEADERS = 50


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
    if "energies" in document:
        yield from steering.ranking(document, network)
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
