"""Many networks at once: families, the census, and the search for counterexamples."""
