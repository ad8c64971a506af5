"""From records of edges, with their zeros, repeats and gaps, to a network.

Every reader ends here, so that all formats treat those alike.
"""

from __future__ import annotations

from array import array
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field

from signherd.formats.limits import require_size
from signherd.formats.messages import Tally, counted, listed
from signherd.formats.weights import BOTH, MINUS, PLUS, UNKNOWN, ZERO, Weight, says_unsigned
from signherd.model.errors import InputError
from signherd.model.network import Link, Network
from signherd.model.numbers import sign, simplest


@dataclass(frozen=True, eq=False, repr=False)
class Policy:
    """What to do with records that do not give one edge one weight. None refuses them."""

    unsigned: str | None = None
    both_signs: str | None = None
    repeats: str | None = None
    skip_bad_lines: bool = False
    sign_column: str | int | None = None
    signs: Mapping[str, str] = field(default_factory=dict)
    """The user's words for the signs, as `weights.vocabulary` gives them."""


def records(network: Network) -> Iterator[tuple[int, int, Weight]]:
    """Each edge as the record from which it would be made again."""
    limits = dict(network.ranges)
    for k, (u, v, value) in enumerate(network.links):
        yield u, v, Weight(value, True, limits.get(k), k in network.optional)


class Assembly:
    """Collects nodes and edges. Without a policy, as for Python objects, errors name no option."""

    def __init__(self, policy: Policy | None = None, unit: str = "line") -> None:
        self.index: dict[str, int] = {}
        self.notes: list[str] = []
        self.warnings: list[str] = []
        """Doubts that could change a verdict. Each names its place and what settles it."""
        self.bad = Tally()
        self.unsigned_hint = ""
        self.sign_advice = ""
        """Where the missing signs seem to be."""
        self.parallel = False
        """Whether records are a multigraph's edges, so that a zero denies no other record."""
        self.policy = policy or Policy()
        self.has_options = policy is not None
        self._unit = unit
        self._sources: list[int] = []
        self._targets: list[int] = []
        self._weights: list[Weight | None] = []
        self._lines = array("q")
        self._unsigned = Tally()
        self._strange: dict[str, None] = {}
        self._faults: list[str] = []
        self._names: list[str] = []

    def node(self, name: str) -> int:
        return self.index.setdefault(name, len(self.index))

    def add(self, source: str, target: str, weight: Weight | None, line: int) -> None:
        """Record an edge. A weight of None has no sign."""
        index = self.index
        self._sources.append(index.setdefault(source, len(index)))
        self._targets.append(index.setdefault(target, len(index)))
        self._weights.append(weight)
        self._lines.append(line)

    def record(
        self, source: str, target: str, weight: Weight | None, said: object, line: int
    ) -> None:
        """Add an edge that may have both signs, or only `said` where its sign should be."""
        if weight is None:
            quoted = f", {str(said)[:30]!r}" if said not in (None, "") else ""
            self._unsigned.add(f"{self._unit} {line}{quoted}")
            if quoted and not says_unsigned(str(said)):
                self._strange[str(said)] = None
        for one in (PLUS, MINUS) if weight is BOTH else (weight,):
            self.add(source, target, one, line)

    def has_negative(self) -> bool:
        """Whether an edge between two nodes is negative. Damping is often typed in apart."""
        added = zip(self._sources, self._targets, self._weights, strict=True)
        return any(weight and weight.value < 0 and u != v for u, v, weight in added)

    def network(self, directed: bool, weighted: bool = True) -> Network:
        require_size(len(self.index))
        if "" in self.index:
            raise InputError("a node has an empty name")
        self._report_gaps()
        weights = self._settled(directed)
        if self._faults:
            raise InputError("; also ".join(self._faults))
        links: list[Link] = []
        ranges, optional, guessed = [], [], 0
        for u, v, weight in zip(self._sources, self._targets, weights, strict=True):
            if weight is None:
                continue
            value, measured, limits, may_lack = weight
            if limits is not None:
                ranges.append((len(links), limits))
            elif not value:
                continue
            if may_lack:
                optional.append(len(links))
            if not measured and value:
                guessed += 1
            links.append((u, v, value))
        weighted = weighted and self._has_magnitudes(weights, guessed)
        edges = tuple(links), directed, tuple(ranges), frozenset(optional)
        return Network(tuple(self.index), *edges, weighted, tuple(self.notes), tuple(self.warnings))

    def _has_magnitudes(self, weights: list[Weight | None], guessed: int) -> bool:
        if not guessed:
            return True
        if not any(w and w.value and (w.measured or w.limits) for w in weights):
            return False
        self.notes.append(
            f"{counted(guessed, 'edge')} with no weight: where one is needed, it is ±1 or a "
            "value from min to max"
        )
        return True

    def _fault(self, what: str, remedy: str) -> None:
        self._faults.append(f"{what}: use {remedy}" if self.has_options else what)

    def _report_gaps(self) -> None:
        policy = self.policy
        if self.bad.count:
            what = self.bad.of("line", "with no edge")
            if policy.skip_bad_lines:
                self.notes.append(f"skipped {what}")
            else:
                self._fault(what, "--skip-bad-lines")
        if self._unsigned.count:
            what = self._unsigned.of("row" if self._unit == "line" else "edge", "with no sign")
            if policy.unsigned is None:
                self._faults.append(what + self._unsigned_remedy())
            else:
                done = {"unknown": "read as of unknown sign", "drop": "dropped"}
                self.notes.append(f"{what}: {done.get(policy.unsigned, 'read as positive')}")
        if zeros := self._weights.count(ZERO):
            where = f"{self._unit} {self._lines[self._weights.index(ZERO)]}"
            self.notes.append(f"{counted(zeros, 'zero weight')} read as no edge (first: {where})")

    def _unsigned_remedy(self) -> str:
        """The likeliest comes first, as --unsigned would lose signs that the file has."""
        if not self.has_options:
            return self.unsigned_hint
        first = ""
        if self.sign_advice:
            first = f"{self.sign_advice}; for edges with no sign, "
        elif self._strange:
            words = listed(self._strange)
            first = f"if {words} are signs, use --signs WORD=+,WORD=-; for edges with no sign, "
        return f": {first}use --unsigned unknown|drop|positive{self.unsigned_hint}"

    def _settled(self, directed: bool) -> list[Weight | None]:
        """A weight for the first record of each pair, and None for the others."""
        weights = list(self._weights)
        if self._unsigned.count:
            fill = {"unknown": UNKNOWN, "positive": PLUS}.get(self.policy.unsigned or "")
            weights = [fill if w is None else w for w in weights]
        merged, both, differing = Tally(), Tally(), Tally()
        for group in self._repeated(directed):
            # A row with no sign says nothing against a row that has one.
            said = [(k, w) for k in group if (w := self._weights[k]) is not None]
            if self.parallel:
                said = [(k, w) for k, w in said if w != ZERO] or said
            weight = self._merge(said, merged, both, differing) if said else weights[group[0]]
            for k in group:
                weights[k] = None
            weights[group[0]] = weight
        self._report_repeats(merged, both, differing, directed)
        return weights

    def _repeated(self, directed: bool) -> Iterable[list[int]]:
        n = len(self.index)
        pairs = zip(self._sources, self._targets, strict=True)
        keys = [u * n + v if directed or u < v else v * n + u for u, v in pairs]
        if len(set(keys)) == len(keys):
            return ()
        first: dict[int, int] = {}
        groups: dict[int, list[int]] = {}
        for k, key in enumerate(keys):
            if (earlier := first.setdefault(key, k)) != k:
                groups.setdefault(earlier, [earlier]).append(k)
        self._names = list(self.index)
        return groups.values()

    def _merge(
        self, said: list[tuple[int, Weight]], merged: Tally, both: Tally, differing: Tally
    ) -> Weight | None:
        policy = self.policy
        (start, first), weights = said[0], [w for _, w in said]
        signs = [(k, sign(w.value)) for k, w in said if w.value]
        opposed = [k for k, s in signs if s != signs[0][1]]
        other = [k for k, w in said if (w.value, *w[2:]) != (first.value, *first[2:])]
        if opposed and (policy.both_signs or policy.repeats not in ("first", "last")):
            both.add(self._pair(signs[0][0], opposed[0]))
            return UNKNOWN if policy.both_signs == "unknown" else None
        if len(said) == 1:
            return first
        if policy.repeats == "sum":
            differing.add(self._pair(start, said[1][0]))
            if any(w.limits or w.optional for w in weights):
                raise InputError(f"uncertain weights cannot be summed ({self._pair(start, start)})")
            return Weight(simplest(sum(w.value for w in weights)))
        (differing if other else merged).add(self._pair(start, other[0] if other else said[1][0]))
        return weights[-1] if policy.repeats == "last" else first

    def _pair(self, k: int, again: int) -> str:
        ends = self._names[self._sources[k]], self._names[self._targets[k]]
        where = f"{self._unit} {self._lines[k]}"
        if self._lines[again] != self._lines[k]:
            where += f" and {self._unit} {self._lines[again]}"
        return f"{listed(ends)}, {where}"

    def _report_repeats(self, merged: Tally, both: Tally, differing: Tally, directed: bool) -> None:
        policy = self.policy
        arcs = "" if directed else ", or --directed if they are arcs"
        if merged.count:
            self.notes.append(f"{merged.of('pair', 'repeated with one weight')}: counted once")
        if both.count:
            what = both.of("pair", "with both signs")
            if policy.both_signs is None:
                self._fault(what, f"--both-signs unknown|drop{arcs}")
            else:
                done = "dropped" if policy.both_signs == "drop" else "read as of unknown sign"
                self.notes.append(f"{what}: {done}")
        if differing.count and policy.repeats is None:
            what = differing.of("pair", "repeated with different weights")
            self._fault(what, f"--repeats first|last|sum{'' if both.count else arcs}")
        elif differing.count:
            self.notes.append(f"{differing.of('pair', 'repeated')}: took the {policy.repeats}")
