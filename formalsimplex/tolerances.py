"""Every numerical threshold, each with its reason."""

# An entry this small in a computed row or column is round-off, and keeping it would only fill the vectors.
NEGLIGIBLE = 1e-14
