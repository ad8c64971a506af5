"""The failing weighting that is nearest to the given one, inside the allowed ranges."""
