"""Read a table: variables across the top, an objective, and a row for each constraint with its relation and limit."""

from __future__ import annotations

import re
from collections import Counter
from fractions import Fraction
from math import inf

import numpy as np

from formalsimplex.base.tolerances import TOTALS_LEAST_WEIGHT, TOTALS_ROUND_OFF
from formalsimplex.io.errors import quoted
from formalsimplex.io.lp_text.doubts import warn_of_traces
from formalsimplex.io.parsing.builder import ModelBuilder, sides_of
from formalsimplex.io.parsing.parsed_model import ZERO_STAYS, ParsedModel, warn_of_negative_upper
from formalsimplex.io.table.cells import Numbers, Row, is_number, relation_of, rows_of, separator_of
from formalsimplex.io.text import Text
from formalsimplex.model.model import Sense

SENSE = re.compile(r"(?i)(?<![^\W_])(?<!per )(?<!/)(max|min)(?:im(?:i[szc]|ier|um)[a-z]*)?(?![^\W_])")
OBJECTIVE = re.compile(r"(?i)\b(?:obj|objective|profits?|costs?|revenue|contribution|margin|z)\b")
ABOUT_COLUMNS = re.compile(r"(?i)(lower|upper)(?: (?:bound|limit)s?)?:?|(integer):?")
TOTALS = re.compile(
    r"(?i)(?:\w+ )?(?:totals?|used|usage|sum|sumproduct|lhs|left(?:[- ]hand)? side|activity|actual"
    r"|provided|consumed|supplied|achieved|delivered)"
)
MAY_BE_TOTALS = "the column {} is read as a variable: name it Total if it holds the rows' totals"
MOST_TRIED = 30  # Variables. With more, no trial values are worked out.
NO_BOUND = ("none", "free")
TRANSPORT = "a transport table is not read, so give each route a variable, and each supply and demand a row"
LAYOUT = "a table has the variables across the top, and rows such as `wood, 1, 2, <=, 14`"


def parse_table(text: Text, sense: Sense | None) -> ParsedModel:
    """Parse a table of coefficients. `sense` is used if the objective's label gives none."""
    separator = separator_of(text) or max("\t;,", key=lambda sign: text.data.count(sign.encode()))
    rows = list(rows_of(text, separator))
    parsed = _Table(text, rows, Numbers(text, rows, separator)).parse(sense)
    warn_of_negative_upper(parsed.lower, parsed.upper, parsed.column_names, parsed.numerals, ZERO_STAYS)
    return parsed


class _Table:
    """The sheet's columns are those of the labels, the variables, perhaps totals, the relations and the limits."""

    def __init__(self, text: Text, rows: list[Row], numbers: Numbers) -> None:
        self._text, self._numbers, self._builder = text, numbers, ModelBuilder(text)
        relations = Counter(k for row in rows for k, cell in row.cells.items() if relation_of(cell))
        first = _first_below_header(text, rows)
        self._body = rows[first:]
        self._label_at = min(min(row.cells) for row in self._body)
        self._relation_at = max(relations, key=lambda k: (relations[k], k)) if relations else self._unused_relations()
        self._header = max(rows[:first], key=lambda row: len(set(self._inner(row).values())))
        self._columns: dict[int, int] = {}  # Of the model, by those of the sheet.

    def _unused_relations(self) -> int:
        """The column that stands in for the relations where there are none. Raises if any constraint needs one."""
        rows = [row for row in self._body if not ABOUT_COLUMNS.fullmatch(row.cells.get(self._label_at, ""))]
        if len(rows) > 1:
            is_transport = re.search(rb"(?is)supply|capacity", self._text.data) and b"demand" in self._text.data.lower()
            cause = TRANSPORT if is_transport else "no cell holds a relation, <=, >= or ="
            raise self._text.error(rows[0].position, f"{cause}: {LAYOUT}")
        return max(max(row.cells) for row in self._body) + 1

    def parse(self, given_sense: Sense | None) -> ParsedModel:
        firsts = [row.cells[self._label_at] for row in self._body if self._label_at in row.cells]
        if self._label_at in self._header.cells and all(map(is_number, firsts)):
            self._label_at -= 1  # The table has no labels.
        others = [row for row in self._body if not self._relation(row) and not self._is_heading(row)]
        about_columns = [row for row in others if ABOUT_COLUMNS.fullmatch(self._label(row))]
        candidates = [row for row in others if not ABOUT_COLUMNS.fullmatch(self._label(row))]
        objective = self._objective_among(candidates)
        self._add_columns([row for row in candidates if row is not objective])
        costs = self._read_objective(objective)
        rows = [self._read_constraint(row) for row in self._body if self._relation(row)]
        for row in about_columns:
            self._read_about_columns(row)
        if _looks_like_totals(len(self._columns) - 1, costs, rows):
            self._text.warn(self._header.position, MAY_BE_TOTALS, self._header.cells[max(self._columns)])
        name = SENSE.sub("", self._label(objective)).strip(" ():,_")
        parsed = self._builder.parsed("table", self._sense(objective, given_sense), name)
        warn_of_traces(parsed, np.array(self._builder.positions), set(self._columns.values()))
        return parsed

    def _label(self, row: Row) -> str:
        return row.cells.get(self._label_at, "")

    def _inner(self, row: Row) -> dict[int, str]:
        """The cells between the label and the relation."""
        return {k: cell for k, cell in row.cells.items() if self._label_at < k < self._relation_at}

    def _relation(self, row: Row) -> str:
        return relation_of(row.cells.get(self._relation_at, ""))

    def _is_heading(self, row: Row) -> bool:
        """Whether the row is a heading: only words, which give no variable another name than the header does."""
        inner = self._inner(row)
        is_alike = all(self._header.cells.get(k, cell) == cell for k, cell in inner.items())
        return is_alike and not _has_numbers(row)

    def _words(self, row: Row) -> str:
        """The label, and what stands where a constraint has its relation and limit."""
        return " ".join(cell for k, cell in row.cells.items() if not self._label_at < k < self._relation_at)

    def _objective_among(self, rows: list[Row]) -> Row:
        """Pick the objective among the rows with no limit. The others, such as trial values, are ignored."""
        named = [row for row in rows if SENSE.search(self._words(row)) or OBJECTIVE.search(self._label(row))] or rows
        named = [row for row in named if len(self._inner(row)) > 1 or "total" not in self._label(row).lower()] or named
        if not named:
            raise self._text.error(self._body[0].position, "the table has no objective: add a row such as `max, 4, 7`")
        if len(named) > 1:
            message = (
                "this row and one above it have no relation, and only one can be the objective: give it a relation"
            )
            raise self._text.error(named[1].position, f"{message}, or the label `lower` or `upper`")
        for row in rows:
            if row is not named[0] and self._beyond(row) and not self._shows_value_of(named[0], row):
                raise self._text.error(row.position, "this row needs a relation, <=, >= or =, where the others have it")
            if row is not named[0]:
                self._text.warn(row.position, "the row {} has no relation, and is ignored", self._label(row))
        return named[0]

    def _shows_value_of(self, objective: Row, trial: Row) -> bool:
        """Whether the row ends in the objective's value or formula, as the one that Excel's Solver changes may."""
        cell, values, number = self._beyond(trial)[-1], self._inner(trial), self._numbers.finite
        if len(values) > MOST_TRIED or not all(map(is_number, (*self._beyond(trial), *values.values()))):
            return cell.startswith("=") and cell[1:2].isalpha()
        total = sum(number(objective.cells.get(k, "0"), objective) * number(values[k], trial) for k in values)
        return abs(total - number(cell, trial)) < Fraction(1, 100)

    def _add_columns(self, ignored: list[Row]) -> None:
        """Add the header's variables. A last column is of totals if its name says so, or only it has no trial value."""
        names = self._inner(self._header)
        if (last := self._relation_at - 1) not in names and names:  # The heading of the totals may stand lower.
            below = (row.cells[last] for row in self._body if last in row.cells)
            if heading := next((cell for cell in below if TOTALS.fullmatch(cell) or cell.startswith("=")), ""):
                names[last] = self._header.cells[last] = "Total" if heading.startswith("=") else heading
        if not names:
            raise self._text.error(self._header.position, f"this row names no variable: {LAYOUT}")
        *before, last = names
        is_untried = any(last not in row.cells and all(k in row.cells for k in before) for row in ignored)
        if before and (is_untried or TOTALS.fullmatch(names[last])):
            self._text.warn(self._header.position, "the column {} is taken for totals, and is ignored", names.pop(last))
        for name, count in Counter(names.values()).items():
            if count > 1:
                raise self._text.error(self._header.position, f"two columns are named {quoted(name)}: rename one")
        self._columns = {k: self._builder.add_column(name, self._header.position) for k, name in names.items()}

    def _cells(self, row: Row) -> dict[int, str]:
        """A row's coefficient cells, by the model's column."""
        inner = self._inner(row)
        for k, cell in inner.items():
            if k not in self._header.cells:
                raise self._text.error(row.position, f"{quoted(cell)} stands in a column that has no name above it")
        return {self._columns[k]: cell for k, cell in inner.items() if k in self._columns}

    def _terms(self, row: Row) -> dict[int, Fraction]:
        return {column: self._numbers.finite(cell, row) for column, cell in self._cells(row).items()}

    def _beyond(self, row: Row) -> list[str]:
        return [cell for k, cell in row.cells.items() if k >= self._relation_at]

    def _read_objective(self, row: Row) -> dict[int, Fraction]:
        if not self._cells(row):
            raise self._text.error(row.position, f"the objective has no number below a variable: {LAYOUT}")
        self._builder.set_objective(costs := self._terms(row), Fraction(), row.position)
        for cell in self._beyond(row):
            if is_number(cell) and self._numbers.limit(cell, row):
                self._text.warn(row.position, "{} stands after the objective's coefficients, and is ignored", cell)
        return costs

    def _sense(self, objective: Row, given: Sense | None) -> Sense:
        senses = {word.lower() for word in SENSE.findall(self._words(objective))}
        if len(senses) == 1:
            return "maximize" if "max" in senses else "minimize"
        if given is None:
            message = "the objective does not say which way to go: put max or min in its label, or give"
            raise self._text.error(objective.position, f"{message} --maximize or --minimize (sense= in Python)")
        return given

    def _read_constraint(self, row: Row) -> dict[int, Fraction]:
        _, *rest = self._beyond(row)
        if not rest:
            raise self._text.error(row.position, "this row has no limit after its relation")
        if numbers := [cell for cell in rest[1:] if is_number(cell)]:
            self._text.warn(row.position, "{} stands after the limit, and is ignored", numbers[0])
        sides = sides_of(self._relation(row), self._numbers.limit(rest[0], row))
        self._builder.add_row(self._label(row), terms := self._terms(row), *sides, row.position)
        return terms

    def _read_about_columns(self, row: Row) -> None:
        kind = self._label(row).lower()[:5]
        for column, cell in self._cells(row).items():
            if kind == "lower":
                lower = -inf if cell.lower() in NO_BOUND else self._numbers.limit(cell, row)
                self._builder.bound(column, lower, None, row.position)
            elif kind == "upper":
                upper = inf if cell.lower() in (*NO_BOUND, "-") else self._numbers.limit(cell, row)
                self._builder.bound(column, None, upper, row.position)
            elif cell.lower() not in ("0", "no", "false", "-"):
                self._builder.make_integer(column, row.position)


def _looks_like_totals(last: int, costs: dict[int, Fraction], rows: list[dict[int, Fraction]]) -> bool:
    """Whether the last column seems to hold totals: it is full, and alone has no cost or is a sum of the others."""
    if not (2 <= last <= MOST_TRIED and rows and all(last in row for row in rows)):
        return False
    if last not in costs or len(rows) < last:
        return len(costs) == last and last not in costs
    table = np.array([[float(min(max(row.get(j, 0), -1e30), 1e30)) for j in range(last + 1)] for row in (costs, *rows)])
    trial = np.linalg.lstsq(table[:, :last], table[:, last], rcond=None)[0]
    is_a_sum = trial.min() > -TOTALS_ROUND_OFF and trial.sum() > TOTALS_LEAST_WEIGHT
    return bool(is_a_sum and np.allclose(table[:, :last] @ trial, table[:, last]))


def _has_numbers(row: Row) -> bool:
    """Whether the row has a number or a relation, apart from its label."""
    return any(is_number(cell) or relation_of(cell) for k, cell in row.cells.items() if k)


def _first_below_header(text: Text, rows: list[Row]) -> int:
    """The first row of numbers that has names above it. A title may hold a number too, but has no relation."""
    has_names = False
    for k, row in enumerate(rows):
        if has_names and _has_numbers(row):
            return k
        if any(map(relation_of, row.cells.values())):
            raise text.error(row.position, f"the names of the variables are missing above this row: {LAYOUT}")
        has_names = has_names or (max(row.cells) > 0 and not _has_numbers(row))
    raise text.error(0, f"no row holds numbers below the names of variables: {LAYOUT}")
