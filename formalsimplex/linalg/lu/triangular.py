"""Solves with unit triangular matrices, at a cost that follows the nonzeros.

Rows and columns are numbered by the step at which they were eliminated, so a triangular solve visits them in plain
rising or falling order. In a *hypersparse* solve a bit for each step marks where the vector may be nonzero, and the
solve jumps from mark to mark, 64 steps to a word. That does the work of Gilbert and Peierls's depth-first search
without a second pass over the entries. J. R. Gilbert and T. Peierls, "Sparse partial pivoting in time proportional to
arithmetic operations", SIAM Journal on Scientific and Statistical Computing 9 (1988), 862-874.

When the result is expected to be *dense*, the mispredicted end of each short line costs more than the zeros would.
Then the solve sets no marks, and applies all the triangle's entries in one flat loop.
"""

from __future__ import annotations

try:
    import cython
except ImportError:
    from formalsimplex.base import no_cython as cython

import numpy as np

from formalsimplex.base.tolerances import NEGLIGIBLE

if not cython.compiled:
    from formalsimplex.base.arrays import Ints, Reals
    from formalsimplex.base.kernels import (
        compress,
        compress_scaled,
        count_marked,
        mark,
        next_marked,
        set_to_zero,
        subtract_entries,
        subtract_entries_backward,
        subtract_line,
        take_last_marked,
        words_for_marks,
    )
    from formalsimplex.base.workspace import spare_ints, zero_reals
    from formalsimplex.linalg.columns import AllColumns
    from formalsimplex.linalg.lu.storage import Lines, Triangle
    from formalsimplex.linalg.vector import Vector

MARKED_STEP_COST = 20  # What a step of a hypersparse solve takes, in visits to an entry by a dense one.
DENSE_SWITCH = 0.1  # A hypersparse solve goes on as a dense one once this share of the steps ahead is marked.


class TriangularSolve:
    """The right-hand side of a solve as it turns into the solution. It is zero between solves."""

    def __init__(self, capacity: int) -> None:
        self.value = zero_reals(capacity + 1)
        self.marks = np.zeros(words_for_marks(capacity), np.uint64)
        self.size, self.visited, self.visits = 0, spare_ints(capacity + 1), 0
        self.poll_every = 16 + capacity // 200  # Nonzeros between two counts of the marks.
        self.is_dense = False
        self.spent = 0  # Work, in about nanoseconds.

    def add(self, step: int, value: float) -> None:
        self.value[step] += value
        if not self.is_dense:
            mark(self.marks, step)

    def add_vector(self, vector: Vector, sign: float, step_of: Ints) -> None:
        for k in range(vector.count):
            self.add(step_of[vector.index[k]], sign * vector.value[k])

    def add_columns(self, matrix: AllColumns, variables: Ints, x: Vector, sign: float, step_of_row: Ints) -> None:
        """Add the combination `sign x` of the columns of these variables."""
        for at in range(x.count):
            variable, factor = variables[x.index[at]], sign * x.value[at]
            if variable >= matrix.columns:
                self.add(step_of_row[variable - matrix.columns], -factor)
            else:
                for k in range(matrix.start[variable], matrix.start[variable + 1]):
                    self.add(step_of_row[matrix.row[k]], factor * matrix.value[k])

    def expect(self, is_dense: bool) -> None:
        """Switch to a dense solve if `is_dense`. The marks are then dropped, so there is no way back."""
        if is_dense and not self.is_dense:
            self.is_dense = True
            for word in range(words_for_marks(self.size)):
                self.marks[word] = 0

    def add_line(self, lines: Lines, line: int, factor: float) -> None:
        if self.is_dense:
            self.spent += lines.end[line] - lines.start[line]
            subtract_line(self.value, lines.index, lines.value, lines.start[line], lines.end[line], -factor)
        else:
            self.add_marking(lines, line, factor)

    def add_marking(self, lines: Lines, line: int, factor: float) -> None:
        self.spent += 12 + 2 * (lines.end[line] - lines.start[line])
        for k in range(lines.start[line], lines.end[line]):
            step = lines.index[k]
            self.value[step] += factor * lines.value[k]
            mark(self.marks, step)

    def subtract_dots(self, lines: Lines, first: int, last: int) -> None:
        """Subtract from each of these steps in turn the product of its line with the steps before it."""
        for step in range(first, last):
            even, odd, k, end = 0.0, 0.0, lines.start[step], lines.end[step]
            self.spent += 6 + (end - k) // 2
            while k + 1 < end:  # Two sums, so that neither waits for the other's addition.
                even += self.value[lines.index[k]] * lines.value[k]
                odd += self.value[lines.index[k + 1]] * lines.value[k + 1]
                k += 2
            if k < end:
                even += self.value[lines.index[k]] * lines.value[k]
            self.value[step] -= even + odd

    def forward_dense(self, triangle: Triangle) -> None:
        short = triangle.first_start[triangle.long_from]
        self.spent += short + self.size // 4
        subtract_entries(self.value, triangle.lines.index, triangle.owner, triangle.lines.value, short)
        for step in range(triangle.long_from, triangle.laid_lines):
            self.apply_laid_line(triangle, step)

    def apply_laid_line(self, triangle: Triangle, step: int) -> None:
        if abs(self.value[step]) > NEGLIGIBLE:
            first, last = triangle.first_start[step], triangle.first_start[step + 1]
            self.spent += 8 + (last - first) // 2
            subtract_line(self.value, triangle.lines.index, triangle.lines.value, first, last, self.value[step])

    def forward_hypersparse(self, lines: Lines, first: int, last: int, is_live: Reals) -> None:
        """Apply the marked lines from `first` to before `last`, in rising order. Wipe a step whose `is_live` is 0."""
        negligible = NEGLIGIBLE
        step = next_marked(self.marks, first, self.size)
        while step < last:
            x = self.value[step] * is_live[step]
            if abs(x) > negligible:
                self.add_marking(lines, step, -x)
            else:
                self.value[step] = 0.0
            step = next_marked(self.marks, step + 1, self.size)

    def backward_etas(self, etas: Lines, first: int) -> None:
        """Apply and wipe the steps from `first` on, the last of them first."""
        negligible, step = NEGLIGIBLE, self.size
        while step >= first:
            step = step - 1 if self.is_dense else take_last_marked(self.marks, step)
            if step < first:
                break
            x, self.value[step] = self.value[step], 0.0
            if abs(x) > negligible:
                self.add_line(etas, step, -x)
        if step >= 0 and not self.is_dense:
            mark(self.marks, step)

    def backward(self, triangle: Triangle, scale: Reals, label: Ints, out: Vector) -> None:
        """Solve with lines that reach only earlier steps, and move the solution, times `scale`, to `out`.

        `out` has room for the live steps alone. A retired step has the scale 0, and must not get in even as a NaN.
        """
        out.count = 0
        top = triangle.laid_lines if self.is_dense else self.backward_hypersparse(triangle.lines, scale, label, out)
        if top > 0:
            self.backward_dense(triangle, top)
            out.count = compress_scaled(label, self.value, scale, top, NEGLIGIBLE, out.index, out.value, out.count)
            set_to_zero(self.value, self.size if top == triangle.laid_lines else top)

    def backward_at(self, triangle: Triangle, scale: Reals, step_of: Ints, wanted: Vector, out: Reals) -> int:
        """Do `backward` for only the wanted entries. Return about its time, in visits to an entry."""
        self.visits = 0
        top = triangle.laid_lines if self.is_dense else self.backward_in_place(triangle.lines, scale)
        if top > 0:
            self.backward_dense(triangle, top)
        self.pick(scale, step_of, wanted, out)
        if top > 0:
            set_to_zero(self.value, self.size)
            return int(MARKED_STEP_COST * self.visits + triangle.first_start[top] + self.size // 4)
        for k in range(self.visits):
            self.value[self.visited[k]] = 0.0
        return MARKED_STEP_COST * self.visits

    def pick(self, scale: Reals, step_of: Ints, wanted: Vector, out: Reals) -> None:
        for k in range(wanted.count):
            step = step_of[wanted.index[k]]
            out[k] = self.value[step] * scale[step]

    def take_product(self, other: Vector) -> float:
        """Return the product with `other`, and end the solve there."""
        total = 0.0
        for k in range(other.count):
            total += other.value[k] * self.value[other.index[k]]
        self.clear()
        return total

    def clear(self) -> None:
        if self.is_dense:
            set_to_zero(self.value, self.size)
            return
        step = take_last_marked(self.marks, self.size)
        while step >= 0:
            self.value[step] = 0.0
            step = take_last_marked(self.marks, step)

    def backward_dense(self, triangle: Triangle, top: int) -> None:
        """Apply all the lines below `top`, the last of them first."""
        for step in range(top - 1, triangle.long_from - 1, -1):
            self.apply_laid_line(triangle, step)
        short = triangle.first_start[min(top, triangle.long_from)]
        self.spent += short + self.size // 2
        subtract_entries_backward(self.value, triangle.lines.index, triangle.owner, triangle.lines.value, short)

    def backward_hypersparse(self, lines: Lines, scale: Reals, label: Ints, out: Vector) -> int:
        """Solve along the marks. Return 0 at the end, or the step below which to go on as a dense solve."""
        count, negligible, next_poll = 0, NEGLIGIBLE, self.poll_every
        step = take_last_marked(self.marks, self.size)
        while step >= 0:
            x = self.value[step]
            self.value[step] = 0.0
            if abs(x * scale[step]) > negligible:
                out.index[count], out.value[count] = label[step], x * scale[step]
                count += 1
                self.add_marking(lines, step, -x)
            if count == next_poll:
                next_poll += self.poll_every
                if self.has_filled_below(step):
                    break
            step = take_last_marked(self.marks, step)
        out.count = count
        return max(step, 0)

    def backward_in_place(self, lines: Lines, scale: Reals) -> int:
        count, negligible, next_poll = 0, NEGLIGIBLE, self.poll_every
        step = take_last_marked(self.marks, self.size)
        while step >= 0:
            self.visited[count] = step
            count += 1
            if abs(self.value[step] * scale[step]) > negligible:
                self.add_marking(lines, step, -self.value[step])
            if count == next_poll:
                next_poll += self.poll_every
                if self.has_filled_below(step):
                    break
            step = take_last_marked(self.marks, step)
        self.visits = count
        return max(step, 0)

    def has_filled_below(self, step: int) -> bool:
        """Switch to a dense solve if many steps below this one are marked, and return whether the solve is dense."""
        if step > 0 and count_marked(self.marks, step) > DENSE_SWITCH * step:
            self.expect(True)
        return self.is_dense

    def copy_to(self, out: Vector) -> None:
        if self.is_dense:
            out.count = compress(self.value, self.size, NEGLIGIBLE, out.index, out.value)
            return
        count, negligible = 0, NEGLIGIBLE
        step = next_marked(self.marks, 0, self.size)
        while step < self.size:
            out.index[count], out.value[count] = step, self.value[step]
            count += 1 if abs(self.value[step]) > negligible else 0
            step = next_marked(self.marks, step + 1, self.size)
        out.count = count
