"""Triangular solves whose cost follows the nonzeros.

Rows and columns are numbered by the step at which they were eliminated, so a triangular solve visits them in plain
rising or falling order. A bit for each step marks where the vector may be nonzero, and the sweep jumps from mark to
mark, 64 steps to a word. That does the work of Gilbert and Peierls's depth-first search without a second pass over
the entries. When the result is expected to be full, the sweep visits every step and sets no marks.
"""

from __future__ import annotations

try:
    import cython
except ImportError:
    from formalsimplex import no_cython as cython

import numpy as np

from formalsimplex.arrays import reals
from formalsimplex.tolerances import NEGLIGIBLE

if not cython.compiled:
    from formalsimplex.arrays import Ints, Reals
    from formalsimplex.tableau.kernels import mark, next_marked, take_last_marked
    from formalsimplex.tableau.lu.storage import Lines
    from formalsimplex.tableau.vector import Vector


class Sweep:
    """The right-hand side of a solve as it turns into the solution. It is zero between solves."""

    def __init__(self, capacity: int) -> None:
        self.value = reals(capacity + 1)
        self.marks = np.zeros(capacity // 64 + 1, np.uint64)
        self.size = 0
        self.is_full = False

    def add(self, step: int, value: float) -> None:
        self.value[step] += value
        mark(self.marks, step)

    def add_line(self, lines: Lines, line: int, factor: float) -> None:
        if self.is_full:
            for k in range(lines.start[line], lines.end[line]):
                self.value[lines.index[k]] += factor * lines.value[k]
        else:
            for k in range(lines.start[line], lines.end[line]):
                self.add(lines.index[k], factor * lines.value[k])

    def dot_line(self, lines: Lines, line: int) -> float:
        """Two sums, so that neither waits for the other's addition."""
        even, odd, k, end = 0.0, 0.0, lines.start[line], lines.end[line]
        while k + 1 < end:
            even += self.value[lines.index[k]] * lines.value[k]
            odd += self.value[lines.index[k + 1]] * lines.value[k + 1]
            k += 2
        if k < end:
            even += self.value[lines.index[k]] * lines.value[k]
        return even + odd

    def next_step(self, step: int) -> int:
        return step if self.is_full else next_marked(self.marks, step, self.size)

    def forward(self, lines: Lines, inverse_pivot: Reals, first: int, last: int) -> None:
        """Solve in place with a triangle whose line k, from `first` to before `last`, reaches only later steps."""
        negligible = NEGLIGIBLE
        step = self.next_step(first)
        while step < last:
            x = self.value[step] * inverse_pivot[step]
            if abs(x) > negligible:
                self.value[step] = x
                self.add_line(lines, step, -x)
            else:
                self.value[step] = 0.0
            step = self.next_step(step + 1)

    def backward(self, lines: Lines, inverse_pivot: Reals, last: int, label: Ints, out: Vector) -> None:
        """Solve with a triangle whose lines reach only earlier steps, and move the solution to `out`, under `label`."""
        count, negligible = 0, NEGLIGIBLE
        step = last - 1 if self.is_full else take_last_marked(self.marks, self.size)
        while step >= 0:
            x = self.value[step] * inverse_pivot[step]
            self.value[step] = 0.0
            if abs(x) > negligible:
                out.index[count], out.value[count] = label[step], x
                count += 1
                self.add_line(lines, step, -x)
            step = step - 1 if self.is_full else take_last_marked(self.marks, step)
        out.count = count
        if self.is_full:
            self.marks[:] = 0

    def copy_to(self, out: Vector, sign: float) -> None:
        count, negligible = 0, NEGLIGIBLE
        step = self.next_step(0)
        while step < self.size:
            out.index[count], out.value[count] = step, sign * self.value[step]
            count += 1 if abs(self.value[step]) > negligible else 0
            step = self.next_step(step + 1)
        out.count = count
