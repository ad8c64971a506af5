"""Weightings that are not herdable."""
