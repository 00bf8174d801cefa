"""FTRAN and BTRAN with a basis of integer columns, in exact arithmetic.

The basis is brought to block triangular form. A solve is then a substitution that visits only the blocks that its
right-hand side reaches, and each number is only as long as its own part of the basis makes it. Pivots add eta vectors,
as in the product form of the inverse. Columns are known by their variables, never by a position.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from heapq import heapify, heappop, heappush
from itertools import count
from typing import NamedTuple

from formalsimplex.exact.form import IntegerForm
from formalsimplex.exact.integers import LONG, gcd
from formalsimplex.exact.lu.adjugate import AdjugateSolver
from formalsimplex.exact.lu.blocks import Block, SingularBasis, triangular_blocks
from formalsimplex.exact.lu.lifting import LiftingSolver
from formalsimplex.exact.lu.modular_lu import eliminate, prime
from formalsimplex.exact.ratios import (
    ZERO,
    Line,
    Ratio,
    Ratios,
    over_one_denominator,
    quotient,
    reduced,
    subtract_multiple,
    without_zeros,
)
from formalsimplex.exact.work import WorkMeter, product_work

LARGEST_ADJUGATE = 12  # The work of an adjugate grows with the cube of the size, and beyond this lifting is quicker.
REPAIR_PRIME_BITS = 61


class _Eta(NamedTuple):
    """The entering variable's column of the tableau is `pivot` for the leaving one and `rest`, over `denominator`."""

    entering: int
    leaving: int
    pivot: int
    rest: Line
    denominator: int


class ExactFactors:
    """The block triangular form of a basis, with its etas. Raises SingularBasis. Each `attempt` takes a new prime."""

    def __init__(self, form: IntegerForm, basic: Iterable[int], meter: WorkMeter, attempt: int = 0) -> None:
        columns = {variable: form.columns[variable] for variable in sorted(basic)}
        self.basic, self._meter = frozenset(columns), meter
        meter.spend(6 * len(columns) + 0.5 * sum(map(len, columns.values())))
        rows: dict[int, Line] = {row: {} for row in range(len(form.rows))}
        for variable, column in columns.items():
            for row, entry in column.items():
                rows[row][variable] = entry
        blocks = triangular_blocks(rows, columns, meter)
        solvers = [self._block_solver(rows, block, attempt) for block in blocks]
        self._forward = _Substitution(blocks, solvers, columns, False, meter)
        self._backward = _Substitution([block[::-1] for block in reversed(blocks)], solvers[::-1], rows, True, meter)
        self._etas: list[_Eta] = []
        self.eta_work = 0.0  # What the etas have cost the solves so far.

    def _block_solver(self, rows: dict[int, Line], block: Block, attempt: int) -> int | AdjugateSolver | LiftingSolver:
        equations, variables = block
        if len(variables) == 1:
            return rows[equations[0]][variables[0]]
        position = {variable: k for k, variable in enumerate(variables)}
        inside = [{position[key]: entry for key, entry in rows[row].items() if key in position} for row in equations]
        if len(variables) <= LARGEST_ADJUGATE:
            return AdjugateSolver(inside, self._meter)
        return LiftingSolver(inside, attempt, self._meter)

    def ftran(self, by_row: Ratios) -> Ratios:
        """The x, by variable and with no zeros, for which B x is the given vector."""
        solution, meter = self._forward.solve(by_row), self._meter
        began = meter.spent
        for eta in self._etas:
            if (at_pivot := solution.pop(eta.leaving, ZERO))[0]:
                above, below = step = reduced(quotient(at_pivot, (eta.pivot, 1)), meter)
                subtract_multiple(solution, step, eta.rest, meter)
                solution[eta.entering] = above * eta.denominator, below
        meter.spend(0.1 * len(self._etas))
        self.eta_work += meter.spent - began
        return without_zeros(solution) if self._etas else solution

    def btran(self, by_variable: Ratios) -> Ratios:
        """The y, by row and with no zeros, for which B' y is the given vector."""
        right, meter = dict(by_variable), self._meter
        began = meter.spent
        for eta in reversed(self._etas):
            above, below = right.pop(eta.entering, ZERO)
            total = {0: (above * eta.denominator, below)}
            meter.spend(0.5 + 0.03 * min(len(right), len(eta.rest)))
            for variable in right.keys() & eta.rest.keys():
                subtract_multiple(total, right[variable], {0: eta.rest[variable]}, meter)
            if total[0][0]:
                right[eta.leaving] = reduced(quotient(total[0], (eta.pivot, 1)), meter)
        self.eta_work += meter.spent - began
        return self._backward.solve(right)

    def update(self, entering: int, leaving: int, column: Line, denominator: int) -> None:
        """Exchange two variables, given the FTRAN of the entering one's column."""
        rest = dict(column)
        self._etas.append(_Eta(entering, leaving, rest.pop(leaving), rest, denominator))


def factorise(form: IntegerForm, basic: Iterable[int], meter: WorkMeter) -> ExactFactors:
    """Factorise columns that are known to be a basis, with one prime after another until one serves."""
    variables = list(basic)
    for attempt in count():
        try:
            return ExactFactors(form, variables, meter, attempt)
        except SingularBasis:
            continue
    raise AssertionError("unreachable")


def factorise_repaired(form: IntegerForm, basic: Iterable[int], meter: WorkMeter) -> ExactFactors:
    """Factorise any set of variables: dependent ones are left out, and logicals fill the gaps."""
    variables = list(basic)
    try:
        return ExactFactors(form, variables, meter)
    except SingularBasis:
        pivots = eliminate(
            {variable: form.columns[variable] for variable in variables}, prime(REPAIR_PRIME_BITS), meter
        )
    bare = set(range(len(form.rows))) - {pivot.row for pivot in pivots}
    return factorise(form, [*(pivot.column for pivot in pivots), *map(form.logical, bare)], meter)


class _Substitution:
    """One direction through the blocks. A block of one equation has its pivot in place of a solver.

    `lines` gives each unknown's entries by equation.
    """

    def __init__(
        self,
        blocks: Sequence[Sequence[list[int]]],
        solvers: Sequence[int | AdjugateSolver | LiftingSolver],
        lines: dict[int, Line],
        transposed: bool,
        meter: WorkMeter,
    ) -> None:
        self._blocks, self._solvers, self._transposed, self._meter = blocks, solvers, transposed, meter
        self._block_of = block_of = {equation: k for k, (equations, _) in enumerate(blocks) for equation in equations}
        self._beyond = {
            unknown: {equation: entry for equation, entry in lines[unknown].items() if block_of[equation] != k}
            for k, (_, unknowns) in enumerate(blocks)
            for unknown in unknowns
        }

    def solve(self, given: Ratios) -> Ratios:
        right, block_of, last = dict(given), self._block_of, -1
        solution: Ratios = {}
        reached = [block_of[equation] for equation in right]
        heapify(reached)
        while reached:
            if (k := heappop(reached)) == last:
                continue
            last = k
            for unknown, value in self._solve_block(k, right):
                solution[unknown], line = value, self._beyond[unknown]
                for equation in line:
                    if equation not in right:
                        heappush(reached, block_of[equation])
                subtract_multiple(right, value, line, self._meter)
        return solution

    def _solve_block(self, k: int, right: Ratios) -> Sequence[tuple[int, Ratio]]:
        (equations, unknowns), solver, meter = self._blocks[k], self._solvers[k], self._meter
        if isinstance(solver, int):
            total = right[equations[0]]
            meter.spend(1.5 + total[0].bit_length() / 2e3)
            return [(unknowns[0], _divided(total, solver))] if total[0] else []
        whole, below = over_one_denominator({row: right[row] for row in equations if row in right}, meter)
        if not whole:
            return []
        numerators, denominator = solver.solve([whole.get(row, 0) for row in equations], self._transposed)
        meter.spend(len(numerators) * product_work(denominator.bit_length(), 64))
        common = below * denominator if below < LONG else denominator
        for numerator in numerators:
            common = gcd(numerator, common)
        denominator = below * denominator // common
        return [(unknown, (a // common, denominator)) for unknown, a in zip(unknowns, numerators, strict=True) if a]


def _divided(total: Ratio, pivot: int) -> Ratio:
    """A long denominator is left unreduced. It cannot outgrow the determinant, and others are likely to share it."""
    above, below = total
    if pivot < 0:
        above, pivot = -above, -pivot
    if below < LONG:
        below, pivot = 1, below * pivot
    if pivot == 1:
        return above, below
    common = gcd(above, pivot)
    return above // common, below * (pivot // common)
