"""Does a saved result's certificate prove its claim?"""

from __future__ import annotations

from signherd.checker.document import check_document
from signherd.checker.reading import Rejected, require
from signherd.formats.objects.problem import as_problem
from signherd.model.finding import Json
from signherd.model.network import Network
from signherd.model.result import Evidence, Result, Verdict
from signherd.runtime import Budget, LimitReached, call

_OUTCOMES = {
    Evidence.CHECKED: (Verdict.VALID, "the certificate proves the claim"),
    Evidence.SOLVER: (Verdict.UNCERTIFIED, "part of the claim rests on Z3's unsat alone"),
    Evidence.NONE: (Verdict.UNCERTIFIED, "the result holds no certificate"),
}
_PARTLY = {
    "crosscheck": "the table's certificates hold and its verdict follows from the rows, but the "
    "paper's conditions, Z3 and the float LP were not run again",
    "refute": "the network breaks the claim, but the search for a smaller one was not run again",
}
_CLAIM = (
    *("question", "verdict", "leaders", "input_matrix", "targets", "tolerance", "self_loops"),
    *("safe", "fails", "weightings", "minimum", "require", "forbid", "lower_bound"),
    *("x0", "threshold", "discrete", "premises", "conclusion", "family"),
)


def verify(
    result: Result | Json,
    network: object = None,
    *,
    timeout: float | None = 60,
    memory: int | None = None,
) -> Result:
    """Check a result with exact arithmetic, without Z3 or any search.

    The verdict is `valid`, `invalid` or `uncertified`, and `reason` says why. With `network`,
    the result must also be about that network.
    """
    budget = Budget.start(timeout, memory=memory)
    document = result._document() if isinstance(result, Result) else result
    expected = None if network is None else as_problem(network, None).network
    try:
        return call(budget, _judge, document, expected)
    except LimitReached as limit:
        return Result("verify", Verdict.UNKNOWN, Evidence.NONE, None, {"reason": str(limit)})


def _judge(document: Json, expected: Network | None) -> Result:
    try:
        evidence = check_document(document)
        if expected is not None:
            _require_same(document, expected)
        verdict, reason = _OUTCOMES[evidence]
        if verdict is Verdict.VALID:
            reason = _PARTLY.get(document["question"], reason)
        if verdict is Verdict.VALID and document["verdict"] == Verdict.UNKNOWN:
            verdict, reason = Verdict.UNCERTIFIED, "no verdict was reached; the partial claims hold"
    except Rejected as rejection:
        evidence, verdict, reason = Evidence.NONE, Verdict.INVALID, str(rejection)
    claim = {key: document[key] for key in _CLAIM if key in document}
    return Result("verify", verdict, evidence, None, {"reason": reason, "claim": claim})


def _require_same(document: Json, expected: Network) -> None:
    require("network" in document, "the result holds no network to compare")
    saved = Network.from_dict(document["network"])
    if document.get("self_loops") == "negative":
        expected = expected.with_self_loops("negative")
    require(saved.directed == expected.directed, "only one of the two networks is directed")
    for name in sorted(set(saved.nodes) ^ set(expected.nodes))[:1]:
        raise Rejected(f"only one of the two networks has the node {name!r}")
    ours, theirs = _edge_table(saved), _edge_table(expected)
    for pair in sorted(pair for pair in ours | theirs if ours.get(pair) != theirs.get(pair))[:1]:
        raise Rejected(f"the two networks differ at the edge from {pair[0]!r} to {pair[1]!r}")


def _edge_table(network: Network) -> dict[tuple[str, str], object]:
    """Each edge's weight and range, whatever the order of the file's rows."""
    stated = dict(network.ranges)
    return {
        (u, v) if network.directed or u < v else (v, u): (w, stated.get(k), k in network.optional)
        for k, (u, v, w) in enumerate(network.edges)
    }
