"""cvc5, as a second solver for what would otherwise rest on Z3 alone."""

from __future__ import annotations

from signherd.lazy import cvc5
from signherd.model.certificates import Solver
from signherd.model.problem import Problem
from signherd.smt import choice


def run(text: str, seconds: float | None = None) -> str:
    """The answer to the last `check-sat` of an SMT-LIB text: "sat", "unsat" or "unknown".

    cvc5 can overrun `seconds`, so a deadline still needs a worker.
    """
    solver = cvc5.Solver(cvc5.TermManager())
    if seconds is not None:
        solver.setOption("tlimit-per", str(max(1, round(1000 * seconds))))
    if "(set-logic NRA)" in text.splitlines():
        solver.setOption("mbqi", "true")  # The default gives up on nonlinear quantifiers.
    parser = cvc5.InputParser(solver)
    parser.setStringInput(cvc5.InputLanguage.SMT_LIB_2_6, text, "signherd")
    answer = "unknown"
    while not (command := parser.nextCommand()).isNull():
        output = command.invoke(solver, parser.getSymbolManager())
        if output.startswith("(error"):
            raise RuntimeError(f"cvc5 refused {command.getCommandName()}: {output.strip()}")
        if command.getCommandName() == "check-sat":
            answer = output.split()[0]
    return answer


def ask(problem: Problem, proof: Solver) -> str:
    """cvc5's answer to the formulas behind a proof that rests on Z3. "unsat" confirms it."""
    index = problem.network.index
    rows = problem.targets if proof.nodes is None else [index[name] for name in proof.nodes]
    question = proof.question or "every"
    parts = choice.parts(problem, rows) if question == "every" else [None]
    answers = {run((part or choice.best(problem, rows)).script(question).text) for part in parts}
    return next((answer for answer in ("sat", "unknown") if answer in answers), "unsat")
