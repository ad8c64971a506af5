"""Large pairs modulo a prime, in NumPy's whole numbers: Wiedemann's bound on the rank."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any, TypeAlias

from signherd.algebra.pair import Pair, Vector
from signherd.lazy import flint, np

Residues: TypeAlias = "np.typing.NDArray[np.int64]"

_FEEDBACK = 12
"""The most inputs that one node feeds back to. Each costs less than one more arc a node."""


class Sparse:
    """A sparse matrix modulo a prime below 2**31, with its rows in the order of `rows`."""

    def __init__(self, rows: Iterable[Vector], place: dict[int, int], prime: int) -> None:
        # An explicit zero keeps each row's run of entries from being empty.
        runs = [[(place[u], w % prime) for u, w in row.items()] or [(0, 0)] for row in rows]
        flat = np.array([entry for run in runs for entry in run], dtype=np.int64)
        self.sources, self.weights = flat[:, 0].copy(), flat[:, 1].copy()
        self.starts = np.cumsum([0] + [len(run) for run in runs[:-1]])
        self.prime = prime

    def __call__(self, vector: Residues) -> Residues:
        products = reduced(self.weights * vector[self.sources], self.prime)
        return reduced(np.add.reduceat(products, self.starts), self.prime)


def reduced(values: Residues, prime: int) -> Residues:
    # NumPy divides by a constant several times faster than it takes a remainder.
    return values - values // prime * prime


class Loop:
    """x ← (A + BF)x from a start in the image of B, with a pseudo-random feedback F.

    Its states are all reachable, and with enough feedback they span the reachable subspace.
    """

    def __init__(self, pair: Pair, prime: int) -> None:
        self.size, self.width, self.prime = pair.size, len(pair.inputs), prime
        self.place = {v: i for i, v in enumerate(pair.columns)}
        # NumPy never changes the stream of RandomState, so saved certificates stay valid.
        self.random = np.random.RandomState(prime)
        self.a = Sparse(pair.rows.values(), self.place, prime)
        self.b = Sparse(pair.input_rows.values(), {k: k for k in range(self.width)}, prime)
        self.start, self.probe = self.b(self.draw(self.width)), self.draw(self.size)
        # Row k of F has `gains[k]` at the nodes `sensed[k]`. One input needs no feedback.
        rounds = min(self.width, _FEEDBACK) if self.width > 1 else 0
        shape = self.width, min(self.size, -(-rounds * self.size // self.width))
        orders = [self.random.permutation(self.size) for _ in range(rounds)]
        self.sensed = np.resize(np.array(orders, dtype=np.int64), shape)
        # The gains are small enough that a sum over this many nodes cannot overflow.
        if shape[1] >= 2**22:
            raise OverflowError("the pair is too large for feedback in 64 bits")
        self.gains = self.draw(self.sensed.size).reshape(shape) % 2**10

    def draw(self, count: int) -> Residues:
        return self.random.randint(self.prime, size=count, dtype=np.int64)

    def step(self, state: Residues) -> Residues:
        if not self.gains.size:
            return self.a(state)
        levels = np.einsum("ij,ij->i", self.gains, state[self.sensed]) % self.prime
        return reduced(self.a(state) + self.b(levels), self.prime)

    def outputs(self, probes: Residues, count: int) -> Residues:
        """What each probe reads from the first `count` states, one column for each probe."""
        state, readings = self.start, []
        for _ in range(count):
            readings.append(reduced(probes * state, self.prime).sum(axis=-1))
            state = self.step(state)
        return np.array(readings, dtype=np.int64) % self.prime

    def recurrence(self, bound: int) -> Any:
        """The shortest recurrence of 2 * `bound` outputs.

        The first dependence among the states gives a recurrence for the outputs, so the states
        span at least as many dimensions as this polynomial's degree.
        """
        return shortest(self.outputs(self.probe, 2 * bound), self.prime)

    def states(self, count: int) -> Any:
        """As `rank.states`: with free inputs in place of the feedback."""
        state, entries = np.zeros(self.size, dtype=np.int64), []
        for _ in range(count):
            state = reduced(self.a(state) + self.b(self.draw(self.width)), self.prime)
            entries += state.tolist()
        return flint.nmod_mat(count, self.size, entries, self.prime)


def shortest(sequence: Residues, prime: int) -> Any:
    """The polynomial of the shortest linear recurrence (Berlekamp–Massey)."""
    return flint.fmpz_mod_poly_ctx(prime).minpoly(sequence.tolist())
