"""Checks certificates with exact arithmetic. It imports no solver and no search code."""
