"""Results as text for a person: the network, the verdict, the reason, and what it rests on."""

from __future__ import annotations

from signherd.lazy import load
from signherd.model.result import Result, Verdict
from signherd.render.text import frame

# Each module has a function of that name, which explains a result's document in lines.
_HOMES = {
    **dict.fromkeys(("check", "certify", "counterexample", "radius"), "weightings"),
    "leaders": "inputs",
    "steer": "steering",
    **dict.fromkeys(("crosscheck", "verify"), "audits"),
    **dict.fromkeys(("refute", "census"), "families"),
    **{name: name for name in ("hold", "press")},
    "explain": "explanations",
    "report": "findings",
}


def render(result: Result) -> list[str]:
    document = result._details | {"verdict": result.verdict, "evidence": result.evidence}
    if result.verdict is Verdict.UNKNOWN and set(result._details) - {"warnings"} == {"reason"}:
        return frame.with_warnings([frame.verdict(document, "")], result.warnings)
    explain = load(f"render.text.{_HOMES[result.question]}:{result.question}")
    lines: list[str] = list(explain(document, result.network))
    return frame.with_warnings(lines, result.warnings)
