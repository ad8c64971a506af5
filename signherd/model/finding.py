"""What one method establishes about a problem."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum
from typing import Any

from signherd.model.numbers import Exact, to_text
from signherd.model.problem import Problem

Json = dict[str, Any]


class Claim(StrEnum):
    ALWAYS = "always"
    """Every allowed weighting is herdable."""
    NEVER = "never"
    """None is."""
    WORKS = "works"
    """This weighting is herdable."""
    FAILS = "fails"
    """This weighting is not."""


@dataclass(frozen=True)
class Finding:
    claim: Claim
    method: str
    certificate: Json
    """As docs/certificates specifies it. Its `kind` selects the rule that checks it."""
    weights: tuple[Exact | Json, ...] = ()
    """One per edge, for WORKS and FAILS. An irrational weight is held in its JSON form."""

    @property
    def rationals(self) -> list[Exact]:
        """The rational weights, which are all of them unless some are `irrational`."""
        return [w for w in self.weights if not isinstance(w, dict)]

    @property
    def irrational(self) -> int:
        """How many of the weights are irrational."""
        return sum(isinstance(w, dict) for w in self.weights)

    def witness(self, problem: Problem) -> Json:
        """The `example` or `counterexample` of a result."""
        names = problem.network.nodes
        weights = [
            [names[u], names[v], w if isinstance(w, dict) else to_text(w)]
            for (u, v, _), w in zip(problem.network.links, self.weights, strict=True)
        ]
        return {"weights": weights, "method": self.method, "certificate": self.certificate}


def obstructed(
    problem: Problem, method: str, weights: Sequence[Exact], vector: dict[int, Exact]
) -> Finding:
    """A failing weighting, shown by `vector`: nonnegative and orthogonal to all that is reached."""
    entries = {problem.network.nodes[v]: to_text(y) for v, y in sorted(vector.items()) if y}
    return Finding(Claim.FAILS, method, {"kind": "obstruction", "vector": entries}, tuple(weights))


def implied(problem: Problem) -> Json:
    """The given weights as a witness, when a proof about all weightings covers them."""
    finding = Finding(Claim.WORKS, "given-weights", {"kind": "implied"}, tuple(problem.given))
    return finding.witness(problem)
