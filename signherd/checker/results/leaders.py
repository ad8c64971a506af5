"""`leaders`: a set that works has a certificate, and one that does not misses a block."""

from __future__ import annotations

from dataclasses import replace

from msgspec import field

from signherd.checker.leaders import check_against, check_bound, check_drivers, check_for
from signherd.checker.reading import nodes, require, weakest
from signherd.checker.results.ranked import Ranked
from signherd.model.certificates import (
    Block,
    BoundPart,
    Entry,
    MaximumMatching,
)
from signherd.model.locality import Locality
from signherd.model.problem import Problem
from signherd.model.result import Evidence

Nodes = frozenset[int]


class Leaders(Ranked, frozen=True):
    weightings: str
    minimum: bool
    required: list[str] = field(name="require")
    forbidden: list[str] = field(name="forbid")
    blocks: list[Block]
    candidates: dict[str, bool | None] | None = None
    certificates: dict[str, Entry] | None = None
    lower_bound: int | None = None
    bound: list[BoundPart] | None = None
    certificate: Entry | None = None
    drivers: int | None = None
    matching: MaximumMatching | None = None

    def check(self) -> Evidence:
        problem, weightings = self.problem(), self.weightings
        known = weightings in ("every", "almost-every", "some", "given")
        require(known, "'weightings' must be 'every', 'almost-every', 'some' or 'given'")
        unused: list[object] = [self.lower_bound, self.bound, self.certificate]
        unused += self.drivers, self.matching
        if self.minimum:
            unused = [self.candidates, self.certificates]
        if weightings == "given":
            problem.network.require_weights()
            unused += self.tolerance, self.self_loops
        fits = all(part is None for part in unused)
        require(fits, "the result has a key that its kind of search does not")
        required = frozenset(nodes(problem.network, self.required))
        forbidden = frozenset(nodes(problem.network, self.forbidden))
        require(required.isdisjoint(forbidden), "a node is both required and forbidden")
        self.check_ranking(problem, required, forbidden, self.minimum)
        locality = Locality(problem)
        blocks, parts = [], []
        for block in self.blocks:
            members = frozenset(nodes(problem.network, block.nodes))
            require(members and members.isdisjoint(required), "a block is empty or already met")
            parts.append(check_against(locality.around(members), weightings, block))
            blocks.append(members - forbidden)
        rule = self._check_minimum if self.minimum else self._check_singles
        return weakest(parts + rule(problem, required, forbidden, blocks))

    def _check_singles(
        self, problem: Problem, required: Nodes, forbidden: Nodes, blocks: list[Nodes]
    ) -> list[Evidence]:
        names, stated, entries = (
            problem.network.nodes,
            self.candidates or {},
            self.certificates or {},
        )
        pool = frozenset(range(problem.size)) - required - forbidden
        require(set(stated) == {names[v] for v in pool}, "'candidates' lists the wrong nodes")
        possible, found = pool.intersection(*blocks), set(problem.leaders)
        require(found <= possible, "a leader that was found is no candidate, or misses a block")
        for v in pool:
            answer = True if v in found else None if v in possible else False
            require(
                stated[names[v]] is answer, f"the answer for {names[v]!r} is not the one proved"
            )
        verdict = "found" if found else "unknown" if possible else "none"
        require(self.verdict == verdict, f"the candidates make the verdict {verdict!r}")
        require(
            set(entries) == {names[v] for v in found}, "'certificates' does not match 'leaders'"
        )
        led = ((v, replace(problem, leaders=tuple(sorted(required | {v})))) for v in sorted(found))
        return [check_for(each, self.weightings, entries[names[v]]) for v, each in led]

    def _check_minimum(
        self, problem: Problem, required: Nodes, forbidden: Nodes, blocks: list[Nodes]
    ) -> list[Evidence]:
        # With no leader nothing moves, so one is needed in any case.
        proved = max(1, len(required) + check_bound(problem.network, blocks, self.bound or []))
        require(self.lower_bound == proved, f"the lower bound that is proved is {proved}")
        drivers = self.matching and check_drivers(problem, self.matching)
        require(self.drivers == drivers, "the number of drivers is not the one proved")
        found = set(problem.leaders)
        if not found:
            require(self.certificate is None, "there is a certificate, but no leaders")
            verdict = "unknown" if all(blocks) else "none"
        else:
            require(self.certificate, "the result lacks 'certificate'")
            require(required <= found, "a required node is not a leader")
            require(forbidden.isdisjoint(found), "a forbidden node is a leader")
            verdict = "optimal" if len(found) == proved else "bounded"
        require(self.verdict == verdict, f"the set and the bound make the verdict {verdict!r}")
        return [check_for(problem, self.weightings, self.certificate)] if self.certificate else []
