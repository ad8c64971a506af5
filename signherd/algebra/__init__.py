"""Exact arithmetic that the methods and the checker both need. It decides nothing."""
