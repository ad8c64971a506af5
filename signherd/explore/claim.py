"""A claim "if all the premises, then the conclusion", and its value on one network.

Named properties are evaluated in workers. A user's functions run in the caller, so closures and
notebook cells need no pickling, and their output and exceptions appear where they are expected.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import takewhile

from signherd.explore import properties
from signherd.explore.chunks import Stuck
from signherd.explore.families import Family, Member
from signherd.explore.instance import Instance
from signherd.explore.properties import Value
from signherd.linear.exact import decide
from signherd.model.certificates import Obstruction
from signherd.model.codec import to_json
from signherd.model.errors import InputError
from signherd.model.network import Network
from signherd.model.result import Evidence, Json, Result
from signherd.model.system import System
from signherd.paper import CONDITIONS, Outcome, Status

Function = Callable[[Network, list[str]], object]
Property = str | Function

FUNCTION = "function:"
"""How a result's name for a user's function begins."""


@dataclass
class Truth:
    """What one network says about the claim. None means undecided, or not asked."""

    matched: bool | None = True
    """Whether all the premises are true."""
    follows: bool | None = None
    reason: str | None = None
    on_solver: bool = False
    explanations: dict[str, str] = field(default_factory=dict)
    certificates: Json = field(default_factory=dict)

    @property
    def refutes(self) -> bool:
        return self.matched is True and self.follows is False

    @property
    def undecided(self) -> bool:
        return not (self.matched is False or self.follows is True or self.refutes)

    def note(self, name: str, value: Value) -> bool | None:
        self.explanations[name] = value.why
        if value.true is None:
            self.reason = self.reason or f"{name}: {value.why}"
        return value.true

    def require(self, name: str, value: Value) -> bool:
        """Add a premise, and say whether the premises can still all be true."""
        if (true := self.note(name, value)) is not True:
            self.matched = true
        return true is not False


def _evaluate(premises: list[str], conclusion: str | None, instance: Instance) -> Truth:
    """The part of a claim that a worker evaluates."""
    truth = Truth()
    if all(truth.require(p, properties.evaluate(p, instance)) for p in premises) and conclusion:
        truth.follows = truth.note(conclusion, properties.evaluate(conclusion, instance))
    truth.on_solver = instance.evidence is Evidence.SOLVER
    if not truth.matched or truth.follows:
        return replace(truth, explanations={})  # Only a counterexample needs them.
    return replace(truth, certificates=_certificates(instance, truth.explanations))


def _certificates(instance: Instance, names: Iterable[str]) -> Json:
    """Those behind the verdicts, and those for the conditions that need a linear program."""
    asked = {name.removeprefix("not-") for name in names}
    if asked & {"positive-vector", "block-reduction"}:
        properties.evaluate("herdable", instance)
    if "block-triangular" not in asked:
        return instance.certificates
    blocks = []
    for layer, block in instance.pair.blocks:
        inputs = [{layer.index(v): x for v, x in column.items()} for column in block]
        found = decide(System(tuple(instance.problem.names(layer)), [], inputs, range(len(layer))))
        herdable = not isinstance(found, Obstruction)
        blocks.append({"herdable": herdable, "certificate": to_json(found)})
    return instance.certificates | {"layer-blocks": blocks}


class Claim:
    def __init__(self, premises: object, conclusion: object, family: Family) -> None:
        if conclusion is None:
            raise InputError("name the conclusion: the property that is claimed to follow")
        many = isinstance(premises, Iterable) and not isinstance(premises, str)
        listed: list[object] = [] if premises is None else [*premises] if many else [premises]  # type: ignore[misc]
        self.family = family
        self.terms: dict[str, Property] = {}
        self.premises = [self._name(premise) for premise in listed]
        self.conclusion = self._name(conclusion)
        self.functions = [name for name, term in self.terms.items() if callable(term)]
        self.first = list(takewhile(self.functions.__contains__, self.premises))
        self.last = [p for p in self.premises[len(self.first) :] if p in self.functions]
        names = [p for p in self.premises if p not in self.functions]
        names.sort(key=properties.is_costly)
        last = None if self.conclusion in self.functions else self.conclusion
        self.has_names = bool(names or last)
        self.named = partial(_evaluate, names, last)

    def _name(self, term: object) -> str:
        term = next((name for name, test in CONDITIONS.items() if test is term), term)
        if isinstance(term, str):
            name = term = properties.spelled(term)
        elif callable(term):
            name = FUNCTION + str(getattr(term, "__name__", type(term).__name__)).strip("<>")
            while self.terms.get(name, term) is not term:
                name += "'"
        else:
            raise InputError(f"a property is a name, or a function of (network, leaders): {term!r}")
        self.terms[name] = term
        return name

    def screen(self, member: Member) -> Truth | None:
        """The answer, if the functions listed first settle it, or nothing else is asked."""
        truth = Truth()
        all(truth.require(name, self._call(name, member)) for name in self.first)
        return None if truth.matched and self.has_names else truth

    def finish(self, member: Member, truth: Truth | Stuck) -> Truth:
        """Add the other functions. Each is called only where the premises before it are true."""
        if isinstance(truth, Stuck):
            return Truth(matched=None, reason=truth.reason)
        for name in self.last:
            if truth.matched:
                truth.require(name, self._call(name, member))
        if truth.matched and self.conclusion in self.functions:
            truth.follows = truth.note(self.conclusion, self._call(self.conclusion, member))
        return truth

    def _call(self, name: str, member: Member) -> Value:
        problem, function = self.family.problem(member), self.terms[name]
        assert callable(function)
        try:
            answer = function(problem.network, problem.names(problem.leaders))
        except Exception as error:
            error.add_note(f"in {name}, on the edges {list(problem.network.edges)}")
            raise
        if isinstance(answer, Outcome):
            return Value(answer.status is Status.HOLDS, answer.reason)
        if isinstance(answer, Result | str):
            raise InputError(f"{name} returned {answer!r}; return True, False or None (undecided)")
        true = None if answer is None else bool(answer)
        return Value(true, f"it returned {true}")
