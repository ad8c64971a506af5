"""The search for leaders: propose a set, decide it, and learn from each failure."""
