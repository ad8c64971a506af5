"""A type for each question's result, tying its verdict to what its certificates prove."""
