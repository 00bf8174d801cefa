"""The solver in the shapes that PuLP and SciPy code expects."""
