"""The search for the largest drift of the weights that is safe."""
