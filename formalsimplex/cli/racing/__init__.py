"""A whole race with its processes and its files, for `fsimplex compare` and for `formalsimplex.compare`."""
