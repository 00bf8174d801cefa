"""A sparse LU factorisation in fractions.

No pivot is too small in exact arithmetic, so the order is chosen for sparsity alone (Markowitz, 1957): the pivot is
the better of the best entry in a shortest column and the best entry in a shortest row. Singletons thereby go first.
Columns are known by their variables and never by a position, so no permutation is kept.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sized
from fractions import Fraction
from heapq import heapify, heappop, heappush
from typing import NamedTuple, TypeAlias

Sparse: TypeAlias = dict[int, Fraction]  # It holds no zeros.


class Elimination(NamedTuple):
    """One pivot: `rest` is its row of U without it, and `multiples` is its column of L."""

    row: int
    variable: int
    pivot: Fraction
    rest: Sparse
    multiples: Sparse


class RationalLU:
    """B is a largest independent set of the given columns: those of `eliminations`. It solves only if B is square.

    One operation can be slow when the numbers are long, so `poll` is called all along, and may raise to stop the work.
    """

    def __init__(self, columns: Mapping[int, Sparse], poll: Callable[[], None]) -> None:
        self._poll = poll
        self.eliminations: list[Elimination] = []
        active = _ActiveMatrix(columns, poll)
        while (pivot := active.sparsest_pivot()) is not None:
            self.eliminations.append(active.eliminate(*pivot))

    def solve(self, by_row: Sparse) -> Sparse:
        """The x, by variable, for which B x is the given vector."""
        left = dict(by_row)
        for step in self.eliminations:
            if step.row in left:
                self._poll()
                subtract(left, left[step.row], step.multiples)
        solution: Sparse = {}
        for step in reversed(self.eliminations):
            self._poll()
            if total := left.get(step.row, 0) - dot(step.rest, solution):
                solution[step.variable] = total / step.pivot
        return solution

    def solve_transposed(self, by_variable: Sparse) -> Sparse:
        """The y, by row, for which B' y is the given vector."""
        left = dict(by_variable)
        solution: Sparse = {}
        for step in self.eliminations:
            if step.variable in left:
                self._poll()
                solution[step.row] = left[step.variable] / step.pivot
                subtract(left, solution[step.row], step.rest)
        for step in reversed(self.eliminations):
            self._poll()
            if total := dot(step.multiples, solution):
                subtract(solution, total, {step.row: Fraction(1)})
        return solution


def dot(short: Sparse, other: Sparse) -> Fraction:
    return sum((entry * other[key] for key, entry in short.items() if key in other), Fraction())


def subtract(target: Sparse, factor: Fraction, vector: Sparse) -> None:
    """target -= factor * vector, for a factor that is not zero."""
    for key, entry in vector.items():
        if key not in target:
            target[key] = -factor * entry
        elif difference := target[key] - factor * entry:
            target[key] = difference
        else:
            del target[key]


class _ShortestFirst:
    """Finds a shortest of some changing lines. The heap keeps old lengths, and drops each when it comes to the top."""

    def __init__(self, lines: Mapping[int, Sized]) -> None:
        self._lines = lines
        self._heap = [(len(line), key) for key, line in lines.items()]
        heapify(self._heap)

    def changed(self, key: int) -> None:
        heappush(self._heap, (len(self._lines[key]), key))

    def shortest(self) -> int | None:
        """The key of a shortest line among those that are not empty."""
        while self._heap:
            length, key = self._heap[0]
            if length and length == len(self._lines.get(key, ())):
                return key
            heappop(self._heap)
        return None


class _ActiveMatrix:
    """What is still to be eliminated: its entries by row, and its pattern by column."""

    def __init__(self, columns: Mapping[int, Sparse], poll: Callable[[], None]) -> None:
        self._poll = poll
        self._columns = {variable: set(column) for variable, column in columns.items()}
        self._rows: dict[int, Sparse] = {}
        for variable, column in columns.items():
            for row, entry in column.items():
                self._rows.setdefault(row, {})[variable] = entry
        self._row_order, self._column_order = _ShortestFirst(self._rows), _ShortestFirst(self._columns)

    def sparsest_pivot(self) -> tuple[int, int] | None:
        row, variable = self._row_order.shortest(), self._column_order.shortest()
        if row is None or variable is None:
            return None
        entries = [(other, variable) for other in self._columns[variable]] + [(row, other) for other in self._rows[row]]
        return min(entries, key=self._most_fill)

    def _most_fill(self, entry: tuple[int, int]) -> int:
        return (len(self._rows[entry[0]]) - 1) * (len(self._columns[entry[1]]) - 1)

    def eliminate(self, row: int, variable: int) -> Elimination:
        rest = self._rows.pop(row)
        pivot = rest.pop(variable)
        multiples = {other: self._rows[other].pop(variable) / pivot for other in self._columns.pop(variable) - {row}}
        for other, multiple in multiples.items():
            self._poll()
            subtract(self._rows[other], multiple, rest)
            self._row_order.changed(other)
        for touched in rest:
            pattern = self._columns[touched]
            pattern.difference_update(multiples, (row,))
            pattern.update(other for other in multiples if touched in self._rows[other])
            self._column_order.changed(touched)
        return Elimination(row, variable, pivot, rest, multiples)
