"""Proofs of "always" for weights that have ranges."""
