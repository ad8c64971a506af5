"""The one adapter to Z3: SMT-LIB text in, an answer with exact values out.

Work is bounded by Z3's resource count and not by the clock, so an answer repeats from run to run.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import cache
from typing import Any, Literal

from signherd.lazy import z3
from signherd.model.numbers import Exact, from_text

Status = Literal["sat", "unsat", "unknown"]
Options = Mapping[str, bool | int | str]

_NO_MEMORY = re.compile("out of memory|memory exceeded|memout")


@dataclass(frozen=True)
class Algebraic:
    """An irrational value: the one root of `polynomial` between `low` and `high`."""

    polynomial: tuple[int, ...]
    """Coefficients from the constant term up. It need not be irreducible."""
    low: Exact
    high: Exact


Value = bool | Exact | Algebraic


@dataclass(frozen=True)
class Answer:
    status: Status
    values: dict[str, Value] = field(default_factory=dict)
    """For sat. A constant that is missing may take any value."""

    def true(self) -> set[str]:
        """The Boolean constants that the model makes true."""
        return {name for name, value in self.values.items() if value is True}


class Solver:
    """An incremental solver. `rlimit` bounds each check, and 0 sets no bound.

    `engine` is "smt" (Booleans and linear arithmetic, the quickest to start), a logic such as
    "QF_FD" or "QF_NRA", or a sequence of tactics to apply in turn.

    Z3's choices follow its context's history, so each solver gets a new context.

    >>> solver = Solver("(declare-const x Real) (declare-const p Bool) (assert (= (* 2 x) 1))")
    >>> solver.add("(assert (=> p (> x 1)))")
    >>> solver.check().values["x"], solver.check(["p"]).status
    (Fraction(1, 2), 'unsat')
    """

    def __init__(
        self,
        text: str = "",
        *,
        seed: int = 0,
        rlimit: int = 0,
        engine: str | Sequence[str] = "smt",
        options: Options | None = None,
    ) -> None:
        self._context = z3.Context()
        self._solver = _make(engine, self._context)
        self._literals: dict[str, Any] = {}
        # Z3's own handler would swallow Ctrl-C and answer unknown.
        self._solver.set(ctrl_c=False, rlimit=min(rlimit, 2**32 - 1), **(options or {}))
        # Tactics differ in what they call a seed, and refuse a name that they lack.
        for name in "random_seed", "seed":
            if isinstance(engine, str) or name in _parameters(tuple(engine)):
                self._solver.set(name, seed % 2**31)
                break
        if text:
            self.add(text)

    def add(self, text: str) -> None:
        """Add declarations and assertions. Earlier declarations stay in force."""
        with _memory_errors():
            self._solver.from_string(text)

    @contextmanager
    def scope(self) -> Iterator[None]:
        """Withdraw, on leaving, the assertions that were added inside."""
        self._solver.push()
        try:
            yield
        finally:
            self._solver.pop()

    def check(self, assumptions: Iterable[str] = ()) -> Answer:
        """Solve, assuming some Boolean constants, each written "p" or "(not p)"."""
        literals = [self._literal(text) for text in assumptions]
        with _memory_errors():
            asts = (z3.Ast * len(literals))(*(literal.ast for literal in literals))
            context, solver = self._context.ref(), self._solver.solver
            status = z3.Z3_solver_check_assumptions(context, solver, len(asts), asts)
            if status == z3.Z3_L_TRUE:
                return Answer("sat", _values(self._solver.model()))
            if status == z3.Z3_L_FALSE:
                return Answer("unsat")
        reason = self._solver.reason_unknown()
        if _NO_MEMORY.search(reason):
            raise MemoryError(reason)
        return Answer("unknown")

    def _literal(self, text: str) -> Any:
        if text not in self._literals:
            if text.startswith("(not "):
                self._literals[text] = z3.Not(self._literal(text[5:-1]))
            else:
                self._literals[text] = z3.Bool(text, self._context)
        return self._literals[text]


def solve(text: str, **settings: Any) -> Answer:
    """One check of a text, with the settings of `Solver`. A `check-sat` in the text is ignored."""
    return Solver(text, **settings).check()


def _make(engine: str | Sequence[str], context: Any) -> Any:
    if engine == "smt":
        return z3.SimpleSolver(ctx=context)
    if isinstance(engine, str):
        return z3.SolverFor(engine, ctx=context)
    tactics = [z3.Tactic(name, context) for name in engine]
    return (z3.Then(*tactics) if len(tactics) > 1 else tactics[0]).solver()


@cache
def _parameters(tactics: tuple[str, ...]) -> frozenset[str]:
    names = _make(tactics, z3.Context()).param_descrs()
    return frozenset(names.get_name(k) for k in range(names.size()))


@contextmanager
def _memory_errors() -> Iterator[None]:
    try:
        yield
    except z3.Z3Exception as error:
        if _NO_MEMORY.search(str(error)):
            raise MemoryError(str(error)) from None
        raise


def _values(model: Any) -> dict[str, Value]:
    # The C interface is several times faster than z3py's wrappers, and models are most of the cost.
    context, values = model.ctx.ref(), {}
    for k in range(z3.Z3_model_get_num_consts(context, model.model)):
        constant = z3.Z3_model_get_const_decl(context, model.model, k)
        name = z3.Z3_get_symbol_string(context, z3.Z3_get_decl_name(context, constant))
        term = z3.Z3_model_get_const_interp(context, model.model, constant)
        if (value := _value(model.ctx, term)) is not None:
            values[name] = value
    return values


def _value(context: Any, term: Any) -> Value | None:
    """None for a term that is no value: a model also lists each `define-fun`, with its body."""
    if (truth := z3.Z3_get_bool_value(context.ref(), term)) != z3.Z3_L_UNDEF:
        return bool(truth == z3.Z3_L_TRUE)
    if z3.Z3_is_numeral_ast(context.ref(), term):
        return _rational(context, term)
    if not z3.Z3_is_algebraic_number(context.ref(), term):
        return None
    number = z3.AlgebraicNumRef(term, context)
    bounds = z3.Z3_get_algebraic_number_lower, z3.Z3_get_algebraic_number_upper
    low, high = (_rational(context, bound(context.ref(), term, 30)) for bound in bounds)
    return Algebraic(tuple(int(from_text(c.as_string())) for c in number.poly()), low, high)


def _rational(context: Any, term: Any) -> Exact:
    return from_text(z3.Z3_get_numeral_string(context.ref(), term))
