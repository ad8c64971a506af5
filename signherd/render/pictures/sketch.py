"""The geometry of a network's picture. It needs no matplotlib, so a page can draw it too."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any
from unicodedata import east_asian_width

import numpy as np

from signherd.model.report import Sketch
from signherd.render.pictures import style
from signherd.render.pictures.layout import Points, place
from signherd.render.pictures.marks import Marks
from signherd.render.pictures.routing import along, label_spots, route


def _guessed(line: str) -> float:
    """The reader's browser picks the font, so this errs on the wide side."""

    def width(letter: str) -> float:
        if letter in "mwMW@%" or east_asian_width(letter) in "WF":
            return 1
        return 0.34 if letter in "iIjlft.,:;'|!() " else 0.72 if letter.isupper() else 0.6

    return sum(map(width, line))


def sketch(marks: Marks, measure: Callable[[str], float] = _guessed) -> Sketch:
    """`measure` gives the width of a line of text, in units of its font's size."""

    def half(text: str, size: float) -> Points:
        lines = text.split("\n")
        return np.array([max(map(measure, lines)) * size / 2, 1.15 * len(lines) * size / 2])

    network, names = marks.network, map(style.wrapped, marks.network.nodes)
    halves = np.array([np.maximum(half(name, style.NAME_SIZE) + 6, 12) for name in names])
    outer = halves.copy()
    outer[list(marks.targets)] += style.TARGET_GAP
    strong = set(marks.feeding)
    centres = place(network, marks.leaders, outer, strong)
    curves = route(network, centres, outer, strong)
    sizes = {k: half(text, style.WEIGHT_SIZE) + 2 for k, text in style.weight_labels(marks).items()}
    spots = label_spots(curves, sizes, centres, halves)
    extent = np.vstack([centres - outer, centres + outer, *(along(c)[::16] for c in curves)])
    low, high = extent.min(axis=0) - 14, extent.max(axis=0) + 14

    def on_page(points: Points) -> Any:
        return np.ravel((points - (low[0], high[1])) * (1, -1))

    def whole(*numbers: Any) -> Any:
        return tuple(map(round, numbers))

    return Sketch(
        whole(*(high - low)),
        [whole(*on_page(centre), *half) for centre, half in zip(centres, halves, strict=True)],
        [whole(*on_page(curve), -_heading(curve)) for curve in curves],
        [whole(k, *on_page(spot), sizes[k][0]) for k, spot in spots.items()],
    )


def _heading(curve: Points) -> float:
    """The direction in which a curve ends, in degrees."""
    x, y = curve[3] - along(curve, np.array([0.95]))[0]
    return math.degrees(math.atan2(y, x))
