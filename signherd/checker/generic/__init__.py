"""The rules for almost every weighting, as docs/certificates/generic.md specifies them."""
