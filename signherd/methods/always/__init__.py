"""Proofs that every allowed weighting is herdable."""
