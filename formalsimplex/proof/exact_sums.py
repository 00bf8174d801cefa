"""Some sums of `M'v`, held exactly, while corrections of v drive them toward zero.

Each multiplier is a number in base 2**30, in its own unit. A round takes the residuals through a float LU, rounds the
corrections to one more digit for each multiplier, and adds those digits' terms to the sums in integers. The long
multipliers are never formed. The LU only proposes: whatever digits it gives, the sums are exactly theirs.

Z. Wan, "An algorithm to solve integer linear systems exactly using numerical methods", Journal of Symbolic Computation
41 (2006), 621-632.
"""

from __future__ import annotations

from math import inf

try:
    import cython
except ImportError:
    from formalsimplex.base import no_cython as cython
import numpy as np

from formalsimplex.base.tolerances import DEPENDENT_EQUATION, FLOAT_BITS
from formalsimplex.model.matrix import Matrix
from formalsimplex.proof.integer_matrix import LIMB_BITS, LIMB_MASK

if not cython.compiled:
    from formalsimplex.base.arrays import GivenReals, Ints, Reals
    from formalsimplex.base.powers import exponent_of, times_power_of_two
    from formalsimplex.base.workspace import spare_ints, spare_reals, zero_ints, zero_reals
    from formalsimplex.linalg.lu.underdetermined import Underdetermined
    from formalsimplex.proof.integer_matrix import IntegerMatrix

BASE = 2.0**LIMB_BITS
MAX_DIGIT = 4.0 * BASE
CARRY_LIMBS = 4  # Above a sum's longest coefficient: for the digits, and for up to 2**31 terms in each round.
ROUNDS_PER_DIGIT = 4  # An LU that gains less is given up.


class ExactSums:
    """Equation e is the sum over column `equations[e]`. Only multipliers that are not zero take part, as *unknowns*.

    An unknown's unit is the power of two just below it, and its digit at `place` counts `BASE**(place - depth - 1)`
    units. Each coefficient, times that unit and one factor for its whole equation, is an integer, and is cut into
    *pieces* of one limb. A sum has the limbs from `bottom[e]` on, each between -BASE / 2 and BASE / 2.

    No multiplier has moved by more than the share `moved` of itself.
    """

    def __init__(self, integers: IntegerMatrix, equations: Ints, multipliers: GivenReals, bits: int) -> None:
        self.multipliers, self.count, self.bits = multipliers, len(equations), bits
        self.depth = self.place = self.lowest = bits // LIMB_BITS + 2
        self.moved, self.rounds = 0.0, 0
        self.lu: Underdetermined | None = None
        self.gather(integers, equations)
        self.cut_into_pieces(integers)
        self.add_multipliers()

    def add_multipliers(self) -> None:
        self.digit, self.change = np.zeros(self.unknowns, np.int64), zero_reals(self.unknowns)
        self.step, self.residual = spare_reals(self.unknowns), spare_reals(self.count)
        for u in range(self.unknowns):
            self.step[u] = times_power_of_two(self.multipliers[self.row_of[u]], LIMB_BITS - self.exponent[u])
        self.add_digits()
        for u in range(self.unknowns):  # Two digits hold a float exactly.
            self.step[u] = (self.step[u] - self.digit[u]) * BASE
        self.place -= 1
        self.add_digits()

    def gather(self, integers: IntegerMatrix, equations: Ints) -> None:
        """Number the unknowns, and list the terms of each equation."""
        integers.convert(equations)
        start, row, value = integers.matrix[1:]
        rows, room = len(self.multipliers), 0
        for e in range(self.count):
            room += start[equations[e] + 1] - start[equations[e]]
        self.first_term, self.nonzero, self.unknown = zero_ints(self.count + 1), spare_ints(room), spare_ints(room)
        self.coefficient, self.row_of, self.exponent = spare_reals(room), spare_ints(rows), spare_ints(rows)
        number, self.unknowns, t = zero_ints(rows), 0, 0
        for e in range(self.count):
            for k in range(start[equations[e]], start[equations[e] + 1]):
                i = row[k]
                if self.multipliers[i] != 0.0:
                    if number[i] == 0:
                        self.row_of[self.unknowns], self.exponent[self.unknowns] = i, exponent_of(self.multipliers[i])
                        number[i] = self.unknowns = self.unknowns + 1
                    self.nonzero[t], self.unknown[t] = k, number[i] - 1
                    self.coefficient[t] = times_power_of_two(value[k], self.exponent[number[i] - 1])
                    t += 1
            self.first_term[e + 1] = t

    def cut_into_pieces(self, integers: IntegerMatrix) -> None:
        room = 0
        for t in range(self.first_term[self.count]):
            room += integers.last[self.nonzero[t]] - integers.first[self.nonzero[t]] + 1
        self.piece, self.piece_unknown, self.piece_limb = spare_ints(room), spare_ints(room), spare_ints(room)
        self.first_piece, self.bottom = np.zeros((2, self.count + 1), np.int64)
        self.width, self.top, self.norm = zero_ints(self.count), zero_ints(self.count), zero_reals(self.count)
        self.pieces = 0
        for e in range(self.count):
            least = FLOAT_BITS
            for t in range(self.first_term[e], self.first_term[e + 1]):
                least = min(least, self.exponent[self.unknown[t]])
            for t in range(self.first_term[e], self.first_term[e + 1]):
                self.cut(integers, t, self.exponent[self.unknown[t]] - least)
            self.first_piece[e + 1] = self.pieces
            self.measure(e)
            self.bottom[e + 1] = self.bottom[e] + self.depth + self.width[e] + CARRY_LIMBS + 1
        self.limb = np.zeros(self.bottom[self.count], np.int64)

    def cut(self, integers: IntegerMatrix, t: int, shift: int) -> None:
        """Add the pieces of term t's coefficient, times `2**shift`."""
        k, carry = self.nonzero[t], 0
        for at in range(integers.first[k], integers.last[k] + 1):
            whole = int(integers.limbs[at]) if at < integers.last[k] else 0
            whole = (whole << int(shift % LIMB_BITS)) + carry
            piece, carry = whole & LIMB_MASK, whole >> LIMB_BITS
            if piece != 0:
                self.piece[self.pieces] = piece if self.coefficient[t] > 0.0 else -piece
                self.piece_unknown[self.pieces] = self.unknown[t]
                self.piece_limb[self.pieces] = shift // LIMB_BITS + at - integers.first[k]
                self.pieces += 1

    def measure(self, e: int) -> None:
        """The sum of the equation's coefficients, unsigned, is `norm[e] * BASE**width[e]`."""
        for p in range(self.first_piece[e], self.first_piece[e + 1]):
            self.width[e] = max(self.width[e], self.piece_limb[p])
        for p in range(self.first_piece[e], self.first_piece[e + 1]):
            self.norm[e] += times_power_of_two(abs(self.piece[p]), LIMB_BITS * (self.piece_limb[p] - self.width[e]))

    # ---- Exact arithmetic ----

    def add_digits(self) -> None:
        """Round `step` to the digits at `place`, and add their terms to the sums."""
        self.lowest = min(self.lowest, self.place)  # The limbs below are still zero.
        for u in range(self.unknowns):
            self.digit[u] = int(self.step[u] + (0.5 if self.step[u] > 0.0 else -0.5))
        for e in range(self.count):
            first = self.bottom[e] + self.place
            for p in range(self.first_piece[e], self.first_piece[e + 1]):
                product, at = self.digit[self.piece_unknown[p]] * self.piece[p], first + self.piece_limb[p]
                self.limb[at] += product & LIMB_MASK
                self.limb[at + 1] += product >> LIMB_BITS
            self.carry(e)

    def carry(self, e: int) -> None:
        """Bring the limbs back within half the base, and find the highest that is not zero, or else the lowest."""
        bottom, at, carry = self.bottom[e], self.place, 0
        while at <= self.place + self.width[e] + 1 or carry != 0:
            whole = self.limb[bottom + at] + carry
            carry = (whole + (LIMB_MASK + 1) // 2) >> LIMB_BITS
            self.limb[bottom + at] = whole - carry * (LIMB_MASK + 1)
            at += 1
        at = max(at - 1, self.top[e])
        while at > self.lowest and self.limb[bottom + at] == 0:
            at -= 1
        self.top[e] = at

    def leading(self, e: int) -> float:
        """The sum over the sum of its coefficients, in units of `BASE**(top[e] - width[e])`."""
        at, total = self.bottom[e] + self.top[e], 0.0
        for below in range(min(self.top[e], 2), -1, -1):
            total = total / BASE + self.limb[at - below]
        return float(total / self.norm[e])

    def sign(self, e: int) -> float:
        return float(self.limb[self.bottom[e] + self.top[e]])

    def left_times(self, e: int, size: float, bound: float) -> float:
        """What is left of a sum of this size, times a bound, without sign. An infinite bound counts as 2**1024."""
        power = LIMB_BITS * (self.top[e] - self.width[e] - self.depth - 1) + exponent_of(size) + 1
        if bound == 0.0:
            return 0.0
        power += exponent_of(bound) + 1 if abs(bound) < inf else FLOAT_BITS
        return times_power_of_two(abs(self.leading(e)), power)

    # ---- Corrections in floats ----

    def refine(self, bits: int) -> bool:
        """Go on until the corrections are below `2**-bits` of the multipliers. False if they do not shrink."""
        if self.lu is None:
            self.lu = Underdetermined(self.float_matrix(), DEPENDENT_EQUATION)
        last = max(self.depth - bits // LIMB_BITS - 1, 0)
        while self.place > last:
            largest = self.propose()
            if largest == 0.0:
                return True
            self.rounds += 1
            if not (largest < inf and self.rounds <= ROUNDS_PER_DIGIT * self.depth and self.choose_place(largest)):
                return False
            self.add_digits()
            self.note_move()
        return True

    def float_matrix(self) -> Matrix:
        """A column for each equation, whose coefficients add up to 1 without their signs."""
        terms = self.first_term[self.count]
        values = np.empty(terms)
        value = values
        for e in range(self.count):
            total = 0.0
            for t in range(self.first_term[e], self.first_term[e + 1]):
                total += abs(self.coefficient[t])
            for t in range(self.first_term[e], self.first_term[e + 1]):
                value[t] = self.coefficient[t] / total
        return Matrix(
            (self.unknowns, self.count), np.asarray(self.first_term), np.asarray(self.unknown)[:terms], values
        )

    def propose(self) -> float:
        """Leave the correction in `step`, in digits at `place`, and return its largest entry."""
        assert self.lu is not None
        for k in range(self.lu.rank):
            e = self.lu.chosen[k]
            power = LIMB_BITS * (self.top[e] - self.width[e] - self.place)
            self.residual[k] = -times_power_of_two(self.leading(e), power)
        return self.lu.solve(self.residual, self.step)

    def choose_place(self, largest: float) -> bool:
        """The lowest at which the correction fits in one digit. False if it is larger than the multipliers."""
        power = 0
        while self.place > 0 and times_power_of_two(largest, power) * BASE < MAX_DIGIT:
            self.place, power = self.place - 1, power + LIMB_BITS
        while times_power_of_two(largest, power) >= MAX_DIGIT:
            self.place, power = self.place + 1, power - LIMB_BITS
        for u in range(self.unknowns):
            self.step[u] = times_power_of_two(self.step[u], power)
        return self.place <= self.depth

    def note_move(self) -> None:
        unit, largest = times_power_of_two(1.0, LIMB_BITS * (self.place - self.depth - 1)), 0.0
        for u in range(self.unknowns):
            self.change[u] += unit * self.digit[u]
            largest = max(largest, abs(unit * self.digit[u]))
        self.moved += largest

    def corrected(self, collapsed: float) -> Reals:
        """The multipliers in floats. One that has shrunk to this share of itself was round-off, and becomes zero."""
        result = np.array(self.multipliers)
        new = result
        for u in range(self.unknowns):
            i = self.row_of[u]
            value = new[i] + times_power_of_two(self.change[u], self.exponent[u])
            new[i] = value if abs(value) > collapsed * abs(new[i]) else 0.0
        return result
