"""All lazy loading happens here, so that a command pays only for the code that it runs.

A slow or optional library is imported from this module, and loads when it is first used. A table
of our own functions names each as text, and `load` fetches it.
"""

from __future__ import annotations

from collections.abc import Iterable
from importlib import import_module
from typing import TYPE_CHECKING, Any

from signherd.model.errors import InputError

__all__ = [
    "Library",
    "bz2",
    "distributed",
    "filelock",
    "gzip",
    "h5py",
    "load",
    "lzma",
    "missing",
    "mpl_figure",
    "mpl_style",
    "np",
    "nx",
    "openpyxl",
    "psutil",
    "rich_console",
    "rich_table",
    "rich_text",
    "scipy",
    "xlrd",
    "zipfile",
]


def load(path: str) -> Any:
    """What "room.module:name" names inside the package, or the module if there is no name."""
    module, _, name = path.partition(":")
    found = import_module(f"signherd.{module}")
    return getattr(found, name) if name else found


def missing(libraries: Iterable[str]) -> list[str]:
    """Load these libraries, and name those that fail to."""
    absent = []
    for name in libraries:
        try:
            import_module(name)
        except ImportError:
            absent.append(name)
    return absent


class Library:
    """Stands in for a module. `extra` names the extra that installs an optional one."""

    def __init__(self, name: str, extra: str | None = None) -> None:
        self._name, self._extra = name, extra

    def __getattr__(self, key: str) -> Any:
        if key.startswith("__"):
            raise AttributeError(key)
        try:
            module = import_module(self._name)
        except ImportError:
            if self._extra is None:
                raise
            missing = self._name.partition(".")[0]
            raise InputError(f'this needs {missing}: pip install ".[{self._extra}]"') from None
        value = getattr(module, key)
        if self._extra is None:
            setattr(self, key, value)  # Inner loops then pay nothing.
        return value


if TYPE_CHECKING:
    import bz2
    import gzip
    import lzma
    import zipfile

    import distributed
    import filelock
    import h5py
    import matplotlib.figure as mpl_figure
    import matplotlib.style as mpl_style
    import networkx as nx
    import numpy as np
    import openpyxl
    import psutil
    import rich.console as rich_console
    import rich.table as rich_table
    import rich.text as rich_text
    import scipy
    import xlrd
else:
    bz2, gzip, lzma, zipfile = map(Library, ("bz2", "gzip", "lzma", "zipfile"))
    distributed = Library("distributed", extra="cluster")
    filelock = Library("filelock")
    mpl_figure = Library("matplotlib.figure", extra="plot")
    mpl_style = Library("matplotlib.style", extra="plot")
    h5py = Library("h5py", extra="hdf5")
    np = Library("numpy")
    nx = Library("networkx")
    openpyxl = Library("openpyxl", extra="xlsx")
    psutil = Library("psutil")
    rich_console = Library("rich.console")
    rich_table = Library("rich.table")
    rich_text = Library("rich.text")
    scipy = Library("scipy")
    xlrd = Library("xlrd", extra="xlsx")
