"""Sparse vectors and factorisations. They know nothing of linear programs."""
