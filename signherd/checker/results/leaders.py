"""`leaders`: a set that works has a certificate, and one that does not misses a block."""

from __future__ import annotations

from dataclasses import replace

from signherd.checker.leaders import check_against, check_bound, check_for
from signherd.checker.reading import nodes, problem_of, require, typed, weakest, whole
from signherd.model.certificates import Block
from signherd.model.finding import Json
from signherd.model.locality import Locality
from signherd.model.problem import Problem
from signherd.model.result import Evidence

_FOR = {"every": ("always",), "some": ("always", "works"), "given": ("always", "works")}
_MINIMUM_KEYS = {"lower_bound", "bound", "certificate"}


def check(document: Json) -> Evidence:
    problem, weightings = problem_of(document), document["weightings"]
    require(weightings in _FOR, "'weightings' must be 'every', 'some' or 'given'")
    require(type(document["minimum"]) is bool, "'minimum' must be true or false")
    if weightings == "given":
        problem.network.require_weights()
    unused = {"certificates", "candidates"} if document["minimum"] else _MINIMUM_KEYS
    unused = unused | ({"tolerance", "self_loops"} if weightings == "given" else set())
    require(unused.isdisjoint(document), "the result has a key that its kind of search does not")
    required = frozenset(nodes(problem.network, document["require"]))
    forbidden = frozenset(nodes(problem.network, document["forbid"]))
    require(required.isdisjoint(forbidden), "a node is both required and forbidden")
    locality = Locality(problem)
    blocks, parts = [], []
    for block in document["blocks"]:
        members = frozenset(nodes(problem.network, block["nodes"]))
        require(members and members.isdisjoint(required), "a block is empty or already met")
        parts.append(check_against(locality.around(members), weightings, typed(block, Block)))
        blocks.append(members - forbidden)
    if document["minimum"]:
        parts += _check_minimum(document, problem, required, forbidden, blocks)
    else:
        parts += _check_singles(document, problem, required, forbidden, blocks)
    return weakest(parts)


def _check_singles(
    document: Json,
    problem: Problem,
    required: frozenset[int],
    forbidden: frozenset[int],
    blocks: list[frozenset[int]],
) -> list[Evidence]:
    names, stated = problem.network.nodes, document["candidates"]
    pool = frozenset(range(problem.size)) - required - forbidden
    require(set(stated) == {names[v] for v in pool}, "'candidates' lists the wrong nodes")
    possible, found = pool.intersection(*blocks), set(problem.leaders)
    require(found <= possible, "a leader that was found is no candidate, or misses a block")
    for v in pool:
        answer = True if v in found else None if v in possible else False
        require(stated[names[v]] is answer, f"the answer for {names[v]!r} is not the one proved")
    verdict = "found" if found else "unknown" if possible else "none"
    require(document["verdict"] == verdict, f"the candidates make the verdict {verdict!r}")
    entries = document["certificates"]
    require(set(entries) == {names[v] for v in found}, "'certificates' does not match 'leaders'")
    return [
        check_for(
            replace(problem, leaders=tuple(sorted(required | {v}))),
            document["weightings"],
            entries[names[v]],
        )
        for v in sorted(found)
    ]


def _check_minimum(
    document: Json,
    problem: Problem,
    required: frozenset[int],
    forbidden: frozenset[int],
    blocks: list[frozenset[int]],
) -> list[Evidence]:
    # With no leader nothing moves, so one is needed in any case.
    proved = max(
        1,
        len(required) + check_bound(problem.network, blocks, document["bound"]),
    )
    bound = whole(document["lower_bound"], problem.size + 1, "the lower bound")
    require(bound == proved, f"the lower bound that is proved is {proved}")
    found = set(problem.leaders)
    if not found:
        require("certificate" not in document, "there is a certificate, but no leaders")
        verdict = "unknown" if all(blocks) else "none"
    else:
        require(required <= found, "a required node is not a leader")
        require(forbidden.isdisjoint(found), "a forbidden node is a leader")
        verdict = "optimal" if len(found) == bound else "bounded"
    require(document["verdict"] == verdict, f"the set and the bound make the verdict {verdict!r}")
    return [check_for(problem, document["weightings"], document["certificate"])] if found else []
