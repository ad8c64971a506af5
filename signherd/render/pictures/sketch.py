"""The geometry of a network's picture. It needs no matplotlib, so a page can draw it too."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any, NamedTuple
from unicodedata import east_asian_width

import numpy as np

from signherd.model.report import Sketch
from signherd.render.pictures.layout import Points, place
from signherd.render.pictures.marks import Marks
from signherd.render.pictures.routing import along, label_spots, route
from signherd.render.pictures.style import (
    NAME_SIZE,
    TARGET_GAP,
    WEIGHT_SIZE,
    weight_labels,
    wrapped,
)

Measure = Callable[[str], float]
"""The width of a line of text, in units of its font's size."""


class Arrangement(NamedTuple):
    centres: Points
    halves: Points
    curves: list[Points]
    labels: dict[int, tuple[Points, Points]]
    """For each edge that shows its weight, the centre and half size of the label."""
    low: Points
    high: Points


def arrange(marks: Marks, measure: Measure) -> Arrangement:
    def half(text: str, size: float) -> Points:
        lines = text.split("\n")
        return np.array([max(map(measure, lines)) * size / 2, 1.15 * len(lines) * size / 2])

    network = marks.network
    halves = np.array([np.maximum(half(wrapped(v), NAME_SIZE) + 6, 12) for v in network.nodes])
    outer = halves.copy()
    outer[list(marks.targets)] += TARGET_GAP
    strong = set(marks.feeding)
    centres = place(network, marks.leaders, outer, strong)
    curves = route(network, centres, outer, strong)
    sizes = {k: half(text, WEIGHT_SIZE) + 2 for k, text in weight_labels(marks).items()}
    labels = {k: (at, sizes[k]) for k, at in label_spots(curves, sizes, centres, halves).items()}
    extent = np.vstack([centres - outer, centres + outer, *(along(c)[::16] for c in curves)])
    low, high = extent.min(axis=0) - 14, extent.max(axis=0) + 14
    return Arrangement(centres, halves, curves, labels, low, high)


def heading(curve: Points) -> Points:
    """The direction in which a curve ends, of length 1."""
    ahead = curve[3] - along(curve, np.array([0.95]))[0]
    return np.asarray(ahead / np.hypot(*ahead))


def sketch(marks: Marks) -> Sketch:
    centres, halves, curves, labels, low, high = arrange(marks, _guessed)

    def on_page(points: Points) -> Any:
        return (points - (low[0], high[1])) * (1, -1)

    def whole(*parts: Any) -> Any:
        return tuple(round(x) for part in parts for x in np.ravel(part))

    angles = [-math.degrees(math.atan2(*heading(curve)[::-1])) for curve in curves]
    return Sketch(
        whole(high - low),
        [whole(on_page(centre), half) for centre, half in zip(centres, halves, strict=True)],
        [whole(on_page(curve), angle) for curve, angle in zip(curves, angles, strict=True)],
        [whole(k, on_page(at), half[0]) for k, (at, half) in labels.items()],
    )


def _guessed(line: str) -> float:
    """The reader's browser picks the font, so this errs on the wide side."""

    def width(letter: str) -> float:
        if letter in "mwMW@%" or east_asian_width(letter) in "WF":
            return 1
        return 0.34 if letter in "iIjlft.,:;'|!() " else 0.72 if letter.isupper() else 0.6

    return sum(map(width, line))
