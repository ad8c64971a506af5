"""The failure condition, and the proof of a result in words."""
