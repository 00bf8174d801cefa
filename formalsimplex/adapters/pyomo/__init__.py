"""Pyomo's persistent solver interface."""
