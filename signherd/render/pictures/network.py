"""A network as an image. Line style and arrowhead both give the sign, so colour is never needed."""

from __future__ import annotations

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PathCollection
from matplotlib.font_manager import FontProperties
from matplotlib.lines import Line2D
from matplotlib.patches import FancyBboxPatch, Patch
from matplotlib.path import Path
from matplotlib.textpath import text_to_path

from signherd.render.pictures import style
from signherd.render.pictures.figure import plate, quiet_fonts
from signherd.render.pictures.layout import Points
from signherd.render.pictures.marks import Marks, edge_signs, may_be_absent
from signherd.render.pictures.routing import along
from signherd.render.pictures.sketch import Arrangement, arrange, heading
from signherd.render.pictures.style import BOXES, COLOURS, NAME_SIZE


def paint(marks: Marks, target: str | Axes | None) -> Any:
    """Draw to a file, on the user's axes, or on a new figure of pyplot's."""
    plan = arrange(marks, _width)
    low, high = plan.low, plan.high
    # At scale 1 a unit is a point, so boxes fit their text at any size of picture.
    with plate(target, *((high - low) / 72)) as (axes, scale):
        axes.set(xlim=(low[0], high[0]), ylim=(low[1], high[1]))
        axes.set_axis_off()
        _edges(axes, marks, plan.curves, scale)
        _weights(axes, marks, plan, scale)
        _nodes(axes, marks, plan, scale)
        _captions(axes, marks, (high[0] - low[0]) * scale)
    return axes


def _width(line: str) -> float:
    font = FontProperties(family="DejaVu Sans", size=NAME_SIZE)
    with quiet_fonts():
        return text_to_path.get_text_width_height_descent(line, font, False)[0] / NAME_SIZE


def _nodes(axes: Axes, marks: Marks, plan: Arrangement, scale: float) -> None:
    for v, (centre, half) in enumerate(zip(plan.centres, plan.halves, strict=True)):
        role = style.role(marks, v)
        _box(axes, centre, half, role)
        if v in marks.targets:
            _box(axes, centre, half + style.TARGET_GAP, "target")
        name = style.wrapped(marks.network.nodes[v])
        ink = "white" if role == "leader" else "black"
        x, y = centre
        axes.text(x, y, name, ha="center", va="center", size=NAME_SIZE * scale, color=ink, zorder=6)


def _box(axes: Axes, centre: Points, half: Points, role: str) -> None:
    shape = "square,pad=0" if role == "leader" else "round,pad=0,rounding_size=10"
    (x, y), (width, height) = centre - half, 2 * half
    axes.add_artist(FancyBboxPatch((x, y), width, height, shape, zorder=5, **BOXES[role]))


def _dashes(sign: int) -> Any:
    return (0, style.DASHES[sign]) if style.DASHES[sign] else "solid"


def _edges(axes: Axes, marks: Marks, curves: list[Points], scale: float) -> None:
    signs, absent = edge_signs(marks.network), may_be_absent(marks.network)
    strong = set(marks.feeding)
    width = 1.4 if len(curves) <= 100 else 0.9
    groups: dict[tuple[int, bool, bool], list[Points]] = {}
    for k, curve in enumerate(curves):
        groups.setdefault((signs[k], k in strong, k in absent), []).append(curve)
    for (sign, bold, doubtful), group in sorted(groups.items()):
        faint = bool(strong) and not bold and len(curves) > style.ALL_WEIGHTS
        look: dict[str, Any] = {"edgecolors": COLOURS[sign], "zorder": 3 if bold else 2}
        look |= {"alpha": 0.35 if faint else 1, "linewidths": (2.2 if bold else width) * scale}
        lines = [Path(curve, [Path.MOVETO, *[Path.CURVE4] * 3]) for curve in group]
        axes.add_collection(
            PathCollection(lines, facecolors="none", linestyles=[_dashes(sign)], **look), False
        )
        if marks.network.directed:
            heads = [_head(curve, sign) for curve in group]
            axes.add_collection(PathCollection(heads, facecolors=COLOURS[sign], **look), False)
        if doubtful and sign:
            rings = [Path.circle(along(curve)[28], 3.2) for curve in group]
            axes.add_collection(PathCollection(rings, facecolors="white", **look), False)


def _head(curve: Points, sign: int) -> Path:
    """An arrow activates and a bar inhibits, as in biology. A diamond may do either."""
    outline = style.HEADS[sign]
    x, y = heading(curve)
    corners = curve[3] + np.array([*outline, outline[0]]) @ np.array([[x, y], [-y, x]])
    return Path(corners, closed=True)


def _weights(axes: Axes, marks: Marks, plan: Arrangement, scale: float) -> None:
    labels, size = style.weight_labels(marks), style.WEIGHT_SIZE * scale
    look = BOXES["failing"] if marks.failing else {"facecolor": "white", "edgecolor": "none"}
    box = {"boxstyle": "square,pad=0.2", **look}
    for k, ((x, y), _) in plan.labels.items():
        axes.text(x, y, labels[k], ha="center", va="center", size=size, bbox=box, zorder=4)


def _captions(axes: Axes, marks: Marks, width: float) -> None:
    size = max(9, width / 90)
    if marks.title:
        axes.set_title(marks.title, size=1.2 * size, weight="bold")
    if keys := [_key(kind, label) for kind, label in style.legend(marks)]:
        below: dict[str, Any] = {"loc": "upper center", "bbox_to_anchor": (0.5, 0)}
        columns = 2 if width < 400 else 3
        axes.legend(
            handles=keys, ncols=columns, frameon=False, fontsize=size, handlelength=2.6, **below
        )


def _key(kind: int | str, label: str) -> Any:
    if isinstance(kind, int):
        return Line2D([], [], color=COLOURS[kind], linestyle=_dashes(kind), label=label)
    if kind == "absent":
        return Line2D([], [], marker="o", markerfacecolor="white", color=COLOURS[0], label=label)
    if kind == "feeding":
        return Line2D([], [], color="black", linewidth=2.2, label=label)
    return Patch(label=label, **BOXES[kind])
