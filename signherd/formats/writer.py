"""Saving a network."""

from __future__ import annotations

import os
import sys

from signherd.formats.atomic import replacing
from signherd.formats.objects.convert import as_network
from signherd.formats.tables.edges import edge_lines
from signherd.model.errors import InputError

_READ_ONLY = (".xlsx", ".xls", ".mat", ".npy", ".npz", ".mtx", ".gml", ".gexf", ".net", ".sif")
_NOT_EDGE_LISTS = (*_READ_ONLY, ".topo", ".json", ".zip", ".bz2", ".xz")


def write(network: object, path: str | os.PathLike[str], *, comment: str | None = None) -> None:
    """Save a network so that `read` gives it back: as .graphml, .tsv, or else CSV.

    A further ".gz" compresses it, and "-" is standard output. An existing file is replaced only
    once the new one is complete.
    """
    net = as_network(network)
    name = os.fspath(path).lower()
    suffix = os.path.splitext(name.removesuffix(".gz"))[1]
    if suffix in _NOT_EDGE_LISTS:
        raise InputError(f"cannot write {os.fspath(path)}: use .csv, .tsv or .graphml")
    if "" in net.nodes or any("\x00" in node for node in net.nodes):
        raise InputError("a name that is empty or holds a null character cannot be saved")
    if suffix == ".graphml":
        from signherd.formats.graphs.graphml import graphml_text

        text = graphml_text(net, graph_data={"description": comment})
    else:
        delimiter = "\t" if suffix in (".tsv", ".tab") else ","
        text = "".join(line + "\n" for line in edge_lines(net, delimiter, comment))
    save(text, path)


def save(text: str, path: str | os.PathLike[str]) -> None:
    try:
        data = text.encode()
    except UnicodeError:
        raise InputError("a name is not valid Unicode, so it cannot be saved") from None
    if path == "-":
        # As bytes, since the stream's own encoding may lack a letter of a name.
        sys.stdout.flush()
        if hasattr(sys.stdout, "buffer"):
            sys.stdout.buffer.write(data)
        else:
            sys.stdout.write(text)
        sys.stdout.flush()
        return
    if os.fspath(path).lower().endswith(".gz"):
        import gzip

        data = gzip.compress(data, mtime=0)
    with replacing(path, binary=True) as file:
        file.write(data)
