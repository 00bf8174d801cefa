"""Standard form, scaling and presolve. Each step holds its own inverse."""
