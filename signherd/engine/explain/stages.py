"""Adds a condition and a proof in words to the result of `certify`."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from signherd.checker.reading import weakest
from signherd.engine.audit import audit
from signherd.engine.explain.condition import Answer, answers
from signherd.engine.explain.proof import CUT_SHORT, sentences
from signherd.methods.conditions import supports
from signherd.model.certificates import Boxes, Proof, Witness
from signherd.model.codec import from_json, to_json
from signherd.model.problem import Problem
from signherd.model.result import Evidence, Json, Result, Verdict
from signherd.render.proofs import latex, markup


def stages(problem: Problem, certified: Result, seed: int, as_latex: bool) -> Iterator[Result]:
    """Verified results, each better than the one before, so that a deadline finds the best."""
    details = certified._details
    proof = from_json(details["certificate"], Proof) if "certificate" in details else None
    if isinstance(proof, Boxes) and (found := supports.prove(problem, seed, 0)):
        proof = found.certificate  # This one can be followed by hand.
        changes = to_json({"certificate": proof, "method": found.method})
        certified = replace(certified, _details=details | changes)
    fails = from_json(details.get("counterexample"), Witness | None)
    for answer in [_plain(certified)] if proof else answers(problem, fails, seed):
        words = sentences(problem, certified.verdict, proof, answer)
        result = _result(problem, certified, answer, words, as_latex)
        audit(result)
        yield result


def unexplained(problem: Problem, certified: Result, as_latex: bool) -> Result:
    """What stands if a limit comes before the first stage."""
    words = [CUT_SHORT] if "certificate" in certified._details else []
    return _result(problem, certified, _plain(certified), words, as_latex)


def _plain(certified: Result) -> Answer:
    return Answer([[]] if certified.verdict is Verdict.NEVER else [])


def _result(
    problem: Problem, certified: Result, answer: Answer, words: list[str], as_latex: bool
) -> Result:
    condition, proved = answer.condition, certified.verdict in (Verdict.ALWAYS, Verdict.NEVER)
    added: Json = {
        "fails_when": answer.fails_when,
        "exact": proved or (condition is not None and condition.supports is not None),
        "fails_only_if": answer.fails_only_if,
        "proof": [markup.as_text(problem.network, sentence) for sentence in words],
    }
    if as_latex:
        added["latex"] = latex.document(
            problem, certified._details | added | {"verdict": certified.verdict}, words
        )
    evidence = certified.evidence
    if condition:
        added["condition"], evidence = condition, weakest([evidence, Evidence.CHECKED])
    details = certified._details | to_json(added)
    return Result("explain", certified.verdict, evidence, problem.network, details)
