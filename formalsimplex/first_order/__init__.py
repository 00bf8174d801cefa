"""The first-order method: a point near an optimum from products with the matrix alone, with no factors."""
