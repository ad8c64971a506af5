"""`crosscheck`: each certificate in the table holds, and the verdict follows from the rows.

The paper's conditions and the float LP are not run again. Their rows are opinions, which the
verdict compares with the others.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import product

from signherd.checker import claims
from signherd.checker.reading import led_problem_of, require, typed
from signherd.model.certificates import Witness
from signherd.model.finding import Json
from signherd.model.numbers import to_text
from signherd.model.problem import Problem
from signherd.model.result import Evidence, Verdict

CLAIMS = ("every", "herdable", "some")
"""Each implies the next."""
_SOURCES = ("paper", "exact", "certify", "z3", "float")
_WORDS = {
    ("every", True): "every weighting is herdable",
    ("herdable", True): "the given weights are herdable",
    ("some", True): "some weighting is herdable",
    ("every", False): "some weighting is not herdable",
    ("herdable", False): "the given weights are not herdable",
    ("some", False): "no weighting is herdable",
}
Claims = set[tuple[str, bool]]
_STATUSES: dict[str, Claims] = {
    "always": {("every", True)},
    "depends": {("every", False), ("some", True)},
    "mixed": {("every", False), ("some", True)},
    "never": {("some", False)},
    "herdable": {("some", True)},
    "not-herdable": {("every", False)},
}


def _closed(key: str, value: bool) -> Claims:
    """A claim and all that follow from it."""
    k = CLAIMS.index(key)
    return {(other, value) for other in (CLAIMS[k:] if value else CLAIMS[: k + 1])}


def _said(row: Json) -> Claims:
    """What a row is held to. A float is no ground for a contradiction."""
    stated = [key for key in CLAIMS if row[key] is not None and row["source"] != "float"]
    return {claim for key in stated for claim in _closed(key, row[key])}


def contradictions(rows: Sequence[Json]) -> list[str]:
    """A sentence for each pair of rows that cannot both be right."""
    found = []
    for (yes, asserted), (no, denied) in product([(row, _said(row)) for row in rows], repeat=2):
        clashes = [key for key in CLAIMS if (key, True) in asserted and (key, False) in denied]
        if clashes:
            strongest, weakest = (clashes[0], True), (clashes[-1], False)
            found.append(
                f"by {yes['name']} ({yes['source']}), {_WORDS[strongest]}, "
                f"but by {no['name']} ({no['source']}), {_WORDS[weakest]}"
            )
    return found


def verdict_of(rows: Sequence[Json]) -> Verdict:
    """Agreement needs something to agree on: one claim, from two sources."""
    if contradictions(rows):
        return Verdict.DISAGREE
    voiced = {(row["source"], claim) for row in rows for claim in _said(row)}
    shared = len({claim for _, claim in voiced}) < len(voiced)
    return Verdict.AGREE if shared else Verdict.UNKNOWN


def evidence_of(problem: Problem, rows: Sequence[Json]) -> Evidence:
    """`solver` if Z3 says something that no certificate in the table proves."""
    proved = {c for row in rows for claim in _certified(problem, row) for c in _closed(*claim)}
    unproved = any(_said(row) - proved for row in rows if row["source"] in ("z3", "certify"))
    return Evidence.SOLVER if unproved else Evidence.CHECKED if proved else Evidence.NONE


def _certified(problem: Problem, row: Json) -> Iterator[tuple[str, bool]]:
    """The claims that a row's certificates prove, if they hold."""
    for name, key, value in ("example", "some", True), ("counterexample", "every", False):
        if name in row:
            own = claims.listed_weights(problem, typed(row[name], Witness)) == [
                *map(to_text, problem.given)
            ]
            yield "herdable" if own else key, value
    if "certificate" in row and row["certificate"]["kind"] != "solver":
        yield ("every", True) if row["every"] else ("some", False)


def check(document: Json) -> Evidence:
    problem, rows = led_problem_of(document), document["rows"]
    require(isinstance(rows, list), "'rows' must be a list")
    for row in rows:
        _check_row(problem, row)
    listed = document["contradictions"] == contradictions(rows)
    require(listed, "'contradictions' does not list those of the rows")
    verdict = verdict_of(rows)
    require(document["verdict"] == verdict, f"the rows make the verdict '{verdict}'")
    return evidence_of(problem, rows)


def _check_row(problem: Problem, row: Json) -> None:
    require(row["source"] in _SOURCES, f"{row['source']!r} is not a source of a row")
    valid = all(row[key] is None or type(row[key]) is bool for key in CLAIMS)
    require(valid, f"a claim of the row {row['name']!r} is not true, false or null")
    if "example" in row:
        claims.check_works(problem, row["example"])
    if "counterexample" in row:
        claims.check_fails(problem, row["counterexample"])
    if "certificate" in row:
        (claims.check_always if row["every"] else claims.check_never)(problem, row["certificate"])
    proved = {c for claim in _certified(problem, row) for c in _closed(*claim)}
    # A witness may happen to have the given weights, and so prove more than its row says.
    denied = {(key, not value) for key, value in proved} & _said(row)
    silent = proved and not proved & _said(row)
    require(not denied and not silent, f"the row {row['name']!r} does not say what it proves")
    if row["source"] == "exact" or (row["source"] == "certify" and not _on_solver(row)):
        require(_said(row) <= proved, f"the row {row['name']!r} claims more than it proves")
        shown = _STATUSES.get(row["status"], set())
        require(shown <= _said(row), f"the status of the row {row['name']!r} is not what it proves")


def _on_solver(row: Json) -> bool:
    return "certificate" in row and row["certificate"]["kind"] == "solver"
