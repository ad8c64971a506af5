"""`refute`: on the network shown, each premise is true and the conclusion is false.

Herdability is read from certificates, and every other named property is computed again. A user's
function cannot be, so a claim with one has no evidence. Nor has the record of the search: that
nothing smaller exists, or that a claim survives, is checked only for agreeing with itself.
"""

from __future__ import annotations

from typing import Any, ClassVar

from msgspec import field

from signherd.checker import claims
from signherd.checker.fixed import check_herdable, check_obstruction
from signherd.checker.reading import nodes, require, weakest
from signherd.checker.results.census import Count, OnFamily
from signherd.checker.results.properties import UnitNetwork
from signherd.model.certificates import Certificate, Proof, Witness
from signherd.model.codec import Part, Unchecked
from signherd.model.network import Network
from signherd.model.problem import Problem
from signherd.model.result import Evidence

_NEEDS = {
    "always": ["always"],
    "not-always": ["counterexample", "never"],
    "almost-always": ["almost_always", "always"],
    "not-almost-always": ["robust_counterexample", "never"],
    "never": ["never"],
    "not-never": ["example", "always"],
    "not-depends": ["always", "never"],
}
_SAME_AS_HERDABLE = ("herdable", "positive-vector", "block-reduction")


class LayerBlock(Part, frozen=True):
    herdable: bool
    certificate: Certificate


class Certificates(Part, frozen=True, rename="kebab"):
    always: Proof | None = None
    never: Proof | None = None
    almost_always: Proof | None = None
    robust_counterexample: Witness | None = None
    example: Witness | None = None
    counterexample: Witness | None = None
    herdable: Witness | None = None
    not_herdable: Witness | None = None
    layer_blocks: list[LayerBlock] | None = None

    def check(self, unit: UnitNetwork) -> Evidence:
        problem = unit.problem
        for witness in filter(None, (self.herdable, self.not_herdable)):
            require(claims.allowed_weights(problem, witness) == problem.given, "a weight is not ±1")
        if self.layer_blocks is not None:
            systems = unit.block_systems()
            require(len(self.layer_blocks) == len(systems), "each layer block needs a certificate")
            for system, block in zip(systems, self.layer_blocks, strict=True):
                (check_herdable if block.herdable else check_obstruction)(system, block.certificate)
        evidence = claims.check_given(
            problem,
            (claims.check_always, self.always),
            (claims.check_never, self.never),
            (claims.check_almost_always, self.almost_always),
            (claims.check_fails_robustly, self.robust_counterexample),
            *((claims.check_works, part) for part in (self.example, self.herdable)),
            *((claims.check_fails, part) for part in (self.counterexample, self.not_herdable)),
        )
        return weakest([Evidence.CHECKED, evidence])

    def shows(self, name: str, true: bool, unit: UnitNetwork) -> bool:
        if name in _SAME_AS_HERDABLE:
            return bool(self.herdable if true else self.not_herdable)
        if needed := _NEEDS.get(name if true else f"not-{name}"):
            return any(getattr(self, key) for key in needed)
        if name == "depends":
            return bool(self.example and self.counterexample)
        if name == "block-triangular":
            blocks = self.layer_blocks
            return blocks is not None and all(block.herdable for block in blocks) == true
        return unit.has(name) == true


class Coverage(Part, frozen=True):
    examined: int
    matched: Count
    undecided: Count
    exhaustive: bool


class Refute(OnFamily, frozen=True):
    PROVED: ClassVar[str] = (
        "the network breaks the claim, but the search for a smaller one was not run again"
    )

    premises: list[str]
    conclusion: str
    random: Unchecked[int | None]
    seed: Unchecked[int]
    covered: Unchecked[dict[str, Coverage]]
    exhaustive_to: Unchecked[int | None]
    on_solver: Unchecked[int]
    network: dict[str, Any] | None = None
    leaders: list[str] | None = None
    smallest: Unchecked[bool | None] = None
    shrunk_from: Unchecked[int | None] = None
    explanations: Unchecked[dict[str, str] | None] = None
    certificates: Certificates | None = None
    functions: list[str] | None = field(default=None, name="unchecked")

    def unchecked(self) -> tuple[str, ...]:
        claim = ("verdict", "premises", "conclusion", "family", "leader_count")
        unproved = claim if self.network is None or self.functions else ()
        return (*super().unchecked(), *unproved)

    def check(self) -> Evidence:
        self.require_verdict("refuted", "survives", "unknown")
        shown = "network", "leaders", "smallest", "certificates", "functions"
        self.require_keys(**dict.fromkeys(shown, self.verdict == "refuted"))
        self._check_coverage()
        if self.network is None or self.certificates is None:
            return Evidence.NONE
        unit = self._member(Network.from_dict(self.network))
        evidence = self.certificates.check(unit)
        stated = [*((name, True) for name in self.premises), (self.conclusion, False)]
        functions = {name for name, _ in stated if name.startswith("function:")}
        require(set(self.functions or ()) == functions, "'unchecked' does not name the functions")
        for name, true in stated:
            if name not in functions:
                wanted = true != name.startswith("not-")
                holds = self.certificates.shows(name.removeprefix("not-"), wanted, unit)
                require(holds, f"{name!r} is not shown to be {'true' if true else 'false'}")
        return Evidence.NONE if functions else evidence

    def _member(self, network: Network) -> UnitNetwork:
        """The network, which must be one of those that the claim is about."""
        problem = Problem(network, nodes(network, self.leaders or ()))
        require(problem.is_pattern and not network.ranges, "a network of a family has no ranges")
        simple = all(u != v and weight in (-1, 1) for u, v, weight in network.links)
        require(simple, "a network of a family has weights ±1 and no self-loop")
        require(len(problem.leaders) == self.leader_count > 0, "the leaders are miscounted")
        require(len(problem.leaders) < problem.size <= self.max_nodes, "the size is out of range")
        unit = UnitNetwork(problem)
        belongs = {
            "trees": not network.directed and unit.has("tree"),
            "graphs": not network.directed and unit.has("strongly-connected"),
            "digraphs": network.directed and sum(map(len, unit.layers)) == problem.size,
        }
        require(belongs.get(self.family), f"the network is not in the family {self.family!r}")
        below = self.exhaustive_to or len(problem.leaders)
        require(below < problem.size, "the counterexample has a size that is said to have none")
        require(self.smallest is (below == problem.size - 1), "'smallest' belies the search")
        return unit

    def _check_coverage(self) -> None:
        covered, cleared = self.covered, self.exhaustive_to
        for row in covered.values():
            require(row.matched + row.undecided <= row.examined, "the counts do not add up")
        for size in range(self.leader_count + 1, (cleared or 0) + 1):
            row = covered[str(size)]
            searched = row.exhaustive and row.examined
            require(searched and not row.undecided, f"size {size} was not cleared")
        if self.verdict == "survives":
            undecided = self.undecided or any(row.undecided for row in covered.values())
            require(not undecided, "an undecided network is counted as support")
            require(self.random or cleared == self.max_nodes, "a size was not searched")
