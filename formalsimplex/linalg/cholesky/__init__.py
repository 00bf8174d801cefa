"""A sparse factorisation `L D L'` of a quasi-definite matrix: orderings, supernodes, and the numbers."""
