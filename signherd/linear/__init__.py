"""Fixed weights: reachable subspaces, the exact and the numeric oracle, and steering."""
