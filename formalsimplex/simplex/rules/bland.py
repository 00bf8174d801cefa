"""Bland's rule: the first eligible variable. It is slow, but in exact arithmetic it never cycles.

R. G. Bland, "New finite pivoting rules for the simplex method", Mathematics of Operations Research 2 (1977), 103-107.
"""

from __future__ import annotations

try:
    import cython
except ImportError:
    from formalsimplex.base import no_cython as cython

if not cython.compiled:
    from formalsimplex.simplex.rules.base import Rule


class Bland(Rule):
    def choose(self) -> int:
        best = -1
        for s in range(self.columns.size):
            if self.columns.violation(s) <= self.tolerance:
                continue
            if best < 0 or self.columns.variable[s] < self.columns.variable[best]:
                best = s
        return best
