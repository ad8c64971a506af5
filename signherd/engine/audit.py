"""The last step of every question: no result is returned until the verifier accepts it."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager

from signherd.checker.document import check_document
from signherd.checker.reading import Rejected
from signherd.lazy import load
from signherd.model.certificates import Solver
from signherd.model.codec import to_json
from signherd.model.errors import InternalError
from signherd.model.problem import Problem
from signherd.model.result import Evidence, Json, Result, Verdict
from signherd.runtime import Budget, LimitReached, call

GRACE = 0.5
"""Seconds past the deadline in which the verifier may still finish."""


@contextmanager
def verifying(document: Callable[[], Json] | None = None) -> Iterator[None]:
    """A rejection of our own certificate is a bug. `document` gives what its report should hold."""
    try:
        yield
    except Rejected as error:
        message = f"our own certificate was rejected: {error}"
        raise InternalError(message, document and document()) from None


def audit(result: Result) -> None:
    """Run the verifier in this process."""
    with verifying(result._document):
        check_document(result._document())


def verified(result: Result, budget: Budget, blank: Json) -> Result:
    """Return `result` once verified. If a limit comes first, return `unknown` with `blank`.

    `blank` holds the details of a result of this question that claims nothing.
    """
    if result.evidence is Evidence.NONE:
        return result
    try:
        call(budget.shifted(GRACE), audit, result)
    except LimitReached as limit:
        details = blank | {"reason": f"{limit} while verifying the certificate"}
        return Result(result.question, Verdict.UNKNOWN, Evidence.NONE, result.network, details)
    return result


def searching(problem: Problem, budget: Budget) -> Budget:
    """The budget for the search, which leaves time to verify what it finds in a large network."""
    return budget.shifted(-min(budget.remaining / 4, len(problem.network.links) * 2e-5))


def confirm(problem: Problem, proof: Solver, budget: Budget) -> Json:
    """What cvc5 says of a proof that rests on Z3 alone."""
    try:
        answer = call(budget, load("smt.second_opinion:ask"), problem, proof)
    except LimitReached as limit:
        return {"solver": "cvc5", "answer": "unknown", "reason": str(limit)}
    if answer == "sat":
        document = {"network": problem.network.to_dict(), **problem.details(), "certificate": proof}
        raise InternalError("cvc5 contradicts Z3's unsat", to_json(document))
    return {"solver": "cvc5", "answer": answer}
