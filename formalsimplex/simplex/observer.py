"""How the world outside follows a solve. Nothing that an observer may do changes a pivot."""

from __future__ import annotations

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from formalsimplex.simplex.side import Side


class Observer:
    """Each method gets the side that is running, live: it may read `side.loop`, `side.stairs` and the tableau.

    `side.method` and `side.phase` say what runs. `side.loop.tableau` is that side's tableau and `side.primal` the
    primal one, of which `row_array` and `column_array` give a line. `side.basic` holds the basic variables' values and
    `side.nonbasic` the others' prices, by position. `side.stairs` holds the working costs, bounds and statuses.
    """

    follows_every_iteration = False

    def phase_started(self, side: Side) -> None:
        """Values and prices have been computed."""

    def before_iteration(self, side: Side) -> None:
        """Column `side.loop.entering` and row `side.loop.leaving` (-1 for a bound flip) of its tableau are chosen."""

    def after_iteration(self, side: Side) -> None:
        """Their variables have changed places. Both calls come only if `follows_every_iteration`."""

    def after_batch(self, side: Side) -> None:
        """Some hundredths of a second have passed."""

    def phase_ended(self, side: Side, stop: int) -> None:
        """`stop` is one of stops.py. If UNBOUNDED, nothing blocks column `side.loop.entering`."""
