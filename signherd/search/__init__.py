"""Searches for witnesses and proofs: heuristics propose, exact arithmetic decides."""
