"""The templates. Every value is escaped, so a node's name is never more than text."""

from __future__ import annotations

from pathlib import Path
from typing import Any

from jinja2 import Environment, FileSystemLoader, StrictUndefined
from markupsafe import Markup

from signherd.render.spelling import printable

_FOLDER = Path(__file__).with_name("templates")


def _shown(value: object) -> object:
    return printable(value) if isinstance(value, str) and not isinstance(value, Markup) else value


_TEMPLATES = Environment(
    loader=FileSystemLoader(_FOLDER),
    autoescape=True,
    finalize=_shown,
    undefined=StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
)


def filled(template: str, **values: Any) -> str:
    return _TEMPLATES.get_template(template).render(values)


def asset(name: str) -> Markup:
    """One of our own style sheets or scripts, as it stands."""
    return Markup((_FOLDER / name).read_text("utf-8"))
