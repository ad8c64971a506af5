"""Failures from a subspace that Aᵀ maps into itself, found in floats and then made exact."""
