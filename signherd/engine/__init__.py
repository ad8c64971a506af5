"""Runs the methods under a deadline, and has the checker confirm what they find."""
