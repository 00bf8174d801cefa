"""How the world outside follows a solve. Nothing that an observer may do changes a pivot."""

from __future__ import annotations

from formalsimplex.simplex.side import Side


class Observer:
    """Callbacks from a running side. Each does nothing unless it is overridden.

    Each method gets the side that is running, live: it may read `side.loop`, `side.stairs` and the tableau.

    `side.method` and `side.phase` say what runs. `side.loop.tableau` is that side's tableau and `side.primal` the
    primal one, of which `row_array` and `column_array` give a line. `side.basic` holds the basic variables' values and
    `side.nonbasic` the others' prices, by position. `side.stairs` holds the working costs, bounds and basis statuses.
    """

    follows_every_iteration = False  # Without this, the three calls about single iterations do not come.

    def phase_started(self, side: Side) -> None:
        """Called when a phase starts, with values and prices computed."""

    def before_iteration(self, side: Side) -> None:
        """Called once column `side.loop.entering` and row `side.loop.leaving` (-1 for a bound flip) are chosen."""

    def after_iteration(self, side: Side) -> None:
        """Called after the pivot or the bound flip."""

    def stalled(self, side: Side) -> None:
        """Called after many degenerate pivots in a row, before the tight bounds are perturbed."""

    def after_batch(self, side: Side) -> None:
        """Called after each batch of iterations, which takes some hundredths of a second."""

    def phase_ended(self, side: Side, stop: int) -> None:
        """Called with one of stops.py when a phase ends. If UNBOUNDED, nothing blocks column `side.loop.entering`."""

    def after_pushes(self, objective: float, pivot: tuple[int, int] | None) -> None:
        """Crossover has made some pivots, at this objective. If each is followed, this was the entering and the leaving
        variable."""

    # ---- What only the world outside knows, and a user's rule may ask ----

    def name(self, variable: int) -> str:
        return str(variable)

    def in_own_units(self, objective: float) -> float:
        """The user's objective, given that of the engine's form without its constant."""
        return objective
