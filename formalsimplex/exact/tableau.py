"""A basis with its basic solution, in exact arithmetic, kept up to date from pivot to pivot.

With T = inverse(B) N, the basic values are `-T z_N` and the reduced costs are `c_N - T' c_B`. Each variable has one
number that moves: its value if it is basic, and its reduced cost if not. The basis is optimal when every such number
lies in its interval. A variable's edge is its column in the primal tableau T if it is nonbasic, and its column in the
formal tableau -T' if it is basic, so one ratio test and one update serve the primal and the dual simplex method.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from formalsimplex.base.basis_status import AT_LOWER, AT_UPPER, BASIC
from formalsimplex.exact.form import IntegerForm
from formalsimplex.exact.lu.factors import ExactFactors, factorise, factorise_repaired
from formalsimplex.exact.ratios import (
    ONE,
    ZERO,
    Line,
    Ratio,
    Ratios,
    difference,
    length,
    negated,
    over_one_denominator,
    quotient,
    reduced,
    subtract_multiple,
    without_zeros,
)
from formalsimplex.exact.work import WorkMeter, gcd_work


class ExactNumbers(NamedTuple):
    """The basic variables' values or the nonbasic ones' reduced costs, of which an absent one is zero.

    `infeasibilities` holds what must be added to a number to bring it into its interval, for those that are outside it.
    """

    of: Ratios
    infeasibilities: Ratios


class ExactTableau:
    """A basis with its values and reduced costs, which are computed when first asked for.

    Any statuses will do: a singular basis is repaired. If `factors` are given, they say which variables are basic.
    """

    def __init__(
        self, form: IntegerForm, statuses: Sequence[int], meter: WorkMeter, factors: ExactFactors | None = None
    ) -> None:
        self.form, self.meter, began = form, meter, meter.spent
        self.factors = factors or factorise_repaired(form, _basic(statuses), meter)
        self.statuses = [
            BASIC if k in self.factors.basic else form.nonbasic_status(k, status) for k, status in enumerate(statuses)
        ]
        self._values: ExactNumbers | None = None
        self._reduced_costs: ExactNumbers | None = None
        self._fresh_work = meter.spent - began  # Of computing the factors and the numbers from nothing.

    @property
    def values(self) -> ExactNumbers:
        if self._values is None:
            began, right = self.meter.spent, Ratios()
            for variable, status in enumerate(self.statuses):
                if status != BASIC and (value := self.form.nonbasic_value(variable, status))[0]:
                    subtract_multiple(right, value, self.form.columns[variable], self.meter)
            self._values = self._judged(self.factors.ftran(right), True)
            self._fresh_work += self.meter.spent - began
        return self._values

    @property
    def reduced_costs(self) -> ExactNumbers:
        if self._reduced_costs is None:
            began, costs = self.meter.spent, self.form.cost.items()
            multipliers = self.factors.btran({k: cost for k, cost in costs if self.statuses[k] == BASIC})
            reduced_costs = self._less_prices(multipliers, {k: cost for k, cost in costs if self.statuses[k] != BASIC})
            self._reduced_costs = self._judged(reduced_costs, False)
            self._fresh_work += self.meter.spent - began
        return self._reduced_costs

    def way(self, variable: int) -> int:
        """Return +1 if the number of this infeasible variable must rise, and -1 if it must fall."""
        numbers = self.values if self.statuses[variable] == BASIC else self.reduced_costs
        return 1 if numbers.infeasibilities[variable][0] > 0 else -1

    def value(self, variable: int) -> Ratio:
        status = self.statuses[variable]
        return self.values.of.get(variable, ZERO) if status == BASIC else self.form.nonbasic_value(variable, status)

    def objective(self, cost: Ratios) -> Ratio:
        total = {0: self.form.offset}
        for variable, (above, below) in cost.items():
            if (value := self.value(variable))[0]:
                subtract_multiple(total, (value[0], value[1] * below), {0: -above}, self.meter)
        return total[0]

    def interval(self, variable: int) -> tuple[Ratio | None, Ratio | None]:
        """Return the interval in which the variable's number belongs. An open end is None."""
        status, lower, upper = self.statuses[variable], self.form.lower[variable], self.form.upper[variable]
        if status == BASIC:
            return lower, upper
        if lower is not None and lower == upper:
            return None, None
        return None if status == AT_UPPER else ZERO, None if status == AT_LOWER else ZERO

    def edge(self, variable: int) -> Ratios:
        """The nonzero entries of the variable's column in T, or of its row in -T."""
        if self.statuses[variable] == BASIC:
            return self._less_prices(self.factors.btran({variable: ONE}), {})
        return self.factors.ftran({row: (entry, 1) for row, entry in self.form.columns[variable].items()})

    def change_costs(self, cost: Ratios) -> None:
        self.form, self._reduced_costs = self.form._replace(cost=cost), None

    def change_bounds(self, lower: Sequence[Ratio | None], upper: Sequence[Ratio | None]) -> None:
        form = self.form = self.form._replace(lower=lower, upper=upper)
        self.statuses = [BASIC if old == BASIC else form.nonbasic_status(k, old) for k, old in enumerate(self.statuses)]
        self._values = self._reduced_costs = None

    def flip(self, variable: int, column: Ratios) -> None:
        """Take a nonbasic variable to its other bound."""
        values, reduced_costs, before = self.values, self.reduced_costs, self.value(variable)
        self.statuses[variable] = AT_UPPER if self.statuses[variable] == AT_LOWER else AT_LOWER
        self._move(values, difference(self.value(variable), before), *over_one_denominator(column, self.meter))
        self._judge(reduced_costs, [variable])

    def pivot(self, chosen: int, edge: Ratios, blocker: int, landing: int) -> None:
        """Exchange two variables, given the edge of the first. The one that leaves the basis stands at `landing`."""
        entering, leaving = (blocker, chosen) if self.statuses[chosen] == BASIC else (chosen, blocker)
        landing = self.form.nonbasic_status(leaving, landing)
        # An update reduces a fraction for each entry of two edges. With long numbers it is cheaper to start afresh.
        update_work = 2 * len(edge) * gcd_work(2 * length(edge[blocker]))
        if self.factors.eta_work + update_work > 2 * self._fresh_work:
            self.statuses[entering], self.statuses[leaving] = BASIC, landing
            self.refactorise()
            return
        values, reduced_costs = self.values, self.reduced_costs
        column = edge if chosen == entering else self.edge(entering)
        reduced_cost, pivot = reduced_costs.of.get(entering, ZERO), column[leaving]
        row = {} if not reduced_cost[0] else edge if chosen == leaving else self.edge(leaving)
        step = quotient(difference(self.value(leaving), self.form.nonbasic_value(leaving, landing)), pivot)
        values.of[entering] = self.value(entering)
        self.statuses[entering], self.statuses[leaving] = BASIC, landing
        whole, denominator = over_one_denominator(column, self.meter)
        self.factors.update(entering, leaving, whole, denominator)
        self._exchange(values, leaving, entering, step, whole, denominator)
        dual_step = negated(quotient(reduced_cost, pivot))
        self._exchange(reduced_costs, entering, leaving, dual_step, *over_one_denominator(row, self.meter))

    def refactorise(self) -> None:
        began, self._values, self._reduced_costs = self.meter.spent, None, None
        self.factors = factorise(self.form, _basic(self.statuses), self.meter)
        self._fresh_work = self.meter.spent - began

    def _exchange(self, numbers: ExactNumbers, gone: int, new: int, step: Ratio, edge: Line, denominator: int) -> None:
        """Raise the number of `new` by `step`, move the others along its edge, and drop that of `gone`."""
        numbers.of.pop(gone, None)
        numbers.infeasibilities.pop(gone, None)
        edge.pop(gone, None)
        edge[new] = -denominator
        self._move(numbers, step, edge, denominator)
        self._judge(numbers, [new])

    def _move(self, numbers: ExactNumbers, step: Ratio, edge: Line, denominator: int) -> None:
        if step[0]:
            subtract_multiple(numbers.of, reduced((step[0], step[1] * denominator), self.meter), edge, self.meter)
            numbers.of.update({variable: reduced(numbers.of[variable], self.meter) for variable in edge})
            self._judge(numbers, edge)

    def _less_prices(self, multipliers: Ratios, cost: Ratios) -> Ratios:
        """Subtract each nonbasic variable's price y'a from `cost`, row by row, and return the nonzeros."""
        statuses = self.statuses
        for row, multiplier in multipliers.items():
            entries = self.form.rows[row]
            self.meter.spend(0.5 + 0.06 * len(entries))
            subtract_multiple(cost, multiplier, {k: a for k, a in entries.items() if statuses[k] != BASIC}, self.meter)
        return without_zeros(cost)

    def _judged(self, found: Ratios, basic: bool) -> ExactNumbers:
        numbers = ExactNumbers(found, {})
        self._judge(numbers, _basic(self.statuses) if basic else found)
        return numbers

    def _judge(self, numbers: ExactNumbers, variables: Iterable[int]) -> None:
        judged = 0
        for variable in variables:
            number, (low, high) = numbers.of.get(variable, ZERO), self.interval(variable)
            if (low and (shortfall := difference(low, number))[0] > 0) or (
                high and (shortfall := difference(high, number))[0] < 0
            ):
                numbers.infeasibilities[variable] = shortfall
            else:
                numbers.infeasibilities.pop(variable, None)
            judged += 1
        self.meter.spend(judged)


def _basic(statuses: Sequence[int]) -> list[int]:
    return [variable for variable, status in enumerate(statuses) if status == BASIC]
