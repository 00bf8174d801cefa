"""The checks of a saved answer, for `fsimplex verify`. They solve nothing."""
