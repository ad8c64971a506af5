"""The array files of NumPy, MATLAB and MatrixMarket."""
