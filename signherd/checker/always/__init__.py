"""The rules of a proof of "always" from signs (docs/certificates/always.md)."""
