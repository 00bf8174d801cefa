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
from formalsimplex.exact.lu.factors import factorise, factorise_repaired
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
    """Any statuses will do: a singular basis is repaired. Its numbers are computed when first asked for."""

    def __init__(self, form: IntegerForm, statuses: Sequence[int], meter: WorkMeter) -> None:
        self.form, self.meter, began = form, meter, meter.spent
        self.factors = factorise_repaired(form, [k for k, status in enumerate(statuses) if status == BASIC], meter)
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
            reduced_costs = self._price(multipliers, {k: cost for k, cost in costs if self.statuses[k] != BASIC})
            self._reduced_costs = self._judged(reduced_costs, False)
            self._fresh_work += self.meter.spent - began
        return self._reduced_costs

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
        """Where the variable's number belongs. An open end is None."""
        status, lower, upper = self.statuses[variable], self.form.lower[variable], self.form.upper[variable]
        if status == BASIC:
            return lower, upper
        if lower is not None and lower == upper:
            return None, None
        return None if status == AT_UPPER else ZERO, None if status == AT_LOWER else ZERO

    def edge(self, variable: int) -> Ratios:
        """The nonzero entries of the variable's column in T, or of its row in -T."""
        if self.statuses[variable] == BASIC:
            return self._price(self.factors.btran({variable: ONE}), {})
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
        self._exchange(
            reduced_costs,
            entering,
            leaving,
            negated(quotient(reduced_cost, pivot)),
            *over_one_denominator(row, self.meter),
        )

    def refactorise(self) -> None:
        began, self._values, self._reduced_costs = self.meter.spent, None, None
        self.factors = factorise(
            self.form, [k for k, status in enumerate(self.statuses) if status == BASIC], self.meter
        )
        self._fresh_work = self.meter.spent - began

    def _exchange(self, numbers: ExactNumbers, gone: int, new: int, step: Ratio, edge: Line, denominator: int) -> None:
        """The number of `new` rises by `step`, the others follow along its edge, and that of `gone` is dropped."""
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

    def _price(self, multipliers: Ratios, cost: Ratios) -> Ratios:
        """PRICE, by rows: what is left of the nonbasic variables' costs."""
        statuses = self.statuses
        for row, multiplier in multipliers.items():
            entries = self.form.rows[row]
            self.meter.spend(0.5 + 0.06 * len(entries))
            subtract_multiple(cost, multiplier, {k: a for k, a in entries.items() if statuses[k] != BASIC}, self.meter)
        return without_zeros(cost)

    def _judged(self, found: Ratios, basic: bool) -> ExactNumbers:
        numbers = ExactNumbers(found, {})
        self._judge(numbers, [k for k, status in enumerate(self.statuses) if status == BASIC] if basic else found)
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
