"""A basis in fractions. It never changes, so a solve that is stopped at any moment still has a whole one."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from copy import copy
from fractions import Fraction
from itertools import pairwise
from math import inf, lcm
from typing import NamedTuple

from formalsimplex.basis_status import ABOVE, AT_LOWER, AT_UPPER, AT_ZERO, BASIC, BELOW
from formalsimplex.io.decimals import exact_numbers
from formalsimplex.model import Model, sense_sign
from formalsimplex.textbook.position import Number, Position
from formalsimplex.textbook.rational.lu import RationalLU, Sparse, dot, subtract

KEPT_LINES = 200  # All the lines of a tableau that fits a screen, yet little memory on a large model.


class Problem(NamedTuple):
    """Standard form in fractions. `matrix` is the columns of [A, -I], and `cost` holds no zeros."""

    matrix: Sequence[Sparse]
    height: int
    cost: Sparse
    lower: Sequence[Number]
    upper: Sequence[Number]
    offset: Fraction


def exact_problem(model: Model) -> Problem:
    numbers, sign, rows = exact_numbers(model), sense_sign(model), model.matrix.row.tolist()
    columns = [
        {rows[k]: numbers.matrix[k] for k in range(start, end) if numbers.matrix[k]}
        for start, end in pairwise(model.matrix.start.tolist())
    ]
    return Problem(
        columns + [{row: Fraction(-1)} for row in range(model.rows)],
        model.rows,
        {variable: sign * cost for variable, cost in enumerate(numbers.cost) if cost},
        [-inf if bound is None else bound for bound in numbers.lower + numbers.row_lower],
        [inf if bound is None else bound for bound in numbers.upper + numbers.row_upper],
        sign * numbers.offset,
    )


class Frame:
    """What depends on the basis alone, whatever the costs and bounds: the layout of the tableau, and its entries."""

    def __init__(self, problem: Problem, layout: Sequence[int], basic: Iterable[int], poll: Callable[[], None]) -> None:
        """Any variables may be called basic. Dependent ones are left out, and logicals fill the gaps."""
        self.problem, self.poll = problem, poll
        matrix, height = problem.matrix, problem.height
        self.lu = RationalLU({variable: matrix[variable] for variable in basic}, poll)
        kept = {step.variable for step in self.lu.eliminations}
        if len(kept) < height:
            bare = set(range(height)) - {step.row for step in self.lu.eliminations}
            kept.update(len(matrix) - height + row for row in bare)
            self.lu = RationalLU({variable: matrix[variable] for variable in kept}, poll)
        self.rows = [variable for variable in layout if variable in kept]
        self.columns = [variable for variable in layout if variable not in kept]
        self._lines: dict[int, Sparse] = {}
        self._priced: tuple[Sparse, list[Fraction]] | None = None

    def exchanged(self, first: int, second: int) -> Frame:
        swap = {first: second, second: first}
        layout = [swap.get(variable, variable) for variable in self.rows + self.columns]
        return Frame(self.problem, layout, layout[: len(self.rows)], self.poll)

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
            prices = [Fraction()] * len(self.problem.matrix)
            charges = self.transposed_times({variable: cost[variable] for variable in self.rows if variable in cost})
            for variable in self.columns:
                prices[variable] = cost.get(variable, Fraction()) - charges.get(variable, 0)
            self._priced = cost, prices
        return self._priced[1]

    def times(self, by_column: Sparse) -> Sparse:
        """T x."""
        total: Sparse = {}
        for variable, value in by_column.items():
            if value:
                subtract(total, -value, self.problem.matrix[variable])
        return self.lu.solve(total)

    def transposed_times(self, by_row: Sparse) -> Sparse:
        """T' y. The multipliers are long fractions, and over one denominator their sums need no long gcd."""
        multipliers = self.lu.solve_transposed(by_row)
        denominator = lcm(*{multiplier.denominator for multiplier in multipliers.values()})
        whole = {row: multiplier * denominator for row, multiplier in multipliers.items()}
        products = {}
        for variable in self.columns:
            self.poll()
            if total := dot(self.problem.matrix[variable], whole):
                products[variable] = total / denominator
        return products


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

    def faults(self, variables: Iterable[int]) -> dict[int, Number]:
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
        faults, statuses = self.faults(self.rows), list(self.statuses)
        cost = {variable: Fraction(-1 if shortfall > 0 else 1) for variable, shortfall in faults.items()}
        offset = Fraction()
        for variable, shortfall in faults.items():
            statuses[variable] = BELOW if shortfall > 0 else ABOVE
            offset -= cost[variable] * Fraction((self.lower if shortfall > 0 else self.upper)[variable])
        twin = copy(self)
        twin.problem, twin.statuses = self.problem._replace(cost=cost, offset=offset), statuses
        return twin


def _rest(lower: Number, upper: Number, wanted: int) -> tuple[int, Fraction]:
    """A nonbasic variable's place and value: at the wanted bound if it has it, else at the other, else at zero."""
    if upper < inf and (lower == -inf or (wanted == AT_UPPER and lower != upper)):
        return AT_UPPER, Fraction(upper)
    return (AT_LOWER, Fraction(lower)) if lower > -inf else (AT_ZERO, Fraction())
