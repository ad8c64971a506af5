"""Keeps reading linear in the file, however many attributes and defaults it declares."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence

from signherd.formats.limits import MAX_ATTRIBUTES, require_few_implied
from signherd.formats.options import Options
from signherd.formats.roles import ROLE_NAMES, folded
from signherd.formats.signs import shows_sign
from signherd.formats.weights import translated
from signherd.model.errors import InputError

_DEFAULTS_PER_EDGE = 20

Data = Mapping[str, object]


def size(data: Data) -> int:
    """The work of reading these attributes once."""
    return sum(1 + len(str(value)) // 100 for value in data.values())


def bounded(edges: Sequence[Data], defaults: Data, options: Options) -> Sequence[Data]:
    """Each edge's attributes with the defaults. Of very many, only those that could matter stay."""
    names = {name for data in edges for name in data} | defaults.keys()
    if len(names) > MAX_ATTRIBUTES:
        kept = _telling(names, [defaults, *edges], options)
        defaults, *edges = ({k: d[k] for k in d if k in kept} for d in (defaults, *edges))
    if not defaults:
        return edges
    require_few_implied(len(edges) * (size(defaults) - _DEFAULTS_PER_EDGE), "the defaults")
    return [{**defaults, **data} for data in edges]


def _telling(names: set[str], edges: Sequence[Data], options: Options) -> set[str]:
    named = {folded(n) for n in (options.weight_column, options.sign_column) if n is not None}
    kept = {name for name in names if folded(name) in ROLE_NAMES or folded(name) in named}
    if not named:
        flags = (n for n in names if re.search("(?i)inhib|repress|activ|stimul|neg|pos", n[:200]))
        kept.update(flags)
        for data in edges:
            said = {n: translated(str(v)[:200], options.signs) for n, v in data.items()}
            kept.update(name for name in said if shows_sign(said[name]))
    if len(kept) > MAX_ATTRIBUTES:
        raise InputError(
            f"more than the limit of {MAX_ATTRIBUTES} edge attributes could hold weights or signs; "
            "name one with --weight-column"
        )
    return kept
