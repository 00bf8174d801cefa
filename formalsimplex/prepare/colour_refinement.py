"""Colour refinement: sort the columns, and the rows, into classes of lines that the matrix cannot tell apart.

Two lines stay in a class while they have the same entries in each class of crossing lines. A line's *signature* is a
sum of hashes, one for each entry with its crossing line's colour. Only the lines that have just changed their colour
add to signatures, so a round costs what it changes, and a long chain no more than a few passes over the matrix.
"""

from __future__ import annotations

try:
    import cython
except ImportError:
    from formalsimplex.base import no_cython as cython
import numpy as np

from formalsimplex.base.tolerances import FOLD_IGNORED_BITS
from formalsimplex.model.matrix import Matrix

if not cython.compiled:
    from formalsimplex.base.arrays import Reals, Words

NONE = -1
# Of an entry that is added to a signature, and of a line that is looked up by its signature.
ENTRY_WORK, LINE_WORK = 2, 16
# All hashing is modulo 2 to the 64. The multiplier is that over the golden ratio.
MULTIPLIER, HALF_WORD = np.uint64(0x9E3779B97F4A7C15), np.uint64(32)
IGNORED_BITS, HALF_STEP = np.uint64(FOLD_IGNORED_BITS), np.uint64(1 << (FOLD_IGNORED_BITS - 1))


def mixed(word: np.uint64) -> np.uint64:
    """Hash a word. Different words have different hashes."""
    word = (word ^ (word >> HALF_WORD)) * MULTIPLIER
    word = (word ^ (word >> HALF_WORD)) * MULTIPLIER
    return word ^ (word >> HALF_WORD)


def rounded(bits: np.uint64) -> np.uint64:
    """Round the last bits of a float away."""
    return (bits + HALF_STEP) >> IGNORED_BITS


class Colouring:
    """The classes of a matrix's columns. Column j has the colour `colour[j]`, and `size[c]` columns have the colour c.

    They start as the classes of equal `levels`, each of which has one number for each column.
    """

    def __init__(self, matrix: Matrix, levels: list[Reals]) -> None:
        self.lines = lines = matrix.shape[1]
        self.start, self.crossing, self.bits = matrix.start, matrix.row, matrix.value.view(np.uint64)
        self.colour, self.size = np.zeros(lines, np.int32), np.full(lines, lines, np.int32)
        self.salt = np.full(lines, MULTIPLIER, np.uint64)  # A pseudo-random word for each colour.
        self.classes, self.work = min(lines, 1), 0
        # The lines whose signatures have been added to, and those whose colours the crossing lines have yet to hear.
        self.touched, self.touched_count = np.arange(lines + 1, dtype=np.int32), lines
        self.changed, self.changed_count = np.zeros(lines, np.int32), 0
        self.signature, self.is_touched = np.zeros(lines, np.uint64), np.zeros(lines, np.int8)
        # A part is the touched lines that have the same colour and signature.
        self.part_of, self.part_size, self.part_colour = np.zeros((3, lines), np.int32)
        self.part_key, self.largest_part = np.zeros(lines, np.uint64), np.full(lines, NONE, np.int32)
        self.table = np.empty(4 * lines + 2, np.int32)
        for level in levels:
            self._sign_with((level + 0.0).view(np.uint64))  # The sum turns -0 into 0.
        self._split()

    def change_all(self) -> None:
        """Have every line tell its colour in the next round."""
        self.changed, self.changed_count = np.arange(self.lines, dtype=np.int32), self.lines

    def refine(self, other: Colouring) -> None:
        """Split the classes of the crossing lines, `other`, by the colours that have changed here."""
        for k in range(self.changed_count):
            self._tell(other, self.changed[k])
        self.changed_count = 0
        other._split()

    def _sign_with(self, bits: Words) -> None:
        for line in range(self.lines):
            self.signature[line] = mixed(self.signature[line] + rounded(bits[line]))

    def _tell(self, other: Colouring, line: int) -> None:
        salt, count = self.salt[self.colour[line]], other.touched_count
        for k in range(self.start[line], self.start[line + 1]):
            crossing = self.crossing[k]
            other.signature[crossing] += mixed(salt + rounded(self.bits[k]))
            other.touched[count] = crossing
            count += 0 if other.is_touched[crossing] else 1
            other.is_touched[crossing] = 1
        other.touched_count = count
        self.work += LINE_WORK + ENTRY_WORK * (self.start[line + 1] - self.start[line])

    def _split(self) -> None:
        self._colour_parts(self._find_parts())
        self.changed_count = 0
        for k in range(self.touched_count):
            line, colour = self.touched[k], self.part_colour[self.part_of[k]]
            if colour != self.colour[line]:
                self.colour[line], self.changed[self.changed_count] = colour, line
                self.changed_count += 1
            # A class of one cannot split, so its line keeps the mark and is never listed again.
            self.signature[line], self.is_touched[line] = 0, self.size[colour] == 1
        self.touched_count = 0

    def _find_parts(self) -> int:
        """Group the touched lines, in a hash table that is at most half full. Return the number of parts."""
        slots, parts = 2, 0
        while slots < 2 * self.touched_count:
            slots *= 2
        self.table[:slots] = NONE
        for k in range(self.touched_count):
            line = self.touched[k]
            key = self.signature[line] + self.salt[self.colour[line]]
            slot = self._slot(key, self.colour[line], slots - 1)
            if self.table[slot] == NONE:
                self.table[slot], self.part_key[parts] = parts, key
                self.part_colour[parts], self.part_size[parts] = self.colour[line], 0
                parts += 1
            self.part_of[k] = self.table[slot]
            self.part_size[self.table[slot]] += 1
        self.work += LINE_WORK * self.touched_count
        return parts

    def _slot(self, key: np.uint64, colour: int, mask: int) -> int:
        """Return the slot that holds this part, or the empty one where it belongs."""
        slot = int(key >> HALF_WORD)
        slot &= mask
        while (part := self.table[slot]) != NONE and (self.part_key[part] != key or self.part_colour[part] != colour):
            slot = (slot + 1) & mask
        return slot

    def _colour_parts(self, parts: int) -> None:
        """Give each part a new colour. The old one stays with the untouched lines, or else with the largest part."""
        for part in range(parts):
            colour = self.part_colour[part]
            self.size[colour] -= self.part_size[part]
            largest = self.largest_part[colour]
            if largest == NONE or self.part_size[part] > self.part_size[largest]:
                self.largest_part[colour] = part
        for part in range(parts):
            colour = self.part_colour[part]
            is_largest = self.largest_part[colour] == part
            if is_largest:
                self.largest_part[colour] = NONE
            if not is_largest or self.size[colour] > 0:
                self.part_colour[part] = self.classes
                self.salt[self.classes] = mixed(self.salt[self.classes - 1])
                self.classes += 1
            self.size[self.part_colour[part]] = self.part_size[part]


def settle(teller: Colouring, hearer: Colouring, most_classes: float, most_work: float) -> bool:
    """Refine columns and rows in turn until no class splits. Return False at too many classes or too much work."""
    rounds = 0
    while rounds < 2 or teller.changed_count:
        if teller.classes + hearer.classes > most_classes or teller.work + hearer.work > most_work:
            return False
        if rounds < 2:
            teller.change_all()
        teller.refine(hearer)
        teller, hearer, rounds = hearer, teller, rounds + 1
    return teller.classes + hearer.classes <= most_classes
