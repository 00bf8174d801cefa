"""The simplex method in exact arithmetic: the basis's factors, the tableau, the loop, and the answer in fractions."""
