"""Sets of leaders that may work, and sets of nodes of which one must lead."""

Nodes = frozenset[int]
