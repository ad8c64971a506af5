"""How a file was read: the text of `info`."""

from __future__ import annotations

from collections.abc import Iterator

from signherd.model.result import Json
from signherd.render.text.frame import warning_lines
from signherd.render.text.words import listed

_KINDS = {
    "positive": "positive",
    "negative": "negative",
    "unknown_sign": "of unknown sign",
    "optional": "possibly absent",
    "ranged": "with a range",
}


def layout(info: Json) -> dict[str, str | None]:
    """What was made of the file itself."""
    columns = info.get("columns") or {}
    return {
        "Format": ", ".join(filter(None, [info.get("format"), info.get("encoding")])),
        "Columns": ", ".join(f"{role} = {name}" for role, name in columns.items()),
        "Rows": info.get("rows") and f"each row is a {info['rows']}",
    }


def summary(info: Json) -> Iterator[str]:
    kinds = ", ".join(f"{info[key]:,} {words}" for key, words in _KINDS.items() if info[key])
    rows = {
        **layout(info),
        "Direction": "directed" if info["directed"] else "undirected",
        "Nodes": f"{len(info['names']):,} ({listed(info['names'], 8)})",
        "Edges": f"{info['edges']:,}" + (f" ({kinds})" if kinds else ""),
        "Weights": "given" if info["weighted"] else "signs only",
        "Self-loops": info["self_loops"] and f"{info['self_loops']:,}",
        "Isolated": info["isolated"] and f"{info['isolated']:,}",
        "Inputs": info["inputs"] and f"{info['inputs']:,} (the file's matrix B)",
    }
    yield from (f"{label + ':':<12}{value}" for label, value in rows.items() if value)
    yield from warning_lines(info["warnings"])
