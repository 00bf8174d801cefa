"""What each statement means: a row, a condition on some variables, or mere words."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise
from math import inf

from formalsimplex.io.errors import quoted
from formalsimplex.io.lp_text.doubts import MAY_BE_ANSWER, UNIT_ADVICE
from formalsimplex.io.names import Namer
from formalsimplex.io.parsing.builder import Limit, ModelBuilder, sides_of
from formalsimplex.io.parsing.entries import CONSTANT
from formalsimplex.io.parsing.tables import Ledger
from formalsimplex.io.textbook.algebra import Linear, limit_of, linear
from formalsimplex.io.textbook.page import Page
from formalsimplex.io.textbook.signs import CONDITIONS, ZERO, Columns, Condition
from formalsimplex.io.textbook.statements import Statement
from formalsimplex.io.textbook.tokens import DOTS, NAME, NUMBER, RELATION, Token, Tokens, has, spelled
from formalsimplex.io.textbook.words import EVERY, is_filler, is_word, property_of, sense_of
from formalsimplex.io.textbook.wrapping import UNREAD

MIRRORED = {"<": ">", "=": "=", ">": "<"}
IGNORED = "this line has no relation, and is ignored: put # before it if it is a remark"
TOO_MANY = "this row has a relation too many: start a new line, or write a two-sided row as 2 <= x + y <= 5"
DEMANDING = ("must", "should", "cannot", "not", "no", "never", "only", "exactly", "twice", "half", "vdots")
EITHER_END = "`0 <= x, y <= 5` may give both bounds to each variable, or one: write a line for each"


class Rows:
    def __init__(self, page: Page, builder: ModelBuilder, columns: Columns) -> None:
        self._page, self._builder, self._columns = page, builder, columns
        self.on_right = Ledger()  # The variables that stand on right-hand sides.
        self.defined: set[int] = set()  # Those that stand alone before `=` and other variables.
        self._is_under_bounds = False
        self._signs = 0  # How many variables have been called nonnegative since the first row.
        self._subjects: list[Token] | None = None  # Of the line so far, for its "and integer".
        self._remarks = Namer()

    def read(self, statements: Sequence[Statement]) -> None:
        """Read the statements after the objective. A label on a line of its own is that of the next row."""
        self._remarks = Namer(spelled(statement.label) for statement in statements)
        label: Tokens = ()
        for before, statement in zip((None, *statements), statements, strict=False):
            if statement.opens_line:
                self._subjects = None
            elif before is not None:
                self._check_two_sided_list(before.body, statement.body)
            if spelled(statement.label or statement.body).lower() == "bounds":
                self._is_under_bounds = True
                statement = statement._replace(label=(), body=statement.body if statement.label else ())
            if statement.body:
                self._read(statement._replace(label=statement.label or label))
            label = () if statement.body else statement.label
        if label and not self._page.has_end:
            raise self._page.unexpected(label, len(label), "a row")

    def _check_two_sided_list(self, first: Tokens, second: Tokens) -> None:
        if [token.kind for token in (*first[-3:], *second[:1])] == [NUMBER, RELATION, NAME, NAME]:
            relations = [token for token in (*first, *second) if token.kind == RELATION]
            if (
                len(relations) == 2
                and relations[0].meaning == relations[1].meaning != "="
                and not has(second, "+", "-")
            ):
                raise self._page.error(second[0], EITHER_END)

    def _read(self, statement: Statement) -> None:
        body = statement.body
        cuts = [at for at, token in enumerate(body) if token.kind == RELATION]
        if not cuts:
            self._read_words(body)
        elif not self._is_definition(body, cuts[0]):
            end = self._tail_start(body, cuts[-1])
            sides = [body[start + 1 : stop] for start, stop in pairwise((-1, *cuts, end))]
            if missing := [k for k, side in enumerate(sides) if not side]:
                at = cuts[missing[0] - 1] + 1 if missing[0] else 0
                raise self._page.unexpected(body, at, "a right-hand side" if at else "a left-hand side")
            self._read_relation(statement, sides, [body[at] for at in cuts])
            self._read_tail(body[end:])

    def _is_definition(self, body: Tokens, cut: int) -> bool:
        """Whether the statement only explains a variable, as `x = number of tables` does."""
        words = body[cut + 1 : cut + 3]
        is_prose = len(words) == 2 and all(word.kind == NAME and not self._page.is_variable(word) for word in words)
        return is_prose and body[cut].meaning == "=" and cut <= 2 and not has(body[cut + 1 :], "+", RELATION)

    def _tail_start(self, body: Tokens, cut: int) -> int:
        """Where words follow a right-hand side that is a number, as in `<= 40 hours` or `>= 0 integer`."""
        at = cut + 1 + has(body[cut + 1 : cut + 2], "-", "+")
        if not has(body[at : at + 1], NUMBER) or at + 1 == len(body) or has(body[at:], "+"):
            return len(body)
        word = body[at + 1]
        is_unit = word.kind == NAME and word.is_spaced and not any(map(self._page.is_variable, body[at:]))
        return at + 1 if is_unit or self._property(word) else len(body)

    def _read_tail(self, words: Tokens) -> None:
        if any(map(self._property, words)):
            self._read_words(words)
        elif words:
            self._page.text.warn(words[0].position, f"{{}} is dropped as a unit: {UNIT_ADVICE}", spelled(words))

    def _property(self, token: Token) -> str:
        return "" if self._page.is_variable(token) else property_of(token)

    def _read_words(self, body: Tokens) -> None:
        """Read a statement in words: a declaration such as `x, y are free`, or else a remark."""
        page, properties = self._page, {self._property(token) for token in body} - {""}
        rest = [
            token for token in body if not self._property(token) and (page.is_variable(token) or not is_filler(token))
        ]
        names, words = any(map(page.is_variable, rest)), [t for t in rest if t.kind == NAME and not page.is_variable(t)]
        if any(word.word[3:].isalpha() for word in words):  # A sentence may explain the default.
            properties.discard("nonnegative")
        if properties and all(token.kind in (NAME, DOTS) for token in rest):
            self._declare(body, rest, properties)
        elif sense_of(body[0]) and not page.is_variable(body[0]) and any(map(page.is_variable, body)):
            raise page.error(body[0], "a second objective: a model has only one")
        elif properties or has(body, "+", "\u2208", "!=") or (names and len(words) <= has(rest, NUMBER)):
            at = next((k for k, token in enumerate(body) if token.kind in ("\u2208", "!=", "|", UNREAD)), len(body))
            raise page.unexpected(body, at, "<=, >= or =")
        elif names or has(rest, NUMBER) or any(is_word(word, *DEMANDING) for word in words):
            page.text.warn(body[0].position, IGNORED)

    def _declare(self, body: Tokens, subjects: Tokens, properties: set[str]) -> None:
        for token in subjects:
            if is_word(token, "not", "no", "non", "except", "or", "if"):
                raise self._page.error(token, f"{quoted(token.word)} is not understood here: name the variables")
        if not subjects and not any(is_word(token, *EVERY) for token in body):
            if self._subjects is None and len(body) == 1 and self._page.has_end:  # An LP file's empty section.
                return
            subjects = self._subjects or ()
        for meaning in sorted(properties):
            self._columns.declare(subjects, CONDITIONS[meaning], body[0].position)
        self._subjects = None if self._subjects is subjects else [*subjects]

    def _read_relation(self, statement: Statement, sides: list[Tokens], relations: list[Token]) -> None:
        limits = [limit_of(self._page, side) for side in sides]
        relation = relations[0].meaning
        if len(sides) > 2:
            if len(sides) > 3 or relation == "=" or relation != relations[1].meaning:
                raise self._page.error(relations[1], TOO_MANY)
            if limits[0] is None or limits[2] is None:
                raise self._page.error(relations[1], "a two-sided row has a number at each end, as in 2 <= x + y <= 5")
            lower, upper = (limits[0], limits[2]) if relation == "<" else (limits[2], limits[0])
            self._restrict(statement, sides[1], lower, upper)
        elif limits[1] is not None:
            self._restrict(statement, sides[0], *sides_of(relation, limits[1]))
        elif limits[0] is not None:
            self._restrict(statement, sides[1], *sides_of(MIRRORED[relation], limits[0]))
        else:
            self._add_row(statement, self._difference(sides[0], sides[1], relation), *sides_of(relation, ZERO))

    def _difference(self, left: Tokens, right: Tokens, relation: str) -> Linear:
        terms = linear(self._page, left, self._columns.of)
        is_definition = relation == "=" and len(left) == 1
        if is_definition:
            self.defined.update(terms)
        for column, value in linear(self._page, right, self._columns.of).items():
            if column != CONSTANT and column not in terms and not (is_definition and right[1:]):
                self.on_right.add(self._builder.rows, column, 0.0, right[0].position)
            terms[column] = terms.get(column, ZERO) - value
        return terms

    def _restrict(self, statement: Statement, side: Tokens, lower: Limit, upper: Limit) -> None:
        """Add a row or bounds. A plain limit on one variable, such as `x <= 4`, stays a row, so that it has a dual."""
        subjects, position = self._listed(side), side[0].position
        is_one = subjects is not None and len(subjects) == len(side) == 1 and not statement.is_indexed
        is_plain = (lower == -inf and 0 < upper < inf) or (lower > 0 and upper == inf) or lower == upper >= 0
        if subjects is None or (is_one and is_plain and not self._is_under_bounds):
            self._add_row(statement, linear(self._page, side, self._columns.of), lower, upper)
        else:
            self._columns.require(subjects, self._bounds(statement, lower, upper), position)
            if (lower, upper) == (0, inf) and self._builder.rows:
                self._signs += 1 if is_one else len(self._columns.numbers)
        if self._subjects is None:
            self._subjects = []
        self._subjects += [token for token in side if token.kind == NAME] if subjects is None else subjects

    def _bounds(self, statement: Statement, lower: Limit, upper: Limit) -> Condition:
        """The condition that these bounds state. `x <= 0` lets x be negative, except under the heading `Bounds`."""
        position, has_two_sides = statement.body[0].position, sum(t.kind == RELATION for t in statement.body) > 1
        if statement.is_indexed and (lower, upper) != (0, inf):
            self._page.text.warn(position, "this is taken to hold for every index: name the variables if it does not")
        if lower > -inf or upper == inf or has_two_sides:
            return Condition(lower, upper if upper < inf else None)
        if upper <= 0 and self._is_under_bounds:
            self._page.text.warn(position, "under Bounds this leaves the lower bound 0: write -inf <= x <= 0 for none")
        return Condition(-inf if upper <= 0 and not self._is_under_bounds else None, upper)

    def _listed(self, side: Tokens) -> Tokens | None:
        """The names and dots of a side that only lists variables. There are none in `all variables`."""
        words = [t for t in side if t.meaning in self._columns.numbers or not is_word(t, "the", "decision", *EVERY)]
        kinds = ["," if is_word(token, "and") else token.kind for token in words]
        if not set(kinds) <= {NAME, ",", DOTS} or (NAME, NAME) in pairwise(kinds):
            return None
        return [token for token, kind in zip(words, kinds, strict=True) if kind != ","]

    def _add_row(self, statement: Statement, terms: Linear, lower: Limit, upper: Limit) -> None:
        first = statement.body[0]
        if statement.is_indexed:
            raise self._page.error(first, "a row for each index is not read: write out each one")
        constant = terms.pop(CONSTANT, ZERO)
        lower, upper = (side if isinstance(side, float) else side - constant for side in (lower, upper))
        if self._signs >= len(self._columns.numbers) and (len(terms) > 1 or lower == upper):
            self._page.text.warn(first.position, MAY_BE_ANSWER)
        label = spelled(statement.label) or (statement.remark and self._remarks.new(statement.remark))
        self._builder.add_row(label, terms, lower, upper, first.position)
