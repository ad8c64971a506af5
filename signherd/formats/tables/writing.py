"""Writing a network as an edge list."""

from __future__ import annotations

from collections.abc import Iterator

from signherd.formats import weights
from signherd.formats.names import would_change
from signherd.formats.tables.cells import plain_text, quoted, spelled, table_row
from signherd.formats.tables.table import ESCAPED, EXACT, NODE_MARK
from signherd.model.network import Network
from signherd.model.ranges import ANY


def edge_lines(network: Network, delimiter: str, comment: str | None) -> Iterator[str]:
    """An edge list from which `read_edges` makes the same network."""
    for remark in (comment or "").splitlines():
        # The mark keeps the user's words from being read as a declaration.
        yield quoted(f"# note: {remark}") if '"' in remark else _comment(remark, delimiter)
    yield "# directed" if network.directed else "# undirected"
    names = network.nodes
    if any(plain_text(name) != name for name in network.nodes):
        yield ESCAPED
    if would_change(names):
        yield EXACT
    met = dict.fromkeys(end for link in network.links for end in link[:2])
    if list(met) != list(range(len(names))):
        yield from (f"{NODE_MARK}{delimiter}{table_row([name])}" for name in names)
    limits = dict(network.ranges)
    bounded = any(r != ANY or network.links[k][2] for k, r in network.ranges)
    signs = not (network.weighted or bounded) and {w for *_, w in network.links} <= {-1, 0, 1}
    yield delimiter.join(
        ["source", "target", "sign" if signs else "weight"] + ["min", "max"] * bounded
    )
    for k, (u, v, weight) in enumerate(network.links):
        cell = "?" if not weight else ("+" if weight > 0 else "-") if signs else spelled(weight)
        cells = [cell + "?" * bool(weight and k in network.optional)]
        if bounded:
            ends = weights.stated_limits(weight, limits[k]) if k in limits else (None, None)
            cells += ["" if e is None else e if isinstance(e, str) else spelled(e) for e in ends]
        yield table_row((names[u], names[v]), cells, delimiter)


def _comment(remark: str, delimiter: str) -> str:
    line = f"# note: {remark}"
    return quoted(line) if any(mark in line for mark in (delimiter, ",", ";", "\t")) else line
