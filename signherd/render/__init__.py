"""A result as text or as a picture."""
