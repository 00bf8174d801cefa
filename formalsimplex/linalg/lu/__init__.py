"""A sparse LU factorisation of the basis, with Forrest-Tomlin updates."""
