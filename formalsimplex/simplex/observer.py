"""How the world outside follows a solve. Nothing that an observer may do changes a pivot."""

from __future__ import annotations

from formalsimplex.simplex.side import Side


class Observer:
    """Each method gets the side that is running, live: it may read `side.loop`, `side.stairs` and the tableau.

    `side.method` and `side.phase` say what runs. `side.loop.tableau` is that side's tableau and `side.primal` the
    primal one, of which `row_array` and `column_array` give a line. `side.basic` holds the basic variables' values and
    `side.nonbasic` the others' prices, by position. `side.stairs` holds the working costs, bounds and basis statuses.
    """

    follows_every_iteration = False  # Without this, the three calls about single iterations do not come.

    def phase_started(self, side: Side) -> None:
        """Values and prices have been computed."""

    def before_iteration(self, side: Side) -> None:
        """Column `side.loop.entering` and row `side.loop.leaving` (-1 for a bound flip) of its tableau are chosen."""

    def after_iteration(self, side: Side) -> None:
        """Their variables have changed places."""

    def stalled(self, side: Side) -> None:
        """That was the last of many degenerate pivots in a row, and the tight bounds are about to be perturbed."""

    def after_batch(self, side: Side) -> None:
        """Some hundredths of a second have passed."""

    def phase_ended(self, side: Side, stop: int) -> None:
        """`stop` is one of stops.py. If UNBOUNDED, nothing blocks column `side.loop.entering`."""
