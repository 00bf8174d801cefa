"""Read CPLEX's LP format: the order of its sections, and the warnings that need the whole model."""

from __future__ import annotations

import re
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from formalsimplex.io.cplex_lp.constants import constant_columns, with_constants
from formalsimplex.io.cplex_lp.statements import LpStatements
from formalsimplex.io.errors import END_IS_MISSING, unsupported
from formalsimplex.io.lp_text.causes import blanked
from formalsimplex.io.lp_text.doubts import warn_of_doubts
from formalsimplex.io.lp_text.keywords import KEYWORDS
from formalsimplex.io.names import Namer, named_rows
from formalsimplex.io.parsing.entries import Entries
from formalsimplex.io.parsing.numerals import Numerals
from formalsimplex.io.parsing.objectives import ATTRIBUTES, ParsedObjective, heading_of, warn_of_gurobi_tolerances
from formalsimplex.io.parsing.parsed_model import ZERO_STAYS, ParsedModel, last_bounds, warn_of_negative_upper
from formalsimplex.io.parsing.tables import Ledger
from formalsimplex.io.text import Text
from formalsimplex.model.model import Sense
from formalsimplex.model.objective import Objective

# CPLEX and GLPK give the model's name in an opening comment.
NAME_COMMENT = rb"(?m)^\\(?:Problem name: *(.*)|\* Problem: (.*) \*\\)$"
ATTRIBUTE = rb"([A-Za-z]++)[ \t]*+=[ \t]*+([+-]?(?:\d++\.?\d*+|\.\d++)(?:[eE][+-]?\d++)?(?!\S))?"
ATTRIBUTES_ADVICE = "an objective may have each of these once, as in `Priority=2 Weight=1 AbsTol=0 RelTol=0.01`"
LAZY_LEVEL = rb"[ \t]++[123][ \t]*+(?=[\n\\])"  # As in Gurobi's `Lazy Constraints 2`.
# Gurobi's names that anywhere else would be a constant, or a term with the variable in the group.
NAME_LIKE_A_TERM = r"(?m)^(?:[\d.]++(?:[eE][+-]?\d++)?+\*?+|[^\n*]++\*)(.*)$"
LOST_CONSTANT = b"\\* constant term = "
BOUNDS_ADVICE = "to let it be negative, move this under Bounds, and write `-inf <= x <= 0` if it has no lower bound"


def parse_lp(text: Text) -> ParsedModel:
    uncommented = blanked(text.data, rb"\\[^\n]*+")
    file = _LpFile(text)
    parsed, statements = file.parse(), file.statements
    positions, on_right = statements.columns.positions(), statements.on_right.entries()
    if file.tokens.is_by_gurobi:
        _warn_of_names_like_terms(parsed, positions)
        if not parsed.integers.size:
            warn_of_gurobi_tolerances(parsed.objectives, text)
    if (is_constant := constant_columns(parsed, file.opening, file.tokens.is_by_gurobi)).any():
        parsed, on_right = with_constants(parsed, on_right, is_constant)
        positions = positions[~is_constant]
    warn_of_negative_upper(parsed.lower, parsed.upper, parsed.column_names, parsed.numerals, ZERO_STAYS)
    warn_of_doubts(parsed, positions, on_right, uncommented, BOUNDS_ADVICE)
    return parsed


def _warn_of_names_like_terms(parsed: ParsedModel, positions: NDArray[np.intp]) -> None:
    """Warn of `5`, and of `3x` or `y*x` beside `x`, since a person may have typed them into Gurobi's file."""
    if found := list(re.finditer(NAME_LIKE_A_TERM, "\n".join(parsed.column_names))):
        columns = {name: j for j, name in enumerate(parsed.column_names)}
        for name in (each[0] for each in found if not each[1] or each[1] in columns):
            message = "{} is read as one variable's name, as Gurobi reads it: if it is none, remove Gurobi's comment"
            parsed.numerals.text.warn(positions[columns[name]], message, name)


class _LpFile:
    def __init__(self, text: Text) -> None:
        self.text = text
        self.statements = LpStatements(text)
        self.tokens = self.statements.tokens
        self.opening = text.data[: self.tokens.start]  # The comments above the model.
        self.numerals = Numerals(text)
        self.generals, self.binaries = Ledger(), Ledger()

    def parse(self) -> ParsedModel:
        comment = re.search(NAME_COMMENT, self.opening)
        name = (comment[1] or comment[2] or b"").decode(errors="replace").strip() if comment else ""
        sense = self._read_sense()
        if self.tokens.keyword() == "several objectives":
            objectives = self._read_objectives()
            self._read_sections()
            return self._parsed_model(name, sense, "")._replace(objectives=objectives)
        label = self.tokens.take_label()
        self.statements.read_objective(False)
        self._read_sections()
        return self._parsed_model(name, sense, label)

    def _read_sense(self) -> Sense:
        """Read the Minimize or Maximize that opens the file. Nothing else can come first, so it may have a colon."""
        section = KEYWORDS.get(self.tokens.word().lower().encode())
        if section not in ("minimize", "maximize"):
            raise self.text.error(self.tokens.start, "this is no model: an LP file starts with Minimize or Maximize")
        self.tokens.advance()
        return "maximize" if section == "maximize" else "minimize"

    def _read_objectives(self) -> tuple[ParsedObjective, ...]:
        self.tokens.go_to(self.tokens.keyword_end)
        headings: dict[str, tuple[Objective, int]] = {}  # With the number of terms that come before its own.
        while not (headings and self.statements.at_section()):
            start, name = self.tokens.start, self.tokens.take_label()
            if not name or name in headings:
                raise self.text.error(start, "each of several objectives starts with a name of its own, as in `cost:`")
            headings[name] = heading_of(name, self._read_attributes(), self.text, start), self.statements.terms.count
            self.statements.read_objective(True)
        terms = self.statements.terms.entries()
        spans = pairwise([*(first for _, first in headings.values()), terms.size])
        parts = (terms.take(np.arange(*span)) for span in spans)
        return tuple(map(ParsedObjective, (heading for heading, _ in headings.values()), parts))

    def _read_attributes(self) -> dict[str, float]:
        attributes, words = {}, {word.lower().encode(): word for word in ATTRIBUTES}
        while found := re.compile(ATTRIBUTE).match(self.text.data, self.tokens.start):
            if (word := words.get(found[1].lower())) is None or word in attributes or not found[2]:
                raise self.text.error(found.start(), ATTRIBUTES_ADVICE)
            attributes[word] = float(found[2])
            self.tokens.go_to(found.end())
        return attributes

    def _read_sections(self) -> None:
        has_rows = False
        while section := self.tokens.keyword():
            start, end = self.tokens.start, self.tokens.keyword_end
            level = re.compile(LAZY_LEVEL).match(self.text.data, end) if section == "lazy rows" else None
            self.tokens.go_to(level.end() if level else end)
            if self.statements.columns.find(start, end) >= 0 and self.tokens.start < len(self.text.data):
                self.text.warn(start, "{} is a variable too, but is read as a keyword here", self.text.word(start, end))
            if section == "end":
                if self.tokens.start < len(self.text.data):
                    self.text.warn(self.tokens.start, "the text after End is ignored")
                return
            if section in ("minimize", "maximize"):
                raise self.text.error(start, "a second objective: for several, open with `Minimize multi-objectives`")
            if section == "rows" and has_rows:
                raise self.text.error(start, "a second Subject To: join the rows, or rename a variable called `st`")
            has_rows = has_rows or section == "rows"
            self._read_section(section, start)
        last = len(self.text.data.rstrip()) - 1
        self.text.warn(last, END_IS_MISSING)

    def _read_section(self, section: str, start: int) -> None:
        if section in ("rows", "lazy rows"):
            self.statements.read_rows()
        elif section == "bounds":
            self.statements.read_bounds()
        elif section in ("integers", "binaries"):
            self.statements.read_names(self.generals if section == "integers" else self.binaries)
        elif not self.statements.at_section():  # Some writers put every header, needed or not.
            raise self.text.error(start, unsupported(section))

    def _labels(self) -> dict[int, str]:
        """The label of each row that has one. Gurobi and CPLEX let rows share a label, and a model does not."""
        labelled, labels = self.statements.labelled.entries(), self.statements.labels.names()
        if len(labels) < labelled.size:
            namer, labels = Namer(labels), [labels[k] for k in labelled.column.tolist()]
            repeats = np.setdiff1d(np.arange(labelled.size), np.unique(labelled.column, return_index=True)[1])
            message = "{} labels an earlier row too, so a number is added to this one's name"
            self.text.warn(labelled.source[repeats[0]], message, labels[repeats[0]], len(repeats))
            for k in repeats.tolist():
                labels[k] = namer.new(labels[k])
        return dict(zip(labelled.row.tolist(), labels, strict=True))

    def _parsed_model(self, name: str, sense: Sense, objective_name: str) -> ParsedModel:
        statements = self.statements
        columns, terms = statements.columns.names(), statements.terms.entries()
        lower = last_bounds(statements.lower.entries(), "lower", columns, self.numerals)
        upper = last_bounds(statements.upper.entries(), "upper", columns, self.numerals)
        if (position := self.text.data.find(LOST_CONSTANT)) >= 0:
            self.text.warn(position, "GLPK left the objective's constant in this comment: add it to the objective")
        binaries = self.binaries.entries()
        return ParsedModel(
            self.numerals,
            self.tokens.has_long_numerals,
            name,
            sense,
            objective_name,
            named_rows(self._labels(), statements.rows, "r", {objective_name, *columns}),
            columns,
            terms,
            statements.row_lower.entries(),
            statements.row_upper.entries(),
            *_within_unit_interval(lower, upper, binaries),
            Entries.joined(self.generals.entries(), binaries),
        )


def _within_unit_interval(lower: Entries, upper: Entries, binaries: Entries) -> tuple[Entries, Entries]:
    """The bounds, with those of binary variables brought within 0 and 1. Tighter ones stay."""
    binaries, repeats = binaries.by_place()
    lower = lower.take((lower.value > 0) | ~np.isin(lower.column, binaries.column)) if binaries.size else lower
    upper = upper.take((upper.value < 1) | ~np.isin(upper.column, binaries.column)) if binaries.size else upper
    return lower, Entries.joined(upper, binaries.take(~repeats & ~np.isin(binaries.column, upper.column)))
