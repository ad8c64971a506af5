"""Saving a network."""

from __future__ import annotations

import os

from signherd.formats.atomic import save
from signherd.formats.graphs.graphml import graphml_text
from signherd.formats.objects.convert import as_network
from signherd.formats.tables.writing import edge_lines
from signherd.model.errors import InputError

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
        text = "".join(line + "\n" for line in edge_lines(net, delimiter, comment))
    save(text, path)
