"""Checks a whole saved result: does its certificate prove what it says?"""

from __future__ import annotations

from signherd.algebra.allowance import TooLarge
from signherd.checker.reading import Rejected, require
from signherd.lazy import load
from signherd.model.errors import InputError
from signherd.model.finding import Json
from signherd.model.result import FORMAT, Evidence

_COMMON = "format question verdict evidence reason output warnings"
_PATTERN = "network leaders targets self_loops"
_PAIR = "network leaders input_matrix targets certificate obstruction"
_FAMILY = "family max_nodes leader_count undecided"
# Each question has a module in `results` whose `check(document)` returns the evidence that it
# found. Any other key is refused, as a reader might take it for part of what was verified.
_KEYS = {
    "check": _PAIR,
    "certify": f"{_PATTERN} tolerance every some method certificate example counterexample "
    "critical second_opinion",
    "counterexample": f"{_PATTERN} tolerance method certificate counterexample",
    "leaders": f"{_PATTERN} tolerance weightings minimum require forbid blocks candidates "
    "certificates lower_bound certificate bound",
    "radius": f"{_PATTERN} safe fails method certificate counterexample",
    "crosscheck": "network leaders rows contradictions float_errors",
    "steer": f"{_PAIR} x0 threshold discrete horizon input final energy digits plot",
    "refute": f"{_FAMILY} network leaders premises conclusion random seed covered exhaustive_to "
    "on_solver smallest shrunk_from explanations certificates unchecked",
    "census": f"{_FAMILY} counts checked conditions resumed",
}


def check_document(document: Json) -> Evidence:
    """Return what the result's claims rest on, or raise `Rejected`."""
    if not isinstance(document, dict) or "format" not in document:
        raise InputError("this is not a signherd result: it has no 'format' key")
    if document["format"] != FORMAT:
        raise InputError(f"unknown result format {document['format']!r}; this reads {FORMAT!r}")
    question = document.get("question")
    if not isinstance(question, str) or question not in _KEYS:
        raise InputError(f"a result of {question!r} makes no claim to verify")
    for key in sorted(document.keys() - f"{_COMMON} {_KEYS[question]}".split(), key=str)[:1]:
        raise Rejected(f"a result of {question} has no key {key!r}")
    check = load(f"checker.results.{question}:check")
    try:
        evidence: Evidence = check(document)
        stated = document["evidence"]
    except KeyError as error:
        raise Rejected(f"the result lacks {error}") from error
    except (TypeError, ValueError, AttributeError, IndexError, ArithmeticError) as error:
        raise Rejected(f"the result is malformed: {error}") from error
    except TooLarge as error:
        raise Rejected(str(error)) from error
    except RecursionError as error:
        raise Rejected("the certificate is nested too deeply") from error
    require(stated == evidence, f"the result states evidence {stated!r}, but has '{evidence}'")
    return evidence
