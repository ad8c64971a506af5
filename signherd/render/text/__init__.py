"""Results as text for a person: the network, the verdict, the reason, and what it rests on."""

from __future__ import annotations

from signherd.lazy import load
from signherd.model.network import Network
from signherd.model.result import Json, Result, Verdict
from signherd.render.text import frame

_HOMES = {
    **dict.fromkeys(("check", "certify", "counterexample", "radius"), "weightings"),
    **dict.fromkeys(("leaders", "steer"), "inputs"),
    **dict.fromkeys(("crosscheck", "verify"), "audits"),
    **dict.fromkeys(("refute", "census"), "families"),
    "explain": "explanations",
    "report": "findings",
}
_OWN_FRAME = ("explain", "verify", "refute", "census")


def answer(question: str, document: Json, network: Network | None) -> list[str]:
    """The verdict and its reason, from the function that is named after the question."""
    return list(load(f"render.text.{_HOMES.get(question, question)}:{question}")(document, network))


def render(result: Result) -> list[str]:
    question, network = result.question, result.network
    head = {"question": question, "verdict": result.verdict, "evidence": result.evidence}
    document = result._details | head
    if result.verdict is Verdict.UNKNOWN and set(result._details) - {"warnings"} == {"reason"}:
        return frame.with_warnings([frame.verdict(document, "")], result.warnings)
    lines = answer(question, document, network)
    if network and question not in _OWN_FRAME:
        lines = [*frame.subject(document, network), "", *lines, *frame.evidence(document)]
    return frame.with_warnings(lines, result.warnings)
