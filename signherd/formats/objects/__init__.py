"""Python's own objects as networks, problems and pairs."""
