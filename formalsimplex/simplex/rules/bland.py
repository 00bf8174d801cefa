"""Bland's rule (1977): the first eligible variable. It is slow, but in exact arithmetic it never cycles."""

from __future__ import annotations

try:
    import cython
except ImportError:
    from formalsimplex import no_cython as cython

if not cython.compiled:
    from formalsimplex.simplex.rules.base import Rule


class Bland(Rule):
    def choose(self) -> int:
        columns, best = self.columns, -1
        for s in range(columns.size):
            if columns.excess(s) > self.tolerance and (best < 0 or columns.variable[s] < columns.variable[best]):
                best = s
        return best
