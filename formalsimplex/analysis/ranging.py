"""How far each cost and right-hand side can move before the basis stops being optimal.

Each variable has one number that moves, and that must stay in its interval: its value if it is basic, and its reduced
cost if not. Shifting the bound on which a nonbasic variable stands moves the values along its column of the tableau, so
the range is a ratio test in both directions. Shifting the cost of a basic variable moves the reduced costs along its
column of the *formal* tableau, so cost ranging is the same test on the formal view.

The other parameters, a nonbasic variable's cost and a basic one's bound, act on that variable's own number alone.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import replace
from math import inf
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from formalsimplex.base.arrays import Flags
from formalsimplex.base.basis_status import AT_LOWER, AT_UPPER, BASIC
from formalsimplex.base.tolerances import MIN_ALPHA, RANGING_NOISE, SHOWN_AS_ROUND_OFF
from formalsimplex.exact.form import integer_form
from formalsimplex.exact.ratio_test import nearest_blockers
from formalsimplex.exact.ratios import ZERO, Ratio, as_fraction
from formalsimplex.exact.tableau import ExactTableau
from formalsimplex.exact.work import WorkMeter
from formalsimplex.linalg.vector import Vector
from formalsimplex.model.basis import own_statuses
from formalsimplex.model.model import Model, sense_sign
from formalsimplex.model.result import Range, Ranging, Result
from formalsimplex.model.standard_form import standard_form
from formalsimplex.prepare.scaling import scale
from formalsimplex.tableau.opening import header_of, tableau_of
from formalsimplex.textbook.position import as_float

Numbers: TypeAlias = NDArray[Any]  # Floats, or fractions among which the only floats are infinite.
Edge: TypeAlias = tuple[NDArray[np.intp], Numbers]  # Whose numbers move, and how fast.


class _Optimum(NamedTuple):
    """Over all n + m variables, in the user's units and signs. `edge` is for a unit shift of a variable's parameter."""

    statuses: Flags
    cost: Numbers
    lower: Numbers
    upper: Numbers
    values: Numbers
    reduced_costs: Numbers
    objective: Any
    edge: Callable[[int], Edge]


def with_ranging(result: Result, poll: Callable[[], None], *, exactly: bool) -> Result:
    """An optimal result with its ranges, in fractions too if `exactly`. `poll` may raise to stop the work."""
    model, statuses = result.model, own_statuses(result.basis)
    if result.exact is None or not exactly:
        ranging, exact = _ranging(model, _in_floats(result, statuses), poll), result.exact
    else:
        ranging = _ranging(model, _in_fractions(model, statuses, poll), poll)
        exact = result.exact._replace(ranging=ranging)
    tables = ({name: Range(*map(as_float, ends)) for name, ends in table.items()} for table in ranging)
    return replace(result, ranging=Ranging(*tables), exact=exact)


def _ranging(model: Model, optimum: _Optimum, poll: Callable[[], None]) -> Ranging:
    ranger, costs, rhs = _Ranger(optimum, model.sense == "maximize"), {}, {}
    for k, name in enumerate(model.column_names):
        poll()
        costs[name] = ranger.cost_range(k)
    for k, name in enumerate(model.row_names, model.columns):
        poll()
        rhs[name] = ranger.rhs_range(k)
    return Ranging(costs, rhs)


class _Ranger:
    """`below` and `above` are the room that each variable's number has left in its interval."""

    def __init__(self, optimum: _Optimum, maximizes: bool) -> None:
        self.optimum, statuses = optimum, optimum.statuses
        self.is_basic, is_fixed = statuses == BASIC, optimum.lower == optimum.upper
        may_fall, may_rise = (AT_LOWER, AT_UPPER) if maximizes else (AT_UPPER, AT_LOWER)
        below = np.where(is_fixed | (statuses == may_fall), inf, optimum.reduced_costs)
        above = np.where(is_fixed | (statuses == may_rise), inf, -optimum.reduced_costs)
        self.below = np.maximum(np.where(self.is_basic, optimum.values - optimum.lower, below), 0)
        self.above = np.maximum(np.where(self.is_basic, optimum.upper - optimum.values, above), 0)

    def cost_range(self, k: int) -> Range:
        fall, rise = self._ratio_test(k) if self.is_basic[k] else (self.below[k], self.above[k])
        return self._range(self.optimum.cost[k], fall, rise, self.optimum.values[k])

    def rhs_range(self, k: int) -> Range:
        """An equality's bounds move together. Otherwise one moves, and it may not pass the other."""
        optimum = self.optimum
        lower, upper = optimum.lower[k], optimum.upper[k]
        if self.is_basic[k]:
            is_upper, fall, rise = self.above[k] <= self.below[k], self.above[k], self.below[k]
            if lower != upper:
                fall, rise = (fall, inf) if is_upper else (inf, rise)
        else:
            is_upper, (fall, rise) = optimum.statuses[k] != AT_LOWER, self._ratio_test(k)
            if lower != upper:
                fall, rise = (min(fall, upper - lower), rise) if is_upper else (fall, min(rise, upper - lower))
        if is_upper and upper == inf:  # A free row has no right-hand side. It could be given any above its activity.
            return Range(inf, optimum.values[k], inf, optimum.objective, optimum.objective)
        return self._range(upper if is_upper else lower, fall, rise, optimum.reduced_costs[k])

    def _ratio_test(self, k: int) -> tuple[Any, Any]:
        """How far the parameter of k can fall, and rise, before some number leaves its interval."""
        moved, rates = self.optimum.edge(k)
        speeds, is_rising = np.abs(rates), rates > 0
        to_floor, to_ceiling = self.below[moved] / speeds, self.above[moved] / speeds
        return (
            np.where(is_rising, to_floor, to_ceiling).min(initial=inf),
            np.where(is_rising, to_ceiling, to_floor).min(initial=inf),
        )

    def _range(self, value: Any, fall: Any, rise: Any, slope: Any) -> Range:
        objective = self.optimum.objective
        at_ends = (_sum(objective, slope * shift) if slope else objective for shift in (-fall, rise))
        return Range(value, _sum(value, -fall), _sum(value, rise), *at_ends)


def _sum(first: Any, second: Any) -> Any:
    """In floats, what a cancellation leaves of its terms' round-off is 0."""
    total = first + second
    return 0.0 if isinstance(total, float) and abs(total) <= SHOWN_AS_ROUND_OFF * abs(first) else total


def _in_floats(result: Result, statuses: Flags) -> _Optimum:
    """The tableau is that of the scaled model, where one threshold can tell a rate from round-off."""
    model, form = result.model, standard_form(result.model)
    scaled = scale(form)
    header = header_of(form.matrix, statuses)
    primal, unit, line_of = tableau_of(scaled.form.matrix, header), scaled.factors, np.argsort(header)
    if primal.factorise(accurately=True):
        raise ArithmeticError("the optimal basis is too near to singular")
    formal, value_rates, price_rates = primal.formal(), Vector(model.rows), Vector(model.columns)

    def edge(k: int) -> Edge:
        """Values are `-T z_N`, and reduced costs `c_N - T' c_B`. A reduced cost's unit is the inverse of a value's."""
        if statuses[k] == BASIC:
            view, line, sign, rates = formal, line_of[k], 1, price_rates
        else:
            view, line, sign, rates = primal, line_of[k] - model.rows, -1, value_rates
        view.column_vector(line, rates)
        index, value = np.asarray(rates.index)[: rates.count], np.asarray(rates.value)[: rates.count]
        speeds = np.abs(value)
        is_real = speeds > min(RANGING_NOISE * speeds.max(initial=1.0), MIN_ALPHA)
        moved = np.asarray(view.row_variables)[index[is_real]].astype(np.intp)
        return moved, sign * value[is_real] * (unit[k] / unit[moved]) ** sign

    values = np.concatenate((np.asarray(result.x), np.asarray(result.activities)))
    row_sizes = form.matrix._replace(value=np.abs(form.matrix.value)).times(np.abs(values[: model.columns]))
    values[model.columns :][np.abs(values[model.columns :]) <= SHOWN_AS_ROUND_OFF * row_sizes] = 0.0
    reduced_costs = np.concatenate((np.asarray(result.reduced_costs), np.asarray(result.duals)))
    return _Optimum(statuses, model.cost, form.lower, form.upper, values, reduced_costs, result.objective, edge)


def _in_fractions(model: Model, statuses: Flags, poll: Callable[[], None]) -> _Optimum:
    meter, sign, variables = WorkMeter(poll), sense_sign(model), range(len(statuses))
    form = integer_form(model, meter)
    tableau = ExactTableau(form, statuses.tolist(), meter)

    def fractions(ratios: Iterable[Ratio | None], absent: float = inf) -> Numbers:
        return np.array([absent if ratio is None else as_fraction(ratio, meter) for ratio in ratios], object)

    def edge(k: int) -> Edge:
        """Only the first blocker in each direction matters, and the other entries are never made fractions."""
        line, numbers = tableau.edge(k), tableau.reduced_costs if statuses[k] == BASIC else tableau.values
        moved = [first for way in (-1, 1) for first in nearest_blockers(tableau, numbers, line, way)[0][:1]]
        return np.array(moved, np.intp), fractions(map(line.get, moved)) * (1 if statuses[k] == BASIC else -1)

    return _Optimum(
        statuses,
        sign * fractions(form.cost.get(j, ZERO) for j in range(model.columns)),
        fractions(form.lower, -inf),
        fractions(form.upper),
        fractions(map(tableau.value, variables)),
        sign * fractions(tableau.reduced_costs.of.get(k, ZERO) for k in variables),
        sign * as_fraction(tableau.objective(form.cost), meter),
        edge,
    )
