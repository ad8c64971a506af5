"""Arguments from the graph and its signs alone."""
