"""A sparse LU factorisation modulo a prime, where no number grows and no pivot is too small.

The order is chosen for sparsity alone: the pivot is the better of the best entry in a shortest column and the best
entry in a shortest row. H. M. Markowitz, "The elimination form of the inverse and its application to linear
programming", Management Science 3 (1957), 255-269.
"""

from __future__ import annotations

from collections.abc import Mapping, Sized
from functools import cache
from heapq import heapify, heappop, heappush
from typing import NamedTuple

from formalsimplex.exact.ratios import Line
from formalsimplex.exact.work import WorkMeter, product_work


class ModularPivot(NamedTuple):
    """`rest` is the pivot's row of U without it, and `multiples` is its column of L."""

    row: int
    column: int
    inverse: int
    rest: Line
    multiples: Line


@cache
def prime(bits: int, attempt: int = 0) -> int:
    """Return a prime of this length by Fermat's test, another for each attempt, far from any power of 2 or 10."""
    power = 7**bits
    candidate: int = prime(bits, attempt - 1) - 2 if attempt else power >> (power.bit_length() - bits) | 1
    while any(candidate % base == 0 for base in (3, 5, 7, 11, 13)) or pow(2, candidate - 1, candidate) != 1:
        candidate -= 2
    return candidate


def eliminate(columns: Mapping[int, Line], modulus: int, meter: WorkMeter) -> list[ModularPivot]:
    """The pivots of a largest set of columns that are independent modulo the prime, and hence independent."""
    active, pivots = _ActiveMatrix(columns, modulus, meter), []
    while (place := active.sparsest_pivot()) is not None:
        pivots.append(active.eliminate(*place))
    return pivots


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

    def __init__(self, columns: Mapping[int, Line], modulus: int, meter: WorkMeter) -> None:
        self._modulus, self._meter = modulus, meter
        self._entry_work = 3 * product_work(modulus.bit_length(), modulus.bit_length())
        meter.spend(sum(map(len, columns.values())))
        residues = {key: {i: a % modulus for i, a in line.items() if a % modulus} for key, line in columns.items()}
        self._columns = {key: set(line) for key, line in residues.items()}
        self._rows: dict[int, Line] = {}
        for key, line in residues.items():
            for row, entry in line.items():
                self._rows.setdefault(row, {})[key] = entry
        self._row_order, self._column_order = _ShortestFirst(self._rows), _ShortestFirst(self._columns)

    def sparsest_pivot(self) -> tuple[int, int] | None:
        row, column = self._row_order.shortest(), self._column_order.shortest()
        if row is None or column is None:
            return None
        entries = [(other, column) for other in self._columns[column]] + [(row, other) for other in self._rows[row]]
        return min(entries, key=self._most_fill)

    def _most_fill(self, entry: tuple[int, int]) -> int:
        return (len(self._rows[entry[0]]) - 1) * (len(self._columns[entry[1]]) - 1)

    def eliminate(self, row: int, column: int) -> ModularPivot:
        rows, modulus = self._rows, self._modulus
        rest = rows.pop(row)
        inverse = pow(rest.pop(column), -1, modulus)
        multiples = {other: rows[other].pop(column) * inverse % modulus for other in self._columns.pop(column) - {row}}
        self._meter.spend(5 + modulus.bit_length() / 8 + 2 * len(rest))
        for other, multiple in multiples.items():
            self._meter.spend(2 + len(rest) * self._entry_work)
            self._subtract(rows[other], multiple, rest)
            self._row_order.changed(other)
        for touched in rest:
            pattern = self._columns[touched]
            pattern.difference_update(multiples, (row,))
            pattern.update([other for other in multiples if touched in rows[other]])
            self._column_order.changed(touched)
        return ModularPivot(row, column, inverse, rest, multiples)

    def _subtract(self, target: Line, multiple: int, line: Line) -> None:
        modulus, held = self._modulus, target.get
        for key, entry in line.items():
            if residue := (held(key, 0) - multiple * entry) % modulus:
                target[key] = residue
            else:
                target.pop(key, None)
