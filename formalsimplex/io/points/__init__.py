"""The files that hold a point: as people type it, and as other solvers write it."""
