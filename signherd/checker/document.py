"""Checks a whole saved result: does its certificate prove what it says?"""

from __future__ import annotations

from importlib import import_module

from signherd.checker.reading import Rejected, require
from signherd.model.errors import InputError
from signherd.model.finding import Json
from signherd.model.result import FORMAT, Evidence

# Each has a module in `results` whose `check(document)` returns the evidence that it found.
_QUESTIONS = (
    *("check", "certify", "counterexample", "leaders", "radius"),
    *("crosscheck", "refute", "census", "steer"),
)


def check_document(document: Json) -> Evidence:
    """Return what the result's claims rest on, or raise `Rejected`."""
    if not isinstance(document, dict) or "format" not in document:
        raise InputError("this is not a signherd result: it has no 'format' key")
    if document["format"] != FORMAT:
        raise InputError(f"unknown result format {document['format']!r}; this reads {FORMAT!r}")
    question = document.get("question")
    if question not in _QUESTIONS:
        raise InputError(f"a result of {question!r} makes no claim to verify")
    check = import_module(f"signherd.checker.results.{question}").check
    try:
        evidence: Evidence = check(document)
        stated = document["evidence"]
    except KeyError as error:
        raise Rejected(f"the result lacks {error}") from error
    except (TypeError, ValueError, AttributeError, IndexError, ArithmeticError) as error:
        raise Rejected(f"the result is malformed: {error}") from error
    except RecursionError as error:
        raise Rejected("the certificate is nested too deeply") from error
    require(stated == evidence, f"the result states evidence {stated!r}, but has '{evidence}'")
    return evidence
