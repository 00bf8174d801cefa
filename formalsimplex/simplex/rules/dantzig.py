"""Dantzig's rule: the column with the greatest gain.

G. B. Dantzig, "Maximization of a linear function of variables subject to linear inequalities", in T. C. Koopmans (ed.),
Activity Analysis of Production and Allocation, Wiley (1951), 339-347.
"""

from formalsimplex.simplex.rules.base import Rule


class Dantzig(Rule):
    """Every weight stays 1."""
