"""Seeks z with Mz > 0 in floats, where M unrolls a few steps, by descent on the shortfall.

Methods that factorise, such as HiGHS or Newton's, take many times longer, as the factors fill in.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any, TypeAlias

from signherd.algebra.pair import Pair, Vector
from signherd.lazy import np, scipy

Floats: TypeAlias = "np.typing.NDArray[np.float64]"

_ITERATIONS = 2**15


class Unrolled:
    """The readings of [Aᵏ, Aᵏ⁻¹B, ..., B], with rows and columns scaled to similar lengths.

    It is kept as a product, since the powers of A fill in.
    """

    def __init__(self, pair: Pair, readings: list[Vector], depth: int) -> None:
        place = {v: i for i, v in enumerate(pair.columns)}
        rate, gains = _bits(*pair.columns.values()), [_bits(column) for column in pair.inputs]
        joint = _floats([*pair.columns.values(), *pair.inputs], [rate] * pair.size + gains, place)
        output = _floats(readings, [_bits(reading) for reading in readings], place)
        self.forwards, self.backwards = (joint.T, output), (joint, output.T)
        self.size, self.depth = pair.size, depth
        self.units = [rate * depth] * pair.size
        """The power of 2 that divides each column, before `columns` multiplies it."""
        self.units += [gain + rate * age for age in reversed(range(depth)) for gain in gains]
        self.rows, self.columns = np.ones(len(readings)), np.ones(len(self.units))
        draw = np.random.RandomState(0).standard_normal
        for _ in range(8):
            self.rows *= _scales([self.times(draw(len(self.columns))) for _ in range(16)])
            self.columns *= _scales([self.transposed(draw(len(self.rows))) for _ in range(16)])

    def times(self, values: Floats) -> Floats:
        (joint, output), values = self.forwards, values * self.columns
        state = values[: self.size]
        for levels in values[self.size :].reshape(self.depth, -1):
            state = joint @ np.concatenate([state, levels])
        return np.asarray(self.rows * (output @ state))

    def transposed(self, prices: Floats) -> Floats:
        joint, output = self.backwards
        parts = [output @ (self.rows * prices)]
        for _ in range(self.depth):
            both = joint @ parts[0]
            parts[:1] = both[: self.size], both[self.size :]
        return np.asarray(self.columns * np.concatenate(parts))


def _bits(*vectors: Vector) -> int:
    return max((w.bit_length() for vector in vectors for w in vector.values()), default=0)


def _floats(rows: list[Vector], shifts: Sequence[int], place: dict[int, int]) -> Any:
    values = [w / 2**k for row, k in zip(rows, shifts, strict=True) for w in row.values()]
    at, starts = [place[v] for row in rows for v in row], np.cumsum([0, *map(len, rows)])
    return scipy.sparse.csr_array((values, at, starts), (len(rows), len(place)), dtype=float)


def _scales(images: list[Floats]) -> Floats:
    """A step of Ruiz's equilibration, with the lengths estimated from random vectors' images."""
    squares = np.square(images).mean(axis=0)
    return np.asarray(np.where(squares > 1e-200, squares, 1) ** -0.25)


def descent(matrix: Unrolled) -> Iterator[tuple[Floats, Floats]]:
    """Polak and Ribière's conjugate gradients on |max(0, 1 − Mz)|². Yields z and Mz at times."""
    values, ends = np.zeros(len(matrix.columns)), np.zeros(len(matrix.rows))
    direction, before, look = values, values, 64
    for iteration in range(1, _ITERATIONS + 1):
        slope = matrix.transposed(np.maximum(0, 1 - ends))
        if slope @ slope < 1e-22 or ends.min() > 1e-2:
            break
        kept = max(0, float(slope @ (slope - before) / (before @ before))) if iteration > 1 else 0
        direction, before = slope + kept * direction, slope
        change, length = matrix.times(direction), 0.0
        for _ in range(3):  # Newton's method along the line.
            short = np.maximum(0, 1 - ends - length * change)
            if (curvature := float(change @ (change * (short > 0)))) > 0:
                length += float(change @ short) / curvature
        values, ends = values + length * direction, ends + length * change
        if iteration == look:
            look *= 2
            yield values, ends
    yield values, ends
