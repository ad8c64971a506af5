"""The rules for conditions on the weights (docs/certificates/conditions.md)."""
