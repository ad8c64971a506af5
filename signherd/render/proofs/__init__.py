"""Conditions and proofs, in plain text and in LaTeX."""
