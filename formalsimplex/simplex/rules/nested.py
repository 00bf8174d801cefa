"""Nested pricing: Dantzig's rule among the columns that have been eligible at every choice since the last full scan.

Each such set lies within the one before. When none is left, all eligible columns make the next.

P.-Q. Pan, "Efficient nested pricing in the simplex algorithm", Operations Research Letters 36 (2008), 309-313.
"""

from __future__ import annotations

try:
    import cython
except ImportError:
    from formalsimplex.base import no_cython as cython

if not cython.compiled:
    from formalsimplex.base.workspace import spare_ints
    from formalsimplex.simplex.rules.base import Rule
    from formalsimplex.simplex.staircase import Axis
    from formalsimplex.tableau.base import WorkingTableau


class Nested(Rule):
    """The set is the first `count` of `listed`, less column `entered`, which now holds another variable."""

    def __init__(self, tableau: WorkingTableau, rows: Axis, columns: Axis) -> None:
        super().__init__(tableau, rows, columns)
        self.listed = spare_ints(self.columns.size)
        self.start()

    def start(self) -> None:
        self.count, self.entered = 0, -1

    def choose(self) -> int:
        kept = 0
        for k in range(self.count):
            if self.listed[k] != self.entered:
                kept = self.keep_if_eligible(self.listed[k], kept)
        for s in range(0 if kept else self.columns.size):
            kept = self.keep_if_eligible(s, kept)
        if kept:  # Otherwise the phase has ended, and the next one goes on with the set as it is.
            self.count, self.entered = kept, -1
        return self.pricing.best_among(self.listed, kept, self.tolerance)

    def keep_if_eligible(self, s: int, kept: int) -> int:
        """Put an eligible column after the `kept` ones, and return how many there are then."""
        if not self.columns.violation(s) > self.tolerance:
            return kept
        self.listed[kept] = s
        return kept + 1

    def pivoted(self, r: int, s: int) -> None:
        self.entered = s
