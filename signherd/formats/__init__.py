"""Networks in and out of files. Each format loads its libraries only when a file needs them."""

from signherd.formats.options import CHOICES
from signherd.formats.reader import info, read, read_system
from signherd.formats.writer import write

__all__ = ["CHOICES", "info", "read", "read_system", "write"]
