"""All lazy loading happens here, so that a command pays only for the code that it runs.

A slow or optional library is imported from this module, and loads when it is first used. A table
of our own functions names each as text, and `load` fetches it.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from functools import partial
from importlib import import_module
from typing import TYPE_CHECKING, Any

from signherd.model.errors import InputError


def load(path: str) -> Any:
    """What "room.module:name" names inside the package, or the module if there is no name."""
    module, _, name = path.partition(":")
    found = import_module(f"signherd.{module}")
    return getattr(found, name) if name else found


def deferred(path: str, *args: Any, **kwargs: Any) -> Callable[[], Any]:
    """A call of the function at `path`, which only the process that makes it has to load."""
    return partial(_call, path, *args, **kwargs)


def _call(path: str, /, *args: Any, **kwargs: Any) -> Any:
    return load(path)(*args, **kwargs)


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
    import difflib
    import gzip
    import lzma
    import platform
    import tempfile
    import zipfile

    import cvc5
    import distributed
    import filelock
    import flint
    import h5py
    import matplotlib.axes as mpl_axes
    import matplotlib.figure as mpl_figure
    import matplotlib.pyplot as pyplot
    import matplotlib.style as mpl_style
    import matplotlib.textpath as mpl_textpath
    import matplotlib.transforms as mpl_transforms
    import networkx as nx
    import numpy as np
    import openpyxl
    import pandas
    import psutil
    import rich.cells as rich_cells
    import rich.console as rich_console
    import rich.text as rich_text
    import scipy
    import xlrd
    import z3
else:
    bz2, gzip, lzma, zipfile = map(Library, ("bz2", "gzip", "lzma", "zipfile"))
    filelock, flint, psutil, z3 = map(Library, ("filelock", "flint", "psutil", "z3"))
    np, nx, scipy = map(Library, ("numpy", "networkx", "scipy"))
    rich_cells, rich_console, rich_text = map(Library, ("rich.cells", "rich.console", "rich.text"))
    platform, tempfile = map(Library, ("platform", "tempfile"))
    difflib = Library("difflib")
    cvc5 = Library("cvc5", extra="cvc5")
    distributed = Library("distributed", extra="cluster")
    h5py = Library("h5py", extra="hdf5")
    mpl_axes = Library("matplotlib.axes", extra="plot")
    mpl_figure = Library("matplotlib.figure", extra="plot")
    mpl_style = Library("matplotlib.style", extra="plot")
    mpl_textpath = Library("matplotlib.textpath", extra="plot")
    mpl_transforms = Library("matplotlib.transforms", extra="plot")
    openpyxl = Library("openpyxl", extra="xlsx")
    pandas = Library("pandas", extra="pandas")
    pyplot = Library("matplotlib.pyplot", extra="plot")
    xlrd = Library("xlrd", extra="xlsx")
