"""Dantzig's rule (1951): the column with the greatest gain."""

from formalsimplex.simplex.rules.base import Rule


class Dantzig(Rule):
    """Every weight stays 1."""
