"""Answers about other answers: `verify` and `crosscheck`."""

from __future__ import annotations

from collections.abc import Iterator

from signherd.cli.text import frame
from signherd.cli.text.words import labelled
from signherd.model.finding import Json
from signherd.model.result import Verdict
from signherd.model.spelling import percent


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
