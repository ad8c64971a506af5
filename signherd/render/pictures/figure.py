"""What every picture shares: the look, plain-text labels, and a file that is whole or absent."""

from __future__ import annotations

import io
import os
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from importlib.util import find_spec
from typing import Any

from signherd.formats.atomic import replacing
from signherd.lazy import mpl_figure, mpl_style, pyplot
from signherd.model.errors import InputError

IMAGES = ("svg", "png", "pdf")

_STYLE: Any = {
    "text.parse_math": False,  # A node may be named $x$.
    "text.usetex": False,
    "svg.fonttype": "none",  # Names stay text that can be searched and edited.
    "svg.hashsalt": "signherd",  # With no date either, the same picture gives the same bytes.
    "font.size": 10,
}
_MARGIN = 1.4
"""Inches around a drawing in a window, for its captions."""
_NO_DATE: dict[str, dict[str, Any]] = {"svg": {"Date": None}, "pdf": {"CreationDate": None}}


def picture_format(path: str | os.PathLike[str], formats: Sequence[str] = IMAGES) -> str:
    """The format that `path` asks for. Call it before any long work, to fail early."""
    kind = os.path.splitext(path)[1][1:].lower()
    if kind not in formats:
        endings = ", ".join(f".{name}" for name in formats)
        raise InputError(f"cannot draw {os.fspath(path)}: its name must end in one of {endings}")
    if kind in IMAGES and find_spec("matplotlib") is None:
        raise InputError('pictures need matplotlib: pip install ".[plot]"')
    return kind


@contextmanager
def quiet_fonts() -> Iterator[None]:
    """A name in a script that the font lacks is no fault: in an SVG the viewer supplies it."""
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        yield


@contextmanager
def canvas(target: Any, width: float, height: float) -> Iterator[Any]:
    """A figure of this many inches: a new one of pyplot's for None, or that of the user's axes.

    For a file name it needs no screen, and is saved when the block ends.
    """
    if not isinstance(target, str | os.PathLike):
        with mpl_style.context(_STYLE), quiet_fonts():
            yield pyplot.figure(figsize=(width, height)) if target is None else target.figure
        return
    kind = picture_format(target)
    with mpl_style.context(["default", _STYLE]), quiet_fonts():
        figure = mpl_figure.Figure(figsize=(width, height))
        yield figure
        # Rendering is slow and a deadline may end it, so the disk is touched only afterwards.
        image = io.BytesIO()
        dpi = min(150, 4000 / max(width, height))
        metadata = _NO_DATE.get(kind)
        figure.savefig(image, format=kind, dpi=dpi, bbox_inches="tight", metadata=metadata)
    with replacing(target, binary=True) as file:
        file.write(image.getvalue())


@contextmanager
def plate(target: Any, width: float, height: float) -> Iterator[tuple[Any, float]]:
    """Axes for a drawing of this many inches, and the factor by which it must be scaled to fit."""
    # A file grows to hold the captions around the axes. A window does not.
    margin = _MARGIN if target is None else 0
    wide, high = width + 2 * margin, height + 2 * margin
    with canvas(target, wide, high) as figure:
        if isinstance(target, str | os.PathLike | None):
            yield figure.add_axes((margin / wide, margin / high, width / wide, height / high)), 1
            return
        room = target.get_position(original=True).transformed(figure.transSubfigure)
        target.set_aspect("equal")
        yield target, min(room.width / width, room.height / height) / figure.dpi
