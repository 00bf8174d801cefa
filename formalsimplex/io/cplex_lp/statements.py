"""The objective, rows and bounds of CPLEX's LP format, read from its tokens into ledgers.

Nothing ends a statement, and no word is reserved. So two questions need a look ahead: whether a word such as `bin`
opens a section or is a variable, and where a right-hand side ends when the next row has no label.
"""

from __future__ import annotations

try:
    import cython
except ImportError:
    from formalsimplex.base import no_cython as cython

from formalsimplex.io.cplex_lp.faults import CAUSES
from formalsimplex.io.errors import ReadError
from formalsimplex.io.lp_text.causes import lp_fault
from formalsimplex.io.parsing.entries import BOUND, CONSTANT, OBJECTIVE
from formalsimplex.io.text import Text

if not cython.compiled:
    from formalsimplex.io.cplex_lp.tokens import (
        AT_LEAST,
        AT_MOST,
        END_OF_TEXT,
        EQUAL,
        INFINITY,
        LABEL,
        MINUS,
        NAME,
        NUMBER,
        STAR,
        LpTokens,
        mirrored,
    )
    from formalsimplex.io.parsing.tables import Ledger, NameTable

IN_OBJECTIVE, ON_LEFT, ON_RIGHT = range(3)  # Where an expression stands.
ROW_ENDS_IN_LINE = "a row is taken to end after this number, as CPLEX reads it: label the next row to be sure"
ROW_ENDS_WITH_LINE = "a new row is taken to start on this line: label it to be sure"
ROW_GOES_ON = "this line is taken to continue the two-sided row above it: label the rows to be sure"
ROW_IN_OBJECTIVE = "this is a row: put Subject To before the rows, and name an objective as in `z: 3 x`"
INFINITE_TERM = "infinity stands among the variables: if it is the name of one, rename that"
KEYWORD_AS_LABEL = "before a colon a keyword is a row's label: remove the colon if it opens a section"


class LpStatements:
    def __init__(self, text: Text) -> None:
        self.tokens = LpTokens(text)
        self.columns, self.labels = NameTable(text.data), NameTable(text.data)
        self.terms, self.row_lower, self.row_upper = Ledger(), Ledger(), Ledger()
        self.lower, self.upper = Ledger(), Ledger()
        self.labelled = Ledger()  # The row of each label, with the label's number as its column.
        self.on_right = Ledger()  # The variables that stand on right-hand sides.
        self.rows = self._numeral = 0
        self._has_prefix = False  # A sign or a coefficient has begun the term in hand.
        self._constants = Ledger()  # Of the statement in hand.

    def at_section(self) -> bool:
        """Whether a section or the text's end comes next, at a place where a statement might too."""
        section = self.tokens.keyword()
        if not section or self.tokens.keyword_end > self.tokens.end:
            return bool(section) or self.tokens.kind == END_OF_TEXT
        mark = self.tokens.mark
        self.tokens.advance()
        used = self.tokens.is_relation() or self.tokens.kind == STAR
        used = used or (self.tokens.is_word(b"free") and not self.tokens.opens_line)
        before_sign = self.tokens.is_sign() and not self.tokens.opens_line
        self.tokens.go_to(mark)
        if before_sign:  # `bin - x <= 0` is a row, but `bounds -1 <= x` and `st -x >= 1` open their sections.
            return not self._is_known() and (section == "bounds" or (section == "rows" and self.rows == 0))
        return not used

    def read_objective(self, is_one_of_several: bool) -> None:
        self._constants.count = 0
        self._read_expression(OBJECTIVE, IN_OBJECTIVE, self.tokens.size)
        for k in range(self._constants.count):
            self.terms.add(OBJECTIVE, CONSTANT, self._constants.value[k], self._constants.source[k])
        if self.tokens.kind == LABEL and is_one_of_several:
            return
        if self.tokens.kind == LABEL or self.tokens.is_relation():
            raise self.tokens.text.error(self.tokens.start, ROW_IN_OBJECTIVE)
        if not self.at_section():
            raise self._expected("+, - or Subject To")

    def read_rows(self) -> None:
        while not self.at_section():
            labelled = self.tokens.kind == LABEL
            if labelled:
                self._read_label()
            self._read_row(labelled)
            self.rows += 1

    def read_bounds(self) -> None:
        while not self.at_section():
            self._read_bound()

    def read_names(self, ledger: Ledger) -> None:
        """A list of variables. One that is spelled like a keyword must be known, and not be in column 1."""
        while self.tokens.kind != END_OF_TEXT:
            start = self.tokens.start
            if self.tokens.keyword() and not (self._is_known() and self.tokens.is_blank(start - 1)):
                return
            if self._is_last():
                return
            ledger.add(BOUND, self._read_variable(ON_LEFT), 1.0, start)

    def _expected(self, what: str) -> ReadError:
        return lp_fault(self.tokens.text, self.tokens.mark, self.tokens.start, self.tokens.end, what, CAUSES)

    def _is_known(self) -> bool:
        return self.columns.find(self.tokens.start, self.tokens.end) >= 0

    def _is_last(self) -> bool:
        """Whether this is the End that closes the text."""
        if not self.tokens.is_word(b"end"):
            return False
        mark = self.tokens.mark
        self.tokens.advance()
        last = self.tokens.kind == END_OF_TEXT
        self.tokens.go_to(mark)
        return last

    def _is_variable(self, part: int) -> bool:
        """Whether the token is a variable, at a place where one may stand."""
        if self.tokens.kind != NAME:
            return False
        if self.tokens.opens_line:
            return not self.at_section()
        if part == ON_LEFT or not self.tokens.keyword():
            return True
        if self._is_last():
            return False
        if part == ON_RIGHT:
            return self._is_known()
        return self._is_known() or self.tokens.keyword() != "rows" or self._is_a_term() or not self.at_section()

    def _is_a_term(self) -> bool:
        """Whether a word such as `st` follows a sign, a coefficient or a label, and the objective can go on from it."""
        mark = self.tokens.mark
        if self.tokens.keyword_end > self.tokens.end or not (
            self._has_prefix or self.tokens.data[mark - 1] == ord(":")
        ):
            return False
        self.tokens.advance()
        goes_on = self.tokens.is_sign() or self.tokens.kind == END_OF_TEXT or bool(self.tokens.keyword())
        self.tokens.go_to(mark)
        return goes_on

    def _read_label(self) -> None:
        start, end = self.tokens.start, self.tokens.end
        self.labelled.add(self.rows, self.labels.add(start, end), 0.0, start)
        self.tokens.advance()
        if self.tokens.opens_line and self.tokens.spells(start, end, b"bounds"):
            self.tokens.text.warn(start, KEYWORD_AS_LABEL)

    def _read_row(self, labelled: bool) -> None:
        """The variables go to the left, unless they all stand on the right."""
        self._constants.count = 0
        first = self.terms.count
        self._read_expression(self.rows, ON_LEFT, self.tokens.size)
        middle, left_constants = self.terms.count, self._constants.count
        only_constants = middle == first and left_constants > 0
        if self.tokens.is_relation() and middle == first and not (only_constants or labelled):
            raise self._expected("a new row, since the one before is complete")
        relation = self._read_relation()
        end = self._right_side_end(relation if only_constants and relation != EQUAL else -1, labelled)
        self._read_expression(self.rows, ON_LEFT if only_constants else ON_RIGHT, end)
        if self.terms.count == middle and self._constants.count == left_constants:
            raise self._expected("a right-hand side")
        if self.tokens.start < end:
            raise self._expected("+, - or a new row")
        if only_constants and (self.terms.count > first or self.tokens.is_relation()):
            self._bound_row(mirrored(relation), 0, left_constants, True)
            self._read_far_side(relation, left_constants)
        else:
            self.terms.negate(middle, self.terms.count)
            self._bound_row(relation, 0, left_constants, False)

    def _read_far_side(self, relation: int, left_constants: int) -> None:
        """The `<= 5` of `2 <= x + y <= 5`, if there is one."""
        if self.tokens.kind != relation or relation == EQUAL:
            return
        self.tokens.advance()
        terms, split = self.terms.count, self._constants.count
        end = self._right_side_end(-1, True)
        start = self.tokens.start
        self._read_expression(self.rows, ON_RIGHT, end)
        if self.terms.count > terms or self._constants.count == split or self.tokens.start < end:
            raise self.tokens.text.error(start, "a two-sided row has a number at each end, as in 2 <= x + y <= 5")
        self._bound_row(relation, left_constants, split, False)

    def _bound_row(self, relation: int, first: int, split: int, outer_is_first: bool) -> None:
        """The bound is the constants of the outer side less those beside the variables. `split` parts the two."""
        if first == self._constants.count:  # As in `x <= y`.
            self._constants.add(self.rows, CONSTANT, 0.0, self.tokens.mark)
        for k in range(first, self._constants.count):
            sign = 1.0 if (k < split) == outer_is_first else -1.0
            if sign < 0 and abs(self._constants.value[k]) == INFINITY:
                raise self.tokens.text.error(self._constants.source[k], INFINITE_TERM)
            if relation != AT_MOST:
                self.row_lower.add(self.rows, CONSTANT, sign * self._constants.value[k], self._constants.source[k])
            if relation != AT_LEAST:
                self.row_upper.add(self.rows, CONSTANT, sign * self._constants.value[k], self._constants.source[k])

    def _read_relation(self) -> int:
        if not self.tokens.is_relation():
            raise self._expected("+, -, <=, >= or =")
        relation = self.tokens.kind
        self.tokens.advance()
        return relation

    def _right_side_end(self, chained: int, labelled: bool) -> int:
        """Where the expression here ends. If it runs into a relation other than `chained`, part is the next row's."""
        mark = self.tokens.mark
        previous, only_signs = -1, True
        after_number = wrap = -1  # The token after a leading number; the first to open a line after a whole term.
        while self.tokens.kind <= STAR and (self.tokens.kind != NAME or self._is_variable(ON_RIGHT)):
            if only_signs and previous == NUMBER:
                after_number = self.tokens.start
            only_signs = only_signs and previous != NUMBER and previous != NAME
            if self.tokens.opens_line and (previous == NUMBER or previous == NAME):
                if self.tokens.kind == NUMBER or (self.tokens.kind == NAME and previous == NAME):
                    break
                wrap = self.tokens.start if wrap < 0 else wrap
            previous = self.tokens.kind
            self.tokens.advance()
        end = self.tokens.start
        if self.tokens.kind == chained:
            if wrap >= 0 and not labelled:
                self.tokens.text.warn(wrap, ROW_GOES_ON)
        elif self.tokens.is_relation() and previous >= 0:
            end = self._split_rows(after_number, wrap)
        self.tokens.go_to(mark)
        return end

    def _split_rows(self, after_number: int, wrap: int) -> int:
        """Between two relations one row ends and the next starts: with the line, or else after the first number."""
        if wrap >= 0:
            if after_number >= 0 and after_number != wrap:
                self.tokens.text.warn(wrap, ROW_ENDS_WITH_LINE)
            return wrap
        if after_number < 0 or not self.tokens.is_blank(after_number - 1):
            advice = "start a new line, or write a two-sided row as 2 <= x + y <= 5"
            raise self.tokens.text.error(self.tokens.start, f"this row has a relation too many: {advice}")
        self.tokens.text.warn(after_number, ROW_ENDS_IN_LINE)
        return after_number

    def _read_expression(self, row: int, part: int, end: int) -> None:
        """Terms joined by signs, perhaps none, up to the position `end` at most."""
        if self.tokens.kind == NUMBER or self._is_variable(part):
            self._read_term(row, part, end)
        while self.tokens.is_sign() and self.tokens.start < end:
            self._read_term(row, part, end)

    def _read_term(self, row: int, part: int, end: int) -> None:
        self._has_prefix = self.tokens.kind != NAME
        value = self._read_signs()
        source = self.tokens.start
        if self.tokens.is_by_gurobi and part != ON_RIGHT and self._is_lone_number():
            self.tokens.take_as_name()
        if self._has_prefix and self.tokens.kind == NAME and part != ON_RIGHT and self._is_one_word():
            self.terms.add(row, self._read_variable(part), value, source)  # No section opens after a sign.
            return
        if self.tokens.kind == NUMBER:
            value *= self.tokens.number
            self.tokens.advance()
            if part != ON_RIGHT:
                self.tokens.take_as_name()
            if self.tokens.kind == STAR:
                self.tokens.advance()
            elif self.tokens.start >= end or not self._is_variable(part):
                self._constants.add(row, CONSTANT, value, source)
                return
            elif part == ON_RIGHT and self.tokens.opens_line and not self._is_known():
                raise self._expected("a new row or a section's keyword")
        if not self._is_variable(part):
            raise self._expected("a variable" if source < self.tokens.start else "a number or a variable")
        self.terms.add(row, self._read_variable(part), value, source)

    def _is_lone_number(self) -> bool:
        """Whether this is a number, but no coefficient. Gurobi takes it for a variable, and writes no constant so."""
        if self.tokens.kind != NUMBER:
            return False
        mark = self.tokens.mark
        self.tokens.advance()
        is_coefficient = self.tokens.kind == NUMBER or self.tokens.kind == STAR or self._is_variable(ON_LEFT)
        self.tokens.go_to(mark)
        return not is_coefficient

    def _is_one_word(self) -> bool:
        if not self.tokens.opens_line:
            return False
        return not self.tokens.keyword() or (
            self.tokens.keyword_end == self.tokens.end
            and self.tokens.is_blank(self.tokens.start - 1)
            and not self._is_last()
        )

    def _read_variable(self, part: int) -> int:
        self.tokens.take_as_name()
        if self.tokens.kind != NAME:
            raise self._expected("a variable")
        column = self.columns.add(self.tokens.start, self.tokens.end)
        if part == ON_RIGHT:
            self.on_right.add(self.rows, column, 0.0, self.tokens.start)
        self.tokens.advance()
        return column

    def _read_signs(self) -> float:
        sign = 1.0
        while self.tokens.is_sign():
            sign = -sign if self.tokens.kind == MINUS else sign
            self.tokens.advance()
        return sign

    def _read_bound(self) -> None:
        """`x free`, or a variable with a relation and a number on one side or on both."""
        relation, value, source = -1, 0.0, 0
        if self.tokens.kind != NAME and not (self.tokens.is_by_gurobi and self._is_bounded_number()):
            value, source = self._read_limit(), self._numeral
            if not self.tokens.is_relation():
                raise self._expected("<=, >= or =, since a bound has no coefficient and only one variable")
            relation = self._read_relation()
        column = self._read_variable(ON_LEFT)
        if relation >= 0:
            self._bound_column(column, mirrored(relation), value, source)
            if self.tokens.kind == relation and relation != EQUAL:
                self.tokens.advance()
                value = self._read_limit()
                self._bound_column(column, relation, value, self._numeral)
        elif self.tokens.is_word(b"free"):
            self._bound_column(column, AT_LEAST, -INFINITY, self.tokens.start)
            self._bound_column(column, AT_MOST, INFINITY, self.tokens.start)
            self.tokens.advance()
        elif self.tokens.is_relation():
            relation = self._read_relation()
            value = self._read_limit()
            self._bound_column(column, relation, value, self._numeral)
        else:
            raise self._expected("<=, >=, = or free, since a bound holds only one variable")

    def _is_bounded_number(self) -> bool:
        """Whether this number is the variable of Gurobi's `1 <= 5` or `1 free`, not a bound as in `0 <= 1 <= 5`."""
        if self.tokens.kind != NUMBER or not self._is_known():
            return False
        mark = self.tokens.mark
        self.tokens.advance()
        is_bounded = self.tokens.is_word(b"free")
        if self.tokens.is_relation():
            self.tokens.advance()
            is_bounded = self.tokens.kind != NAME
            self.tokens.advance()
            is_bounded = is_bounded and not self.tokens.is_relation()
        self.tokens.go_to(mark)
        return is_bounded

    def _read_limit(self) -> float:
        """A signed number, whose digits start at `_numeral`."""
        value = self._read_signs()
        if self.tokens.kind != NUMBER:
            raise self._expected("a number, as in the bound 0 <= x <= 5")
        value *= self.tokens.number
        self._numeral = self.tokens.start
        self.tokens.advance()
        return value

    def _bound_column(self, column: int, relation: int, value: float, source: int) -> None:
        if relation != AT_MOST:
            self.lower.add(BOUND, column, value, source)
        if relation != AT_LEAST:
            self.upper.add(BOUND, column, value, source)
