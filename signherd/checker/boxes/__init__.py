"""The rules for ranges and doubtful edges (docs/certificates/boxes.md)."""
