"""Z3's decision procedure for real arithmetic, which can settle any claim."""
