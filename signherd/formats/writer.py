"""Saving a network."""

from __future__ import annotations

import os
from collections.abc import Iterator

from signherd.formats import weights
from signherd.formats.atomic import save
from signherd.formats.graphs.graphml import graphml_text
from signherd.formats.names import would_change
from signherd.formats.objects.convert import as_network
from signherd.formats.tables.cells import plain_text, quoted, spelled, table_row
from signherd.formats.tables.table import ESCAPED, EXACT, NODE_MARK
from signherd.model.errors import InputError
from signherd.model.network import Network
from signherd.model.ranges import ANY

_NOT_EDGE_LISTS = """.xlsx .xls .ods .mat .npy .npz .mtx .gml .gexf .net .paj .dl .dot .gv .sif
    .topo .dia .mmp .mdl .loopy .sbml .bnet .aeon .json .zip .bz2 .xz"""


def write(network: object, path: str | os.PathLike[str], *, comment: str | None = None) -> None:
    """Save a network so that `read` gives it back: as .graphml, .tsv, or else CSV.

    A further ".gz" compresses it, and "-" is standard output. An existing file is replaced only
    once the new one is complete.
    """
    net = as_network(network)
    name = os.fspath(path).lower()
    suffix = os.path.splitext(name.removesuffix(".gz"))[1]
    if suffix in _NOT_EDGE_LISTS.split():
        raise InputError(f"cannot write {os.fspath(path)}: use .csv, .tsv or .graphml")
    if "" in net.nodes or any("\x00" in node for node in net.nodes):
        raise InputError("a name that is empty or holds a null character cannot be saved")
    if suffix == ".graphml":
        text = graphml_text(net, graph_data={"description": comment})
    else:
        delimiter = "\t" if suffix in (".tsv", ".tab") else ","
        text = "".join(line + "\n" for line in _edge_lines(net, delimiter, comment))
    save(text, path)


def _edge_lines(network: Network, delimiter: str, comment: str | None) -> Iterator[str]:
    """An edge list from which `read_edges` makes the same network."""
    for remark in (comment or "").splitlines():
        # The mark keeps the user's words from being read as a declaration.
        line = f"# note: {remark}"
        yield quoted(line) if any(mark in line for mark in '",;\t') else line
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
