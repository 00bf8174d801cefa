"""Reductions that make a model smaller, one kind a file, each with its postsolve."""
