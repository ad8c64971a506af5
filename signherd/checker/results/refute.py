"""`refute`: on the network shown, each premise is true and the conclusion is false.

Herdability is read from certificates, and every other named property is computed again. A user's
function cannot be, so a claim with one has no evidence. Nor has the record of the search: that
nothing smaller exists, or that a claim survives, is checked only for agreeing with itself.
"""

from __future__ import annotations

from signherd.checker import claims
from signherd.checker.reading import problem_of, require, typed, weakest
from signherd.checker.results.properties import UnitNetwork
from signherd.model.certificates import Witness
from signherd.model.finding import Json
from signherd.model.problem import Problem
from signherd.model.result import Evidence

_RULES = {
    "always": claims.check_always,
    "never": claims.check_never,
    "example": claims.check_works,
    "counterexample": claims.check_fails,
    "herdable": claims.check_works,
    "not-herdable": claims.check_fails,
}
_NEEDS = {
    "always": ["always"],
    "not-always": ["counterexample", "never"],
    "never": ["never"],
    "not-never": ["example", "always"],
    "not-depends": ["always", "never"],
}
_SAME_AS_HERDABLE = ("herdable", "positive-vector", "block-reduction")


def check(document: Json) -> Evidence:
    verdict = document["verdict"]
    require(verdict in ("refuted", "survives", "unknown"), f"{verdict!r} is no verdict here")
    require(("network" in document) == (verdict == "refuted"), "'network' belies the verdict")
    _check_coverage(document)
    if verdict != "refuted":
        return Evidence.NONE
    problem, certificates = problem_of(document), document["certificates"]
    unit = _member(document, problem)
    parts = [_certified(problem, key, certificates[key]) for key in _RULES if key in certificates]
    require(isinstance(document["premises"], list), "the premises are no list")
    stated = [*((name, True) for name in document["premises"]), (document["conclusion"], False)]
    functions = {name for name, _ in stated if name.startswith("function:")}
    require(set(document["unchecked"]) == functions, "'unchecked' does not name the functions")
    for name, true in stated:
        if name not in functions:
            wanted = true != name.startswith("not-")
            shown = _shows(name.removeprefix("not-"), wanted, unit, certificates)
            require(shown, f"{name!r} is not shown to be {'true' if true else 'false'}")
    return Evidence.NONE if functions else weakest([Evidence.CHECKED, *parts])


def _certified(problem: Problem, key: str, data: Json) -> Evidence:
    if key.endswith("herdable"):
        require(
            claims.allowed_weights(problem, typed(data, Witness)) == problem.given,
            "a weight is not ±1",
        )
    return _RULES[key](problem, data)


def _shows(name: str, true: bool, unit: UnitNetwork, certificates: Json) -> bool:
    prefix = "" if true else "not-"
    if name in _SAME_AS_HERDABLE:
        return prefix + "herdable" in certificates
    if prefix + name in _NEEDS:
        return any(key in certificates for key in _NEEDS[prefix + name])
    if name == "depends":
        return "example" in certificates and "counterexample" in certificates
    if name == "block-triangular":
        return unit.blocks_span_positive(certificates["layer-blocks"]) == true
    return unit.has(name) == true


def _member(document: Json, problem: Problem) -> UnitNetwork:
    """The network, which must be one of those that the claim is about."""
    network, family = problem.network, document["family"]
    plain = problem.only is None and problem.is_pattern and not network.ranges
    require(plain, "a network of a family has no targets, tolerance or ranges")
    simple = all(u != v and weight in (-1, 1) for u, v, weight in network.links)
    require(simple, "a network of a family has weights ±1 and no self-loop")
    require(len(problem.leaders) == document["leader_count"] > 0, "the leaders are miscounted")
    require(
        len(problem.leaders) < problem.size <= document["max_nodes"], "the size is out of range"
    )
    unit = UnitNetwork(problem)
    belongs = {
        "trees": not network.directed and unit.has("tree"),
        "graphs": not network.directed and unit.has("strongly-connected"),
        "digraphs": network.directed and sum(map(len, unit.layers)) == problem.size,
    }
    require(belongs.get(family), f"the network is not in the family {family!r}")
    below = document["exhaustive_to"] or len(problem.leaders)
    require(below < problem.size, "the counterexample has a size that is said to have none")
    require(document["smallest"] is (below == problem.size - 1), "'smallest' belies the search")
    return unit


def _check_coverage(document: Json) -> None:
    covered, cleared = document["covered"], document["exhaustive_to"]
    for row in covered.values():
        counted = row["matched"], row["undecided"]
        require(min(counted) >= 0 and sum(counted) <= row["examined"], "the counts do not add up")
    for size in range(document["leader_count"] + 1, (cleared or 0) + 1):
        row = covered[str(size)]
        searched = row["exhaustive"] and row["examined"]
        require(searched and not row["undecided"], f"size {size} was not cleared")
    if document["verdict"] == "survives":
        undecided = document["undecided"] or any(row["undecided"] for row in covered.values())
        require(not undecided, "an undecided network is counted as support")
        require(document["random"] or cleared == document["max_nodes"], "a size was not searched")
