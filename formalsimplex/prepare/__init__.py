"""Standard form, scaling, the crash basis, dualisation and presolve. Each step holds its own inverse."""
