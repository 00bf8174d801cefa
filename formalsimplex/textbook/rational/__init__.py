"""The simplex methods in fractions, on a sparse LU: slow, plain and without a single tolerance."""
