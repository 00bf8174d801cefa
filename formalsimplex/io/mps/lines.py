"""The data lines of an MPS file, read section by section into names and ledgers.

A line is split into fields, at blanks in the free format and by column in the fixed one. Empty fields are left out
of either, so one grammar serves both, and the number of fields tells whether an optional name is there.
"""

from __future__ import annotations

try:
    import cython
except ImportError:
    from formalsimplex.base import no_cython as cython

import numpy as np

from formalsimplex.io.errors import ORDERED_SETS, ReadError, number_fault, unsupported
from formalsimplex.io.parsing.entries import BOUND, CONSTANT
from formalsimplex.io.parsing.numerals import FRACTION, Numerals, fraction_of
from formalsimplex.io.text import Text

if not cython.compiled:
    from formalsimplex.io.parsing.scanner import Scanner
    from formalsimplex.io.parsing.tables import Ledger, NameTable

INFINITY = float("inf")
MAX_FIELDS = 7  # One more than any line may have.
FIXED_FIELDS = ((2, 3), (5, 12), (15, 22), (25, 36), (40, 47), (50, 61))  # First and last columns, from 1.
NAME_END = FIXED_FIELDS[1][1]
CARD_WIDTH = 72  # A punched card's sequence number stands beyond.
LINE_OF_ROWS = "a line of ROWS holds a type (N, L, G or E) and a name"
NUMBERS_OF_OBJECTIVE = ", and for one of several objectives its priority, weight, absolute and relative tolerance"
INDENTED_HEADER = "a header starts in column 1: remove the blanks before it"


class MpsLines(Scanner):
    """Each `read_` method takes the lines up to the next header, and leaves `line_start` there."""

    def __init__(self, text: Text, fixed: bool, headers: frozenset[str]) -> None:
        Scanner.__init__(self, text, True)
        self.numerals = Numerals(text, fortran_exponents=True)
        self.rows, self.columns = NameTable(text.data), NameTable(text.data)
        self.row_kinds = bytearray()
        self.terms, self.right_sides, self.ranges = Ledger(), Ledger(), Ledger()
        self.lower, self.upper, self.integers, self.marked = Ledger(), Ledger(), Ledger(), Ledger()
        self.other_sets: dict[str, tuple[int, str]] = {}  # By section: where one starts, and the one that is used.
        self.objectives: dict[int, list[float]] = {}  # The N rows that have four numbers.
        self.line_start = self._next = self._count = self._numeral = 0
        self._fixed, self._headers = fixed, headers
        self._column = -1
        self._sets = NameTable(text.data)
        self._in_marker = self._in_first_set = self._commented = False
        self._start, self._end = np.zeros(MAX_FIELDS, np.intp), np.zeros(MAX_FIELDS, np.intp)
        field_of_column = np.full(CARD_WIDTH + 1, -1, np.int8)
        for field, (first, last) in enumerate(FIXED_FIELDS):
            field_of_column[first : last + 1] = field
        self._field_of_column = field_of_column

    def next_line(self) -> str | None:
        """The next line that is neither blank nor a comment, whole. None at the end of the text."""
        if not self._advance():
            return None
        line = self.text.word(self.line_start, self._next - 1)
        return line[:CARD_WIDTH] if self._fixed else line

    def read_rows(self) -> None:
        while self._next_data():
            self._drop_comment(2, self.rows)
            if self._count == 6 and self._is(0, b"n"):
                numbers = [self._value(2), self._value(3), self._value(4), self._value(5)]
                self.objectives[len(self.row_kinds)] = numbers
            elif self._count != 2:
                raise self._error(LINE_OF_ROWS + (NUMBERS_OF_OBJECTIVE if self._is(0, b"n") else ""))
            if self._end[0] - self._start[0] != 1 or self.data[self._start[0]] not in b"NLGEnlge":
                raise self._error(f"{self._quote(0)} is no type of row: use N, L, G or E")
            if self.rows.add(self._start[1], self._end[1]) < len(self.row_kinds):
                raise self._error(f"the row {self._quote(1)} is declared twice: rename one")
            self.row_kinds.append(self.data[self._start[0]])

    def read_columns(self) -> None:
        while self._next_data():
            if self._count > 1 and self._is(1, b"'marker'") and self._find(self.rows, 1) < 0:
                self._read_marker()
            else:
                self._read_column()

    def read_row_values(self, section: str, ledger: Ledger) -> None:
        """RHS or RANGES."""
        self._sets, self._in_first_set = NameTable(self.text.data), True
        while self._next_data():
            self._drop_comment(1, self.rows)
            if self._count == 1 and not self._commented:
                raise self._error(f"a line of {section} holds a set's name, then one or two pairs of row and value")
            named = self._count % 2 == 1
            if self._count > 1 and self._find(self.rows, 1 if named else 0) < 0:
                # If a row stands in the other place, a value is missing, and the error should say that.
                named = named != (self._find(self.rows, 0 if named else 1) >= 0)
            if self._set_is_used(0, named, section):
                self._read_pairs(1 if named else 0, CONSTANT, ledger)

    def read_bounds(self) -> None:
        self._sets, self._in_first_set = NameTable(self.text.data), True
        while self._next_data():
            self._drop_comment(2, self.columns)
            self._read_bound()

    def _advance(self) -> bool:
        while self._next < self.size:
            self.line_start = self._next
            if self.data[self.line_start] == ord("*"):
                self._next = self.line_end(self.line_start) + 1
                continue
            self._split_free()
            if self._count > 0:
                return True
        self.line_start = self.size
        return False

    def _next_data(self) -> bool:
        while self._advance():
            if self._is_header():
                self._next = self.line_start
                return False
            if self._fixed:
                self._split_fixed()
            if self._count > 0:
                return True
        return False

    def _is_header(self) -> bool:
        """Free files may start data in column 1 too. A lone word there can only be a header."""
        if self._start[0] != self.line_start:
            return False
        return self._count == 1 or self.text.word(self._start[0], self._end[0]).upper() in self._headers

    def _split_free(self) -> None:
        position = self.line_start
        self._count = 0
        while self._count < MAX_FIELDS:
            while self.data[position] in b" \t":
                position += 1
            if self.data[position] == ord("\n"):
                break
            self._start[self._count] = position
            while self.data[position] not in b" \t\n":
                position += 1
            self._end[self._count] = position
            self._count += 1
        self._next = self.line_end(position) + 1

    def _split_fixed(self) -> None:
        self._count, column, last_field = 0, 0, -1
        end = self._next - 1
        while self.is_blank(end - 1):
            end -= 1
        for position in range(self.line_start, end):
            column += 0 if self.data[position] & 0xC0 == 0x80 else 1  # Such a byte continues a UTF-8 character.
            if column > CARD_WIDTH:
                break
            if self.data[position] == ord(" "):
                continue
            field = self._field_of_column[column]
            if field < 0 or self.is_blank(position):
                if self.data[position] == ord("$") or self._ends_in_comment():
                    break
                raise self._error(f"column {column} lies between the fields of fixed MPS, and must be blank")
            if field != last_field:
                self._start[self._count] = position
                self._count += 1
                last_field = field
            self._end[self._count - 1] = position + 1

    def _ends_in_comment(self) -> bool:
        """Whether a field so far starts with `$` and names nothing."""
        for field in range(1, self._count):
            named = self._find(self.rows, field) >= 0 or self._find(self.columns, field) >= 0
            if self.data[self._start[field]] == ord("$") and not named:
                return True
        return False

    def _drop_comment(self, first: int, names: NameTable) -> None:
        self._commented = False
        for field in range(first, self._count):
            if self.data[self._start[field]] == ord("$") and self._find(names, field) < 0:
                self._count, self._commented = field, True
                return

    def _is(self, field: int, word: bytes) -> bool:
        return self.spells(self._start[field], self._end[field], word)

    def _find(self, names: NameTable, field: int) -> int:
        return names.find(self._start[field], self._end[field])

    def _is_number(self, field: int) -> bool:
        """If so, its size is in `number`, and its digits start at `_numeral`."""
        self._numeral = self._start[field] + (1 if self.data[self._start[field]] in b"+-" else 0)
        end = self._end[field]
        if self._numeral < end and self.scan_numeral(self._numeral) == end:
            return True
        self.number = INFINITY
        return self.spells(self._numeral, end, b"inf") or self.spells(self._numeral, end, b"infinity")

    def _value(self, field: int) -> float:
        if not self._is_number(field):
            self._read_fraction(field)
        return -self.number if self.data[self._start[field]] == ord("-") else self.number

    def _read_fraction(self, field: int) -> None:
        """A number such as `2/3`, as files for exact solvers have them. `_numeral` becomes its source."""
        start, end = self._numeral, self._end[field]
        found = FRACTION.fullmatch(self.text.data, start, end)
        if found is None or self.scan_fraction(start) != end:
            raise self._error(number_fault(self.text.word(self._start[field], end)))
        self._numeral = self.numerals.keep(fraction_of(found), start)[1]

    def _read_marker(self) -> None:
        if self._count > 2 and (self._is(2, b"'intorg'") or self._is(2, b"'intend'")):
            self._in_marker = self._is(2, b"'intorg'")
        elif self._count > 2 and self._is(2, b"'sosorg'"):
            raise self._error(ORDERED_SETS)
        else:
            raise self._error("a 'MARKER' line ends in 'INTORG' or 'INTEND'")

    def _read_column(self) -> None:
        if self._fixed and self._column >= 0 and self._start[0] - self.line_start >= NAME_END:
            self._drop_comment(0, self.rows)  # An empty name field continues the column above.
            self._read_pairs(0, self._column, self.terms)
            return
        self._drop_comment(1, self.rows)
        if self._count > 2 and self._is(2, b"'marker'") and self._find(self.rows, 2) < 0:
            raise self._error(ORDERED_SETS)
        if self._count == 1 and not self._commented:
            raise self._error("a line of COLUMNS holds a column's name, then one or two pairs of row and value")
        if self._column < 0 or not self.columns.is_at(self._column, self._start[0], self._end[0]):
            self._column = self.columns.add(self._start[0], self._end[0])
            if self._in_marker:
                self.marked.add(BOUND, self._column, 1.0, self._end[0])
        self._read_pairs(1, self._column, self.terms)

    def _read_pairs(self, first: int, column: int, ledger: Ledger) -> None:
        if self._count - first > 4:
            raise self._error("a line holds at most two pairs of row and value, and a name in free MPS has no blanks")
        for field in range(first, self._count, 2):
            row = self._find(self.rows, field)
            if row < 0:
                raise self._error(f"the row {self._quote(field)} is not declared: add it to ROWS, or mend the name")
            if field + 1 == self._count:
                raise self._error(f"the row {self._quote(field)} lacks its value")
            value = self._value(field + 1)
            ledger.add(row, column, value, self._numeral)

    def _set_is_used(self, field: int, named: bool, section: str) -> bool:
        """Only a section's first set is. A line that names none belongs to the set above it."""
        if named:
            start, end = self._start[field], self._end[field]
            self._in_first_set = self._sets.add(start, end) == 0
            if not self._in_first_set and section not in self.other_sets:
                self.other_sets[section] = (start, self._sets.names()[0])
        return self._in_first_set

    def _read_bound(self) -> None:
        valued = self._bound_takes_value()
        if not 2 <= self._count <= 4:
            raise self._error("a line of BOUNDS holds a type, a set's name, a column and a value")
        named = self._count == 4
        if self._count == 3:  # Either the set's name or the value is left out.
            known = self._find(self.columns, 1) >= 0
            named = not (known and valued) and (self._find(self.columns, 2) >= 0 or not (known or self._is_number(2)))
        field = 2 if named else 1
        column = self._find(self.columns, field)
        if column < 0:  # As OR-Tools writes a variable that is not used.
            column = self.columns.add(self._start[field], self._end[field])
            message = "the column {} is only in BOUNDS, so it is taken as an empty one: is it misspelt?"
            self.text.warn(self.line_start, message, self.text.word(self._start[field], self._end[field]))
        if valued and field + 1 == self._count:
            raise self._error(f"the bound on {self._quote(field)} lacks its value")
        if not valued and field + 1 < self._count:
            self._value(field + 1)  # Some writers put a number here, which means nothing.
        if not self._set_is_used(1, named, "BOUNDS"):
            return
        if valued:
            self._read_valued_bound(column, field + 1)
        else:
            self._read_plain_bound(column)

    def _bound_takes_value(self) -> bool:
        if self._is(0, b"up") or self._is(0, b"lo") or self._is(0, b"fx") or self._is(0, b"li") or self._is(0, b"ui"):
            return True
        if self._is(0, b"fr") or self._is(0, b"mi") or self._is(0, b"pl") or self._is(0, b"bv"):
            return False
        if self._is(0, b"sc") or self._is(0, b"si"):
            raise self._error(unsupported(f"semi-continuous variables (bound type {self._quote(0)})"))
        raise self._error(f"{self._quote(0)} is no type of bound: use UP, LO, FX, FR, MI, PL, BV, LI or UI")

    def _read_valued_bound(self, column: int, field: int) -> None:
        value = self._value(field)
        if not (self._is(0, b"up") or self._is(0, b"ui")):
            self.lower.add(BOUND, column, value, self._numeral)
        if not (self._is(0, b"lo") or self._is(0, b"li")):
            self.upper.add(BOUND, column, value, self._numeral)
        if self._is(0, b"li") or self._is(0, b"ui"):
            self.integers.add(BOUND, column, 1.0, self.line_start)

    def _read_plain_bound(self, column: int) -> None:
        binary = self._is(0, b"bv")
        if not self._is(0, b"pl"):
            self.lower.add(BOUND, column, 0.0 if binary else -INFINITY, self._start[0])
        if not self._is(0, b"mi"):
            self.upper.add(BOUND, column, 1.0 if binary else INFINITY, self._start[0])
        if binary:
            self.integers.add(BOUND, column, 1.0, self.line_start)

    def _quote(self, field: int) -> str:
        return self.text.quote(self._start[field], self._end[field])

    def _error(self, message: str) -> ReadError:
        if self._count == 1 and self.text.word(self._start[0], self._end[0]).upper() in self._headers:
            message = INDENTED_HEADER
        return self.text.error(self.line_start, message)
