"""The rules for counterexamples with irrational weights."""
