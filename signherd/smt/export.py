"""A question as a file for people and other solvers: the formula, under a heading that reads it."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from signherd.model.errors import InputError
from signherd.model.numbers import to_text
from signherd.model.problem import Problem
from signherd.smt import adjugate, choice, leader, matching, textbook
from signherd.smt.columns import Columns, Script, comment, label

QUESTIONS = {
    "every": """Is every allowed weighting herdable?
unsat: yes. sat: no, and a model holds weights that fail.""",
    "some": """Is some allowed weighting herdable?
sat: yes, and a model holds weights that work. unsat: no.""",
    "leader": """Does some single candidate herd the network at every allowed weighting?
sat: yes, each one whose lead<v> is true in a model. unsat: no.""",
}
ENCODINGS = ("textbook", "matching", "adjugate")


def text(problem: Problem, question: str, encoding: str | None) -> str:
    """For the question "leader", the problem's leaders are the candidates."""
    if question == "leader":
        singles = (replace(problem, leaders=(v,)) for v in problem.leaders)
        script = leader.script([_columns(single, encoding) for single in singles])
        return headed(QUESTIONS[question], problem, script, "candidate")
    columns = _columns(problem, encoding)
    title = f"{QUESTIONS[question]}\nThis is the {columns.encoding} encoding."
    return headed(title, problem, columns.script(question))


def headed(title: str, problem: Problem, script: Script, role: str = "leader") -> str:
    return "\n".join([*comment(title), ";", *_legend(problem, role), script.text])


def _legend(problem: Problem, role: str) -> Iterator[str]:
    yield f"; The network is {'directed' if problem.network.directed else 'undirected'}."
    if problem.tolerance is not None:
        yield f"; The tolerance on weights with no stated range is {to_text(problem.tolerance)}."
    roles = (role, set(problem.leaders)), ("target", set(problem.only or ()))
    for v in range(problem.size):
        marks = "".join(f", {name}" for name, nodes in roles if v in nodes)
        yield f"; node {v}: {label(problem, v)}{marks}"


def _columns(problem: Problem, encoding: str | None) -> Columns:
    if encoding is None:
        return choice.best(problem, problem.targets)
    if encoding == "textbook":
        return textbook.columns(problem, problem.targets)
    if encoding == "adjugate":
        found = adjugate.columns(problem, problem.targets, choice.MONOMIALS)
    elif tree := matching.shape(problem):
        found = matching.columns(problem, tree, problem.targets)
    else:
        raise InputError("the matching encoding needs an undirected tree, one leader and no loop")
    if found is None:
        raise InputError(
            f"the {encoding} encoding of this network is too large; use the textbook encoding"
        )
    return found
