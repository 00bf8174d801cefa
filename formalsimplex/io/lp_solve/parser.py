"""Read lp_solve's LP format, in which a semicolon ends each statement, as lp_solve 5.5.2 does."""

from __future__ import annotations

from formalsimplex.io.errors import unsupported
from formalsimplex.io.lp_solve.bounds import LOWER, UPPER, ColumnBounds
from formalsimplex.io.lp_solve.faults import REFUSED
from formalsimplex.io.lp_solve.statements import LpSolveStatements
from formalsimplex.io.lp_text.causes import blanked
from formalsimplex.io.lp_text.doubts import warn_of_doubts
from formalsimplex.io.lp_text.keywords import KEYWORDS
from formalsimplex.io.names import named_rows
from formalsimplex.io.parsing.entries import BOUND
from formalsimplex.io.parsing.numerals import Numerals
from formalsimplex.io.parsing.parsed_model import ZERO_STAYS, ParsedModel, warn_of_negative_upper
from formalsimplex.io.parsing.tables import Ledger
from formalsimplex.io.text import Text
from formalsimplex.model.model import Sense

COMMENTS = rb"(?s)//[^\n]*+|/\*(?:.*?\*/|.*)"
BOUNDS_ADVICE = "to let it be negative, write its bounds without a label, as in `x >= -2;`, or declare `free x;`"


def parse_lp_solve(text: Text) -> ParsedModel:
    uncommented = blanked(text.data, COMMENTS)
    file = _LpSolveFile(text)
    parsed = file.parse()
    warn_of_negative_upper(parsed.lower, parsed.upper, parsed.column_names, parsed.numerals, ZERO_STAYS)
    warn_of_doubts(
        parsed, file.statements.columns.positions(), file.statements.on_right.entries(), uncommented, BOUNDS_ADVICE
    )
    return parsed


class _LpSolveFile:
    def __init__(self, text: Text) -> None:
        self.text, self.numerals, self.integers = text, Numerals(text), Ledger()
        self.bounds = ColumnBounds(self.numerals)
        self.statements = LpSolveStatements(text, self.bounds)
        self.tokens = self.statements.tokens

    def parse(self) -> ParsedModel:
        statements, sense = self.statements, self._read_objective()
        statements.read_constraints()
        while statements.at_declaration():
            self._read_declaration()
            statements.read_constraints()
        columns = statements.columns.names()
        labels = dict(zip(statements.labelled.entries().row.tolist(), statements.labels.names(), strict=True))
        return ParsedModel(
            self.numerals,
            self.tokens.has_long_numerals,
            "",
            sense,
            "",
            named_rows(labels, statements.relations.count, "R", columns),
            columns,
            statements.terms.entries(),
            statements.row_lower.entries(),
            statements.row_upper.entries(),
            self.bounds.entries(LOWER),
            self.bounds.entries(UPPER),
            self.integers.entries(),
        )

    def _read_objective(self) -> Sense:
        start = self.tokens.start
        label, terms = self.statements.read_objective()
        sense = KEYWORDS.get(label.lower().encode()) if label else "maximize"
        is_a_row = self.tokens.word()[:1] in ("<", ">", "=")
        if sense not in ("minimize", "maximize") or (is_a_row and not label):
            raise self.text.error(start, "lp_solve's format starts with the objective, as in `max: 3 x + 2 y;`")
        if is_a_row:
            message = "the objective runs into a relation: end it with a semicolon, and write no `z =` before it"
            raise self.text.error(start, message)
        if terms and not label:
            self.text.warn(start, "with no `max:` or `min:` the objective is maximized, as by lp_solve 5.5.2: give one")
        self.statements.end_statement()
        return "maximize" if sense == "maximize" else "minimize"

    def _read_declaration(self) -> None:
        tokens, keyword = self.tokens, self.tokens.word().lower()
        if keyword in REFUSED:
            raise self.text.error(tokens.start, unsupported(REFUSED[keyword]))
        tokens.advance()
        while tokens.is_name():
            if (column := self.statements.columns.find(tokens.start, tokens.end)) >= 0:
                self._declare(keyword, column, tokens.start)
            else:
                self.text.warn(tokens.start, f"{{}} is in no statement above, so `{keyword}` ignores it", tokens.word())
            tokens.advance()
            if tokens.word() == ",":
                tokens.advance()
        self.statements.end_statement()

    def _declare(self, keyword: str, column: int, start: int) -> None:
        if keyword == "free":
            self.bounds.make_free(column, start)
        else:
            self.integers.add(BOUND, column, 1.0, start)
        if keyword == "bin":
            self.bounds.make_binary(column, start)
