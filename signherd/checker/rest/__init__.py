"""The rules about rest points, as docs/certificates/rest.md specifies them."""
