"""Counterexamples found in floating point, then made exact."""
