"""The file formats of graph libraries and editors."""
