"""A basis in fractions. It never changes, so a solve that is stopped at any moment still has a whole one."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from copy import copy
from fractions import Fraction
from math import inf
from typing import NamedTuple, TypeAlias

from formalsimplex.base.basis_status import ABOVE, AT_LOWER, AT_UPPER, AT_ZERO, BASIC, BELOW
from formalsimplex.exact.evidence import combined_row
from formalsimplex.exact.form import IntegerForm, integer_form
from formalsimplex.exact.lu.factors import factorise_repaired
from formalsimplex.exact.ratios import Ratios, as_fraction, subtract_multiple
from formalsimplex.exact.work import WorkMeter
from formalsimplex.model.model import Model
from formalsimplex.textbook.position import Number, Position

Sparse: TypeAlias = dict[int, Fraction]  # It holds no zeros.

KEPT_LINES = 200  # All the lines of a tableau that fits a screen, yet little memory on a large model.


class Problem(NamedTuple):
    """The costs and bounds of one phase, in fractions, on the matrix of `form`."""

    form: IntegerForm
    cost: Sparse
    lower: Sequence[Number]
    upper: Sequence[Number]
    offset: Fraction


def exact_problem(form: IntegerForm) -> Problem:
    return Problem(
        form,
        {variable: Fraction(*cost) for variable, cost in form.cost.items()},
        [-inf if bound is None else Fraction(*bound) for bound in form.lower],
        [inf if bound is None else Fraction(*bound) for bound in form.upper],
        Fraction(*form.offset),
    )


class Frame:
    """What depends on the basis alone, whatever the costs and bounds: the header of the tableau, and its entries."""

    def __init__(self, form: IntegerForm, header: Sequence[int], basic: Iterable[int], meter: WorkMeter) -> None:
        """Any variables may be called basic. Dependent ones are left out, and logicals fill the gaps."""
        self.form, self.meter, self.factors = form, meter, factorise_repaired(form, basic, meter)
        self.rows = [variable for variable in header if variable in self.factors.basic]
        self.columns = [variable for variable in header if variable not in self.factors.basic]
        self._lines: dict[int, Sparse] = {}
        self._priced: tuple[Sparse, list[Fraction]] | None = None

    def exchanged(self, first: int, second: int) -> Frame:
        swap = {first: second, second: first}
        header = [swap.get(variable, variable) for variable in self.rows + self.columns]
        return Frame(self.form, header, header[: len(self.rows)], self.meter)

    def line(self, variable: int) -> Sparse:
        """The variable's row or column of T. Some are kept: the rule, the ratio test and the screen all ask."""
        if variable not in self._lines:
            product = self.transposed_times if variable in self.rows else self.times
            if len(self._lines) >= KEPT_LINES:
                self._lines.clear()
            self._lines[variable] = product({variable: Fraction(1)})
        return self._lines[variable]

    def prices(self, cost: Sparse) -> list[Fraction]:
        """c_N - T' c_B, and zero for the basic variables. The last ones are kept."""
        if self._priced is None or self._priced[0] is not cost:
            prices = [Fraction()] * len(self.form.columns)
            charges = self.transposed_times({variable: cost[variable] for variable in self.rows if variable in cost})
            for variable in self.columns:
                prices[variable] = cost.get(variable, Fraction()) - charges.get(variable, 0)
            self._priced = cost, prices
        return self._priced[1]

    def times(self, by_column: Sparse) -> Sparse:
        """T x."""
        total: Ratios = {}
        for variable, value in by_column.items():
            if value:
                subtract_multiple(total, (-value).as_integer_ratio(), self.form.columns[variable], self.meter)
        return {variable: as_fraction(entry, self.meter) for variable, entry in self.factors.ftran(total).items()}

    def transposed_times(self, by_row: Sparse) -> Sparse:
        """T' y."""
        multipliers = self.factors.btran({variable: entry.as_integer_ratio() for variable, entry in by_row.items()})
        weights = combined_row(self.form, multipliers, self.meter)
        return {
            variable: as_fraction(weights[variable], self.meter) for variable in self.columns if variable in weights
        }


class Vertex(Position):
    """The basic solution of a problem on a frame. A nonbasic variable takes its wanted place if it has that bound.

    `sides` is `statuses`, but remembers by which side a variable left while the dual phase 1 had made its bounds equal.
    """

    zero = Fraction()
    values: list[Fraction]

    def __init__(self, problem: Problem, frame: Frame, wanted: Sequence[int]) -> None:
        self.problem, self.frame = problem, frame
        self.rows, self.columns, self.lower, self.upper = frame.rows, frame.columns, problem.lower, problem.upper
        statuses, values = [BASIC] * len(wanted), [Fraction()] * len(wanted)
        for variable in frame.columns:
            statuses[variable], values[variable] = _rest(self.lower[variable], self.upper[variable], wanted[variable])
        for variable, value in frame.times({variable: values[variable] for variable in frame.columns}).items():
            values[variable] = -value
        self.statuses, self.sides, self.values = statuses, statuses, values

    @property
    def prices(self) -> list[Fraction]:
        return self.frame.prices(self.problem.cost)

    @property
    def objective(self) -> Fraction:
        return sum((cost * self.values[variable] for variable, cost in self.problem.cost.items()), self.problem.offset)

    def row(self, basic: int) -> Sparse:
        return self.frame.line(basic)

    def column(self, nonbasic: int) -> Sparse:
        return self.frame.line(nonbasic)

    def infeasibilities(self, variables: Iterable[int]) -> dict[int, Number]:
        """The shortfall of each of these variables that has one."""
        return {variable: shortfall for variable in variables if (shortfall := self.shortfall(variable))}

    def moved(self, chosen: int, blocker: int, landing: int) -> Vertex:
        """The vertex after a pivot or a bound flip. Whichever of the two is then nonbasic stands at `landing`."""
        sides = list(self.sides)
        sides[chosen] = sides[blocker] = landing
        vertex = Vertex(self.problem, self.frame if chosen == blocker else self.frame.exchanged(chosen, blocker), sides)
        vertex.sides = sides
        return vertex

    def priced_by_infeasibility(self) -> Vertex:
        """The same point in the primal phase 1, whose objective is the sum of the distances to the broken bounds."""
        infeasibilities, statuses = self.infeasibilities(self.rows), list(self.statuses)
        cost = {variable: Fraction(-1 if shortfall > 0 else 1) for variable, shortfall in infeasibilities.items()}
        offset = Fraction()
        for variable, shortfall in infeasibilities.items():
            statuses[variable] = BELOW if shortfall > 0 else ABOVE
            offset -= cost[variable] * Fraction((self.lower if shortfall > 0 else self.upper)[variable])
        twin = copy(self)
        twin.problem, twin.statuses = self.problem._replace(cost=cost, offset=offset), statuses
        return twin


def vertex_at(model: Model, header: Sequence[int], statuses: Sequence[int]) -> Vertex:
    """The header begins with the basic variables."""
    meter = WorkMeter(poll=lambda: None)
    form = integer_form(model, meter)
    return Vertex(exact_problem(form), Frame(form, header, header[: model.rows], meter), statuses)


def _rest(lower: Number, upper: Number, wanted: int) -> tuple[int, Fraction]:
    """A nonbasic variable's place and value: at the wanted bound if it has it, else at the other, else at zero."""
    if upper < inf and (lower == -inf or (wanted == AT_UPPER and lower != upper)):
        return AT_UPPER, Fraction(upper)
    return (AT_LOWER, Fraction(lower)) if lower > -inf else (AT_ZERO, Fraction())
