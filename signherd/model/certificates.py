"""Every certificate as a type, field for field as docs/certificates specifies it.

Nodes are names and exact numbers are text, as in the JSON. A new kind is a class here, and its
name in the union of its claim.
"""

from __future__ import annotations

from typing import Literal

from msgspec import field

from signherd.model.codec import Part

Entries = dict[str, str]
"""A vector: exact numbers by node, with 0 where none is given."""
Complex = tuple[str, str]


class Kind(Part, frozen=True, tag_field="kind"):
    """A certificate."""

    @property
    def kind(self) -> str:
        return str(self.__struct_config__.tag)


class Rule(Part, frozen=True, tag_field="rule"):
    """A step of a proof of "always"."""

    @property
    def rule(self) -> str:
        return str(self.__struct_config__.tag)


# One weighting is herdable (fixed.md).


class PositiveVector(Kind, frozen=True, tag="positive-vector"):
    vector: Entries
    kernel: list[Entries]
    prime: int


class CutLayer(Part, frozen=True):
    nodes: list[str]
    inputs: list[str]


class Trajectory(Kind, frozen=True, tag="trajectory"):
    vector: Entries
    steps: list[Entries]
    fold: dict[str, Entries] | None = None
    shift: str | None = None
    start: Entries | None = None
    cut: list[CutLayer] | None = None
    prime: int | None = None

    def unchecked(self) -> tuple[str, ...]:
        return () if self.start else ("cut", "prime")


Herdable = PositiveVector | Trajectory

# One weighting is not (fixed.md, algebraic.md, isolated.md).


class Obstruction(Kind, frozen=True, tag="obstruction"):
    vector: Entries
    kernel: list[Entries] | None = None


class Root(Part, frozen=True):
    """The one root of a polynomial in an interval."""

    polynomial: list[str]
    interval: tuple[str, str]


class Irrational(Part, frozen=True, kw_only=True):
    """A `polynomial`'s root in an `interval`, or else an unknown `within` a share of `near`."""

    polynomial: list[str] | None = None
    interval: tuple[str, str] | None = None
    near: str | None = None
    within: str | None = None
    approx: float

    def __post_init__(self) -> None:
        given = [x is not None for x in (self.polynomial, self.interval, self.near, self.within)]
        if given not in ([True, True, False, False], [False, False, True, True]):
            raise ValueError("a number needs 'polynomial' and 'interval', or 'near' and 'within'")


Number = str | Irrational


class AlgebraicObstruction(Kind, frozen=True, kw_only=True, tag="algebraic-obstruction"):
    field: Root | None = None
    weights: list[list[str]] | None = None
    squares: list[list[str]] | None = None
    vector: dict[str, list[str]]


class IsolatedRoot(Kind, frozen=True, tag="isolated-root"):
    within: str
    free: list[str]
    vector: dict[str, Number]


class RobustObstruction(Kind, frozen=True, tag="robust-obstruction"):
    """The weightings nearby fail too (generic.md)."""

    vector: Entries
    by: Literal["cut", "expansion"]


class IsolatedSubspace(IsolatedRoot, frozen=True, tag="isolated-subspace"):
    others: list[dict[str, Number]]
    action: list[list[Number]]


NotHerdable = (
    Obstruction | AlgebraicObstruction | IsolatedRoot | IsolatedSubspace | RobustObstruction
)


class Implied(Kind, frozen=True, tag="implied"):
    """The result proves the same of every weighting."""


Weights = list[tuple[str, str, Number]]


class Witness(Part, frozen=True, kw_only=True):
    """An `example` or a `counterexample`."""

    weights: Weights
    method: str | None = None
    certificate: Herdable | NotHerdable | Implied

    def unchecked(self) -> tuple[str, ...]:
        return ("method",)


# Every weighting is herdable, by signs (always.md).


class Walks(Rule, frozen=True, tag="walks"):
    source: str = field(name="from")
    length: int
    clears: list[str]
    frees: str | None = None


class Layers(Rule, frozen=True, tag="layers"):
    source: str = field(name="from")
    clears: list[str]


class Prune(Rule, frozen=True, tag="prune"):
    pass


class Matchings(Rule, frozen=True, tag="matchings"):
    source: str = field(name="from")
    column: int
    clears: list[str]


class Projection(Rule, frozen=True, tag="projection"):
    source: str = field(name="from")
    clears: list[str]


class Term(Part, frozen=True):
    source: str = field(name="from")
    vector: int
    times: str
    powers: list[tuple[int, int]]


class Combination(Part, frozen=True):
    terms: list[Term]
    clears: list[str]


class Combinations(Rule, frozen=True, tag="combinations"):
    combinations: list[Combination]


class Orbit(Rule, frozen=True, tag="orbit"):
    steps: int
    cases: list[list[tuple[int, str, str]]]
    """Assumptions (power, node, relation), with the relations >0, <0, <=0 and >=0."""
    clears: list[str]


class Line(Part, frozen=True):
    """A `unit` vector, A applied to an earlier line, or a `sum` of (polynomial, earlier line)."""

    unit: str | None = None
    apply: int | None = None
    sum: list[tuple[str, int]] | None = None

    def __post_init__(self) -> None:
        if [self.unit, self.apply, self.sum].count(None) != 2:
            raise ValueError("a line of a program has one of 'unit', 'apply' and 'sum'")


class Programmed(Rule, frozen=True, tag="vector"):
    program: list[Line]
    clears: list[str]
    frees: str | None = None
    squares: dict[str, list[tuple[str, str]]] = field(default_factory=dict)
    """By node, pairs (m, q) of polynomials: m·q² is a part of the entry there."""


PeelingStep = Walks | Layers | Prune | Matchings | Projection | Combinations | Orbit | Programmed


def cleared(step: PeelingStep) -> list[list[str]]:
    """The nodes that a step clears, in groups and in order."""
    if isinstance(step, Combinations):
        return [combination.clears for combination in step.combinations]
    return [] if isinstance(step, Prune) else [step.clears]


class Peeling(Kind, frozen=True, tag="peeling"):
    steps: list[PeelingStep]


# Every weighting is herdable, by cases on an obstruction's support (conditions.md).

Comparison = tuple[str, str]
"""A polynomial in the weights, and a relation such as ">=0"."""


class Argument(Part, frozen=True):
    pivots: list[tuple[int, str]] = field(default_factory=list)
    sums: list[tuple[str, str, str, str]] = field(default_factory=list)
    split: Comparison | None = None
    cases: tuple[Argument, Argument] | None = None
    """If the comparison holds, and if it does not."""

    def __post_init__(self) -> None:
        if (self.split is None) != (self.cases is None):
            raise ValueError("an argument has both 'split' and 'cases', or neither")


class SupportCase(Part, frozen=True):
    nodes: list[str]
    peeling: list[PeelingStep] = field(default_factory=list)
    argument: Argument | None = None


class Supports(Kind, frozen=True, tag="supports"):
    peeling: list[PeelingStep]
    supports: list[SupportCase]


# Every weighting is herdable, by ranges (boxes.md).


class Minors(Rule, frozen=True, tag="minors"):
    columns: list[tuple[str, int]]
    zeros: list[str]
    clears: list[str]


class Pole(Part, frozen=True):
    pole: Complex
    gains: dict[str, Complex]


class Resolvents(Rule, frozen=True, tag="resolvents"):
    terms: list[Pole]
    clears: list[str]


class Fixed(Rule, frozen=True, tag="fixed"):
    certificate: Herdable
    clears: list[str]


BoxStep = Minors | Resolvents | Fixed


class Split(Part, frozen=True):
    edge: tuple[str, str]
    at: str
    parts: list[Box]


class Box(Part, frozen=True):
    peeling: list[PeelingStep] = field(default_factory=list)
    steps: list[BoxStep] = field(default_factory=list)
    split: Split | None = None


class Boxes(Kind, frozen=True, tag="boxes"):
    """The outermost `Box`."""

    peeling: list[PeelingStep] = field(default_factory=list)
    steps: list[BoxStep] = field(default_factory=list)
    split: Split | None = None


# No weighting is herdable (never.md).


class Unreachable(Kind, frozen=True, tag="unreachable"):
    node: str


class BalancedForest(Kind, frozen=True, tag="balanced-forest"):
    nodes: list[str]


class SignCases(Kind, frozen=True, tag="sign-cases"):
    nodes: list[str]
    steps: int
    cases: list[list[tuple[int, str, str]]]
    """Assumptions (steps back, node, "+" or "-")."""


# Almost every weighting is herdable (generic.md).

Rows = Literal["all", "live"]
"""A step on the rows of all followers frees nodes, and one on the live rows clears them."""


class Matching(Rule, frozen=True, tag="matching"):
    rows: Rows
    pairs: list[tuple[str, str]]
    """Arcs (source, target), of which no two share a source or a target."""


class Image(Rule, frozen=True, tag="image"):
    sources: list[str]


class Rank(Rule, frozen=True, tag="rank"):
    rows: Rows
    nodes: list[str]
    cut: list[list[str]] | None = None


class Equations(Part, frozen=True):
    back: int
    signed: list[str]
    pairs: list[tuple[str, str]]


class Cactus(Rule, frozen=True, tag="cactus"):
    pairs: list[tuple[str, str]]
    cut: list[list[str]]
    equations: list[Equations]


class Unrolled(Rule, frozen=True, tag="unrolled"):
    rows: Rows
    cut: list[list[str]]
    peeling: list[PeelingStep]
    clears: list[str]


GenericStep = Matching | Image | Rank | Cactus | Unrolled


class Generic(Kind, frozen=True, tag="generic"):
    steps: list[PeelingStep | GenericStep]
    then: Proof | None = None
    """A proof for what the steps leave."""


# Any claim about all weightings.


class Cases(Kind, frozen=True, tag="cases"):
    edge: tuple[str, str]
    cases: dict[str, Proof]


class Solver(Kind, frozen=True, tag="solver"):
    """Z3 answered unsat. This proves nothing."""

    encoding: str | None = None
    question: str | None = None
    nodes: list[str] | None = None

    def unchecked(self) -> tuple[str, ...]:
        return ("encoding", "question", "nodes")


Always = Peeling | Supports | Boxes | Cases | Solver
Never = Unreachable | BalancedForest | SignCases | Cases | Solver
Proof = Always | Never | Generic
Certificate = Proof | Herdable | NotHerdable | Implied

# Sets of leaders (leaders.md).


class Entry(Part, frozen=True, kw_only=True):
    """One claim about one set of leaders."""

    claim: Literal["always", "never", "works", "fails", "almost-always", "fails-robustly"]
    method: str | None = None
    weights: Weights | None = None
    certificate: Certificate

    def unchecked(self) -> tuple[str, ...]:
        return ("method",)


class Block(Entry, frozen=True, kw_only=True):
    """One of these nodes must lead."""

    nodes: list[str]


class BoundCase(Part, frozen=True):
    """A `split` on a node, or else a leaf with `shares`: (block, share)."""

    split: str | None = None
    shares: list[tuple[int, str]] | None = None

    def __post_init__(self) -> None:
        if (self.split is None) == (self.shares is None):
            raise ValueError("a case of the bound has either 'split' or 'shares'")


class BoundPart(Part, frozen=True):
    needs: int
    cases: list[BoundCase]


class MaximumMatching(Part, frozen=True):
    """A predecessor of its own for as many nodes as can have one."""

    pairs: dict[str, str]
    dilation: list[str]
