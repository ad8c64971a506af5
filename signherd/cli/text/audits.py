"""Answers about other answers: `verify` and `crosscheck`."""

from __future__ import annotations

import textwrap
from collections.abc import Iterator

from signherd.cli.text import frame
from signherd.cli.text.words import count, labelled, left_out, table
from signherd.model.finding import Json
from signherd.model.network import Network
from signherd.model.result import Verdict
from signherd.model.spelling import percent

_CLAIMS = {"herdable": "given", "every": "every", "some": "some"}
_ERRORS_SHOWN = 3


def verify(document: Json, _: None) -> Iterator[str]:
    claim = document["claim"]
    yield f"Claim: {claim.get('question')} says {claim.get('verdict')}"
    # The rest of a rejected result may be anything at all.
    if document["verdict"] is not Verdict.INVALID:
        for key, noun in ("leaders", "Leader"), ("targets", "Target"):
            if isinstance(claim.get(key), list) and claim[key]:
                yield labelled(noun, [str(name) for name in claim[key]])
        if "tolerance" in claim:
            yield f"Tolerance: {percent(claim['tolerance'])}"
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
