"""A network as an image. Line style and arrowhead both give the sign, so colour is never needed."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PathCollection
from matplotlib.font_manager import FontProperties
from matplotlib.lines import Line2D
from matplotlib.patches import FancyBboxPatch, Patch
from matplotlib.path import Path
from matplotlib.textpath import text_to_path

from signherd.model.numbers import to_text
from signherd.render.pictures.figure import canvas, quiet_fonts
from signherd.render.pictures.layout import Points, place
from signherd.render.pictures.marks import Marks, edge_signs, may_be_absent
from signherd.render.pictures.routing import along, label_spots, route
from signherd.render.spelling import brief, printable

_NAME_SIZE, _WEIGHT_SIZE = 10, 8.5
_TARGET_GAP = 3
_LINE, _LINES = 20, 4
_ALL_WEIGHTS, _MOST_WEIGHTS = 30, 60
"""Up to the first many edges, all show their weights. No picture shows more than the second."""

_COLOURS = {1: "#0b62a4", -1: "#c2410c", 0: "#555555"}
_DASHES: dict[int, Any] = {1: "solid", -1: (0, (4, 2)), 0: (0, (1, 1.6))}
_HEADS: dict[int, list[tuple[float, float]]] = {
    1: [(0, 0), (-7, 2.6), (-7, -2.6)],
    -1: [(0, 5), (0, -5), (-0.8, -5), (-0.8, 5)],
    0: [(0, 0), (-4, 2.6), (-8, 0), (-4, -2.6)],
}
_SIGN_NAMES = {1: "positive", -1: "negative", 0: "unknown sign"}
_MARKED = "#ffe27a"
_BOXES: dict[str, dict[str, Any]] = {
    "plain": {"facecolor": "white", "edgecolor": "#555555", "linewidth": 0.9},
    "leader": {"facecolor": "#1f2933", "edgecolor": "#1f2933", "linewidth": 0.9},
    "obstruction": {"facecolor": _MARKED, "edgecolor": "black", "linewidth": 2.4},
    "target": {"facecolor": "none", "edgecolor": "black", "linewidth": 0.8},
}


def paint(marks: Marks, path: str) -> None:
    network = marks.network
    names = [_wrapped(name) for name in network.nodes]
    halves = np.array([np.maximum(_half(name, _NAME_SIZE) + 6, 12) for name in names])
    outer = halves.copy()
    outer[list(marks.targets)] += _TARGET_GAP
    strong = set(marks.feeding)
    centres = place(network, marks.leaders, outer, strong)
    curves = route(network, centres, outer, strong)
    extent = np.vstack([centres - outer, centres + outer, *(along(c)[::16] for c in curves)])
    low, high = extent.min(axis=0) - 14, extent.max(axis=0) + 14
    with canvas(path, *((high - low) / 72)) as figure:
        # One unit is one point, so boxes fit their text at any size of picture.
        axes = figure.add_axes((0, 0, 1, 1), xlim=(low[0], high[0]), ylim=(low[1], high[1]))
        axes.set_axis_off()
        _edges(axes, marks, curves)
        _weights(axes, marks, curves, centres, halves)
        _nodes(axes, names, marks, centres, halves)
        _captions(axes, marks, high[0] - low[0])


def _wrapped(name: str) -> str:
    """Break a long name between its words, however they are joined."""
    lines = [""]
    for word in re.findall(f"[^ _/-]{{0,{_LINE}}}[ _/-]?", printable(name)):
        if lines[-1] and len(lines[-1] + word.rstrip()) > _LINE:
            lines.append("")
        lines[-1] += word
    shown = "\n".join(line.rstrip() for line in lines[:_LINES])
    return shown + "…" * (len(lines) > _LINES)


def _half(text: str, size: float) -> Points:
    font, lines = FontProperties(family="DejaVu Sans", size=size), text.split("\n")
    with quiet_fonts():
        widths = [text_to_path.get_text_width_height_descent(t, font, False)[0] for t in lines]
    return np.array([max(widths) / 2, 1.15 * size * len(lines) / 2])


def _nodes(axes: Axes, names: list[str], marks: Marks, centres: Points, halves: Points) -> None:
    for v, (name, centre, half) in enumerate(zip(names, centres, halves, strict=True)):
        role = "leader" if v in marks.leaders else "plain"
        _box(axes, centre, half, "obstruction" if v in marks.obstruction else role)
        if v in marks.targets:
            _box(axes, centre, half + _TARGET_GAP, "target")
        ink = "white" if role == "leader" else "black"
        x, y = centre
        axes.text(x, y, name, ha="center", va="center", size=_NAME_SIZE, color=ink, zorder=6)


def _box(axes: Axes, centre: Points, half: Points, role: str) -> None:
    shape = "square,pad=0" if role == "leader" else "round,pad=0,rounding_size=10"
    (x, y), (width, height) = centre - half, 2 * half
    axes.add_artist(FancyBboxPatch((x, y), width, height, shape, zorder=5, **_BOXES[role]))


def _edges(axes: Axes, marks: Marks, curves: list[Points]) -> None:
    signs, absent = edge_signs(marks.network), may_be_absent(marks.network)
    strong = set(marks.feeding)
    width = 1.4 if len(curves) <= 100 else 0.9
    groups: dict[tuple[int, bool, bool], list[Points]] = {}
    for k, curve in enumerate(curves):
        groups.setdefault((signs[k], k in strong, k in absent), []).append(curve)
    for (sign, bold, doubtful), group in sorted(groups.items()):
        faint = bool(strong) and not bold and len(curves) > _ALL_WEIGHTS
        look: dict[str, Any] = {"edgecolors": _COLOURS[sign], "zorder": 3 if bold else 2}
        look |= {"alpha": 0.35 if faint else 1, "linewidths": 2.2 if bold else width}
        lines = [Path(curve, [Path.MOVETO, *[Path.CURVE4] * 3]) for curve in group]
        axes.add_collection(
            PathCollection(lines, facecolors="none", linestyles=[_DASHES[sign]], **look), False
        )
        if marks.network.directed:
            heads = [_head(curve, sign) for curve in group]
            axes.add_collection(PathCollection(heads, facecolors=_COLOURS[sign], **look), False)
        if doubtful and sign:
            rings = [Path.circle(along(curve)[28], 3.2) for curve in group]
            axes.add_collection(PathCollection(rings, facecolors="white", **look), False)


def _head(curve: Points, sign: int) -> Path:
    """An arrow activates and a bar inhibits, as in biology. A diamond may do either."""
    outline = _HEADS[sign]
    ahead = curve[3] - along(curve, np.array([0.95]))[0]
    x, y = ahead / np.hypot(*ahead)
    corners = curve[3] + np.array([*outline, outline[0]]) @ np.array([[x, y], [-y, x]])
    return Path(corners, closed=True)


def _weight_labels(marks: Marks) -> dict[int, str]:
    """All weights on a small picture. On a larger one, those that the failure turns on."""
    if not marks.failing and not marks.network.weighted:
        return {}
    given = [weight for _, _, weight in marks.network.links]
    edges: Sequence[int] = range(len(given))
    if len(edges) > _ALL_WEIGHTS:
        changed = [k for k, weight in enumerate(marks.failing) if weight != to_text(given[k])]
        edges = [*marks.feeding, *changed][:_MOST_WEIGHTS]
    weights = marks.failing or given
    return {k: brief(weights[k]).replace("-", "−") for k in edges if marks.failing or given[k]}


def _weights(
    axes: Axes, marks: Marks, curves: list[Points], centres: Points, halves: Points
) -> None:
    labels = _weight_labels(marks)
    sizes = {k: _half(text, _WEIGHT_SIZE) + 2 for k, text in labels.items()}
    fill, rim = ("#fff6d0", "black") if marks.failing else ("white", "none")
    box = {"boxstyle": "square,pad=0.2", "facecolor": fill, "edgecolor": rim, "linewidth": 0.5}
    for k, (x, y) in label_spots(curves, sizes, centres, halves).items():
        axes.text(x, y, labels[k], ha="center", va="center", size=_WEIGHT_SIZE, bbox=box, zorder=4)


def _captions(axes: Axes, marks: Marks, width: float) -> None:
    size = max(9, width / 90)
    if marks.title:
        axes.set_title(marks.title, size=1.2 * size, weight="bold")
    if keys := _legend(marks):
        below: dict[str, Any] = {"loc": "upper center", "bbox_to_anchor": (0.5, 0)}
        columns = 2 if width < 400 else 3
        axes.legend(
            handles=keys, ncols=columns, frameon=False, fontsize=size, handlelength=2.6, **below
        )


def _legend(marks: Marks) -> list[Any]:
    network = marks.network
    signs = edge_signs(network)
    keys: list[Any] = [
        Line2D([], [], color=_COLOURS[sign], linestyle=_DASHES[sign], label=name)
        for sign, name in _SIGN_NAMES.items()
        if sign in signs
    ]
    if any(signs[k] for k in may_be_absent(network)):
        ring: dict[str, Any] = {"marker": "o", "markerfacecolor": "white", "color": _COLOURS[0]}
        keys.append(Line2D([], [], label="may be absent", **ring))
    words = {1: "cannot be made positive", 2: "cannot both be positive"}
    stuck = words.get(len(marks.obstruction), "cannot all be positive")
    for role, label, nodes in (
        ("leader", "leader", marks.leaders),
        ("target", "target (double outline)", marks.targets),
        ("obstruction", stuck, marks.obstruction),
    ):
        if nodes:
            keys.append(Patch(label=label, **_BOXES[role]))
    if marks.feeding:
        keys.append(Line2D([], [], color="black", linewidth=2.2, label="edge into such a node"))
    if marks.failing and (labels := _weight_labels(marks)):
        whole = len(labels) == len(network.links)
        label = "failing weight" if whole else "failing weight (some shown)"
        keys.append(Patch(facecolor="#fff6d0", edgecolor="black", linewidth=0.5, label=label))
    return keys
