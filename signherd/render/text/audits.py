"""Answers about other answers: `verify` and `crosscheck`."""

from __future__ import annotations

import textwrap
from collections.abc import Iterator

from signherd.model.finding import Json
from signherd.model.network import Network
from signherd.model.result import Verdict
from signherd.render.spelling import percent
from signherd.render.text import frame
from signherd.render.text.words import count, labelled, left_out, table

_CLAIMS = {"herdable": "given", "every": "every", "some": "some"}
_ERRORS_SHOWN = 3

_NODE_LISTS = {
    "leaders": "Leader",
    "targets": "Target",
    "require": "Required node",
    "forbid": "Forbidden node",
    "premises": "Premise",
}
_DRIFTS = {"tolerance": "Tolerance", "safe": "Safe within", "fails": "Fails within"}
_SETTINGS = {
    "self_loops": "Added self-loops",
    "weightings": "Weightings",
    "lower_bound": "Lower bound",
    "threshold": "Threshold",
    "conclusion": "Conclusion",
    "family": "Family",
}


def verify(document: Json, _: None) -> Iterator[str]:
    claim = document["claim"]
    yield f"Claim: {claim.get('question')} says {claim.get('verdict')}"
    # The rest of a rejected result may be anything at all.
    if document["verdict"] is not Verdict.INVALID:
        for key, noun in _NODE_LISTS.items():
            if isinstance(claim.get(key), list) and claim[key]:
                yield labelled(noun, [str(name) for name in claim[key]])
        if "input_matrix" in claim:
            yield "Inputs: the matrix B that the result holds"
        for key, label in _DRIFTS.items():
            if claim.get(key) is not None:
                yield f"{label}: {percent(claim[key])}"
        for key, label in _SETTINGS.items():
            if key in claim:
                yield f"{label}: {claim[key]}"
    yield ""
    yield frame.verdict(document, frame.as_sentence(document["reason"]))


def crosscheck(document: Json, network: Network) -> Iterator[str]:
    yield from frame.subject(document, network, uses_weights=True)
    if rows := [_row(row) for row in document.get("rows", ())]:
        headings = ["source", "test", "outcome", *_CLAIMS.values(), "why"]
        yield from table(headings, rows, numbers=None)
        yield "  (given, every, some: whether the row says that weighting is herdable)"
        yield ""
    clashes = document.get("contradictions", [])
    yield frame.verdict(
        document, "The methods conflict." if clashes else "No two methods conflict."
    )
    yield from (f"  {frame.as_sentence(sentence)}" for sentence in clashes)
    if errors := document.get("float_errors"):
        yield f"Exact arithmetic overrules the float LP in {count(len(errors), 'case')}:"
        yield from (f"  {frame.as_sentence(sentence)}" for sentence in errors[:_ERRORS_SHOWN])
        yield from left_out(len(errors), "case", _ERRORS_SHOWN)
    yield from frame.evidence(document)


def _row(row: Json) -> list[str]:
    claims = [{True: "yes", False: "no", None: "-"}[row.get(key)] for key in _CLAIMS]
    why = textwrap.shorten(row.get("reason") or "", 160, placeholder=" ...")
    return [row["source"], row["name"], row["status"], *claims, why]
