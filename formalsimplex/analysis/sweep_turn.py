"""One step of the parametric simplex method: from a basis to the next, and how far that one stays optimal.

A right-hand side is a cost of the formal tableau, so one walk serves both kinds. With the basis fixed, one number of
each variable moves at a constant rate: its price for a cost, and its value for a right-hand side. The basis stays
optimal until one of them reaches an end of its interval.

There the walk must *turn*. It looks at the model through an infinitely strong magnifying glass, in which only the ends
that are met remain, and the parameter has moved by 1. The ordinary loop solves that model, on the primal tableau for a
cost and on the formal one for a right-hand side. That is one pivot, or several at a degenerate vertex. If nothing
blocks the pivot, the model turns unbounded or infeasible.

S. Gass and T. Saaty, "The computational algorithm for the parametric objective function", Naval Research Logistics
Quarterly 2 (1955), 39-45.
"""

from __future__ import annotations

from typing import Protocol

import numpy as np
from numpy.typing import NDArray

from formalsimplex.base.arrays import Reals
from formalsimplex.base.basis_status import AT_LOWER, AT_UPPER, is_nonbasic
from formalsimplex.base.tolerances import FINAL_FEASIBILITY, RANGING_NOISE
from formalsimplex.model.result import Result, Status
from formalsimplex.model.standard_form import Point, StandardForm
from formalsimplex.prepare.scaling import Scaled
from formalsimplex.simplex.engine import SHIFTING, Engine
from formalsimplex.simplex.points import basic_point

OUT_OF_SIGHT = 1e30  # Under the magnifying glass, the reduced cost of a variable that is not about to enter.


class Parametric(Protocol):
    """A model whose parameter can be set. `variable` is a column for a cost, and a row's logical otherwise."""

    is_cost: bool
    variable: int
    warnings: dict[str, None]

    def solve_at(self, value: float) -> Result: ...

    def engine(self) -> tuple[Engine, Scaled]:
        """At the basis and the value of the last solve."""


class Turn:
    """All numbers are scaled. `sign` is the way in which the standard form's parameter moves as the user's rises."""

    def __init__(self, model: Parametric, sign: int) -> None:
        self._engine, scaled = model.engine()
        self._is_cost, self._form = model.is_cost, scaled.form
        factor = float(scaled.factors[model.variable])
        self._unit = scaled.objective_factor / factor if model.is_cost else factor  # Of the parameter.
        self._direction = np.zeros(len(scaled.factors))
        self._direction[model.variable] = sign
        self._point = self._engine.refined(self._engine.point())

    def take(self) -> Status:
        """Pivot to a basis that stays optimal as the parameter rises."""
        engine, method = self._engine, "primal" if self._is_cost else "formal"
        magnified = self._magnified_costs() if self._is_cost else self._magnified_bounds()
        status = engine.solve_once(magnified, SHIFTING, method).status
        self._point = engine.refined(engine.point())
        return status

    def _magnified_costs(self) -> StandardForm:
        is_met = np.logical_or(*self._ends_met())
        far = np.where(self._point.statuses == AT_UPPER, -OUT_OF_SIGHT, OUT_OF_SIGHT)
        return self._form._replace(cost=np.where(is_met | ~is_nonbasic(self._point.statuses), self._direction, far))

    def _magnified_bounds(self) -> StandardForm:
        at_lower, at_upper = self._ends_met()
        lower, upper = np.where(at_lower, self._direction, -np.inf), np.where(at_upper, self._direction, np.inf)
        return self._form._replace(lower=lower, upper=upper)

    def _slacks(self) -> tuple[Reals, Reals]:
        """How far each variable's moving number is above the lower end of its interval, and below the upper."""
        form, (statuses, values, reduced_costs) = self._form, self._point
        if not self._is_cost:
            return values - form.lower, form.upper - values
        is_idle = (form.lower == form.upper) | ~is_nonbasic(statuses)
        return np.where(is_idle | (statuses == AT_UPPER), np.inf, reduced_costs), np.where(
            is_idle | (statuses == AT_LOWER), np.inf, -reduced_costs
        )

    def _ends_met(self) -> tuple[NDArray[np.bool_], NDArray[np.bool_]]:
        below, above = self._slacks()
        slack = FINAL_FEASIBILITY + RANGING_NOISE * np.abs(self._form.cost if self._is_cost else self._point.values)
        return below <= slack, above <= slack

    def length(self) -> float:
        """How far the parameter can rise, in the user's units. The turn has dealt with the ends that are met."""
        rates, (below, above), (at_lower, at_upper) = self._rates(), self._slacks(), self._ends_met()
        is_falling, speeds = rates < 0, np.abs(rates)
        blocks = (speeds > RANGING_NOISE * min(speeds.max(), 1.0)) & ~np.where(is_falling, at_lower, at_upper)
        return float((np.where(is_falling, below, above) / speeds)[blocks].min(initial=np.inf)) * self._unit

    def _rates(self) -> Reals:
        """Of each moving number, against the ends of its interval."""
        engine, none = self._engine, np.zeros(len(self._direction))
        cost, bound = (self._direction, none) if self._is_cost else (none, self._direction)
        moved: Point = basic_point(
            self._form._replace(cost=cost, lower=bound, upper=bound), engine.tableau, engine.statuses
        )
        return moved.reduced_costs if self._is_cost else moved.values - bound
