"""Where a stable network rests under constant pushes: witnesses, and facts that rule signs out."""
