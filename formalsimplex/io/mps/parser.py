"""Read MPS, fixed or free: the order of its sections, and what their numbers mean."""

from __future__ import annotations

import re

import numpy as np
from numpy.typing import NDArray

from formalsimplex.io.errors import ReadError, quoted, unsupported
from formalsimplex.io.mps.lines import INDENTED_HEADER, MpsLines
from formalsimplex.io.parsing.entries import CONSTANT, OBJECTIVE, Entries
from formalsimplex.io.parsing.objectives import ATTRIBUTES, ParsedObjective, heading_of, warn_of_gurobi_tolerances
from formalsimplex.io.parsing.parsed_model import ParsedModel, last_bounds, warn_of_negative_upper, widened
from formalsimplex.io.text import Text
from formalsimplex.model.model import Sense

SECTIONS_WITH_VALUE = ("NAME", "OBJSENSE", "OBJNAME")
SECTIONS = (*SECTIONS_WITH_VALUE, "ROWS", "LAZYCONS", "COLUMNS", "RHS", "RANGES", "BOUNDS", "ENDATA")
NEEDS = {"COLUMNS": "ROWS", "RHS": "ROWS", "RANGES": "ROWS", "BOUNDS": "COLUMNS", "ENDATA": "COLUMNS"}
REFUSED = {
    **dict.fromkeys(("QUADOBJ", "QMATRIX", "QSECTION", "DMATRIX"), "quadratic terms"),
    "QCMATRIX": "quadratic constraints",
    "CSECTION": "cones",
    **dict.fromkeys(("SOS", "SETS"), "special ordered sets"),
    "INDICATORS": "indicator constraints",
    "GENCONS": "general constraints",
    "PWLOBJ": "piecewise-linear objectives",
    "USERCUTS": "user cuts",
}
HEADERS = frozenset((*SECTIONS, *REFUSED, "OBJSENS"))
SENSES: dict[str, Sense] = {
    **dict.fromkeys(("MAX", "MAXIMIZE", "MAXIMISE", "MAXIMUM"), "maximize"),
    **dict.fromkeys(("MIN", "MINIMIZE", "MINIMISE", "MINIMUM"), "minimize"),
}
SENSE_COMMENTS = {
    b"*SENSE:Max": (
        "the comment *SENSE:Maximize has no force, so the model is minimized. PuLP 3 writes it above the original "
        "costs: give --maximize for such a file. PuLP 4 writes it above negated costs: the solution is then right "
        "as it is, and the objective has the other sign"
    ),
    b"*<meta origsense='MAX'>": (
        "lp_solve wrote this maximum as the minimum of negated costs: the solution is right, "
        "and the objective has the other sign"
    ),
}
OTHER_SIGN_WRITERS = {"GLPK": b"\n* Class:  ", "lp_solve": b"*<meta creator='lp_solve"}
GUROBI_SETS = rb"\n(?:RHS\n    RHS1 |BOUNDS\n(?:\*[^\n]*+\n)? \w\w BND1 )"  # Its MPS files have no other mark.
UNNAMED_OBJECTIVE = "_obj_"  # What is written for an objective with no name, since its row needs one.
DROPPED = -2  # The new number of an N row that is not the objective.


def parse_mps(text: Text, fixed: bool | None, sense_is_given: bool) -> ParsedModel:
    """Parse MPS. If `fixed` is None, try free and then fixed, and raise the error of the try that got further."""
    if fixed is not None:
        return _MpsFile(text, fixed, sense_is_given).parse()
    failures = []
    for layout in (False, True):
        file = _MpsFile(text.copy(), layout, sense_is_given)
        try:
            return file.parse()
        except ReadError as error:
            failures.append((file.lines.line_start, error))
    raise max(failures, key=lambda failure: failure[0])[1]


class _MpsFile:
    def __init__(self, text: Text, fixed: bool, sense_is_given: bool) -> None:
        self.text = text
        self.sense_is_given = sense_is_given
        self.lines = MpsLines(text, fixed, HEADERS)
        self.numerals = self.lines.numerals
        self.name = ""
        self.sense: Sense | None = None
        self.objective: tuple[str, int] | None = None  # The name that OBJNAME gives, and where.
        self.seen: set[str] = set()

    def parse(self) -> ParsedModel:
        while "ENDATA" not in self.seen:
            line = self.lines.next_line()
            if line is None:
                raise self._error("ENDATA is missing, so the file may be cut short: if it is whole, add that line")
            self._read_section(line)
        self._check_rest()
        self._warn_of_sense_comment()
        for section, (position, used) in self.lines.other_sets.items():
            self.text.warn(position, f"{section} holds several sets: only the first, {{}}, is used", used)
        return self._parsed_model()

    def _error(self, message: str) -> ReadError:
        return self.text.error(self.lines.line_start, message)

    def _read_section(self, line: str) -> None:
        section, rest = self._header(line)
        if section == "NAME":
            self.name = rest
        elif section == "OBJSENSE":
            self._read_sense(rest or self._next_value(section))
        elif section == "OBJNAME":
            self.objective = (rest or self._next_value(section), self.lines.line_start)
        elif section in ("ROWS", "LAZYCONS"):
            self.lines.read_rows()
        elif section == "COLUMNS":
            self.lines.read_columns()
        elif section in ("RHS", "RANGES"):
            self.lines.read_row_values(section, self.lines.right_sides if section == "RHS" else self.lines.ranges)
        elif section == "BOUNDS":
            self.lines.read_bounds()

    def _header(self, line: str) -> tuple[str, str]:
        """Split a section's header into the section and the rest of its line, such as a set's name."""
        word = (line.split(maxsplit=1) or [line])[0]
        rest = line.removeprefix(word).strip()
        section = "OBJSENSE" if word.upper() == "OBJSENS" else word.upper()
        if section in REFUSED:
            raise self._error(unsupported(f"{REFUSED[section]} (the section {section})"))
        if section not in SECTIONS:
            raise self._error(f"{quoted(word)} is no section of an MPS file: expected one of {', '.join(SECTIONS)}")
        if line[0].isspace():
            raise self._error(INDENTED_HEADER)
        if len(rest.split()) > 1 and section not in SECTIONS_WITH_VALUE and not rest.startswith(("$", "*")):
            raise self._error(f"{section} stands alone on its line: if this line is data, start it with a blank")
        if section in self.seen and section != "LAZYCONS":  # Gurobi writes one for each level of laziness.
            raise self._error(f"this is the second {section} section: join the two")
        if section in NEEDS and NEEDS[section] not in self.seen:
            raise self._error(f"the section {NEEDS[section]} must come before {section}")
        self.seen.add(section)
        return section, rest

    def _next_value(self, section: str) -> str:
        line = self.lines.next_line()
        if line is None or line.rstrip().upper() in HEADERS:
            raise self._error(f"{section} lacks its value")
        return line.strip()

    def _read_sense(self, word: str) -> None:
        self.sense = SENSES.get(word.upper())
        if self.sense is None:
            raise self._error(f"OBJSENSE is MAX or MIN, not {quoted(word)}")

    def _check_rest(self) -> None:
        """Check the text after ENDATA: refuse a quadratic part, which some writers put there, and warn of the rest."""
        first = None
        while (line := self.lines.next_line()) is not None:
            first = first or self.lines.line_start
            if line.rstrip().upper() in REFUSED:
                self._header(line)
        if first:
            self.text.warn(first, "the text after ENDATA is ignored")

    def _warn_of_sense_comment(self) -> None:
        for comment, warning in SENSE_COMMENTS.items():
            if self.sense is None and not self.sense_is_given and (position := self._find_in_opening(comment)) >= 0:
                self.text.warn(position, warning)

    def _warn_of_constant(self, position: int) -> None:
        """Warn if the file's writer gives the constant the other sign, as lp_solve does unless it writes OBJSENSE."""
        for writer, signature in OTHER_SIGN_WRITERS.items():
            if self._find_in_opening(signature) >= 0 and self.sense is None:
                message = f"the objective's constant is taken as minus this number, but {writer} wrote the file"
                self.text.warn(position, f"{message}, and means plus: change its sign to get that objective")

    def _find_in_opening(self, comment: bytes) -> int:
        return self.text.data.find(comment, 0, self.text.data.find(b"\nROWS"))

    def _parsed_model(self) -> ParsedModel:
        names, columns = self.lines.rows.names(), self.lines.columns.names()
        kinds = np.frombuffer(self.lines.row_kinds.upper(), "S1")
        objective = self._objective_row(names, kinds == b"N")
        kept = kinds != b"N"
        new_number = np.where(kept, np.cumsum(kept) - 1, DROPPED).astype(np.int32)
        new_number[list(self.lines.objectives) if objective is None else objective] = OBJECTIVE
        self._warn_of_dropped(names, np.flatnonzero(new_number == DROPPED))

        def renumbered(entries: Entries, what: str) -> Entries:
            entries = self._unrepeated(entries, what, names, columns)
            entries = entries._replace(row=new_number[entries.row])
            return entries.take(entries.row != DROPPED)

        terms = renumbered(self.lines.terms.entries(), "coefficient")
        right_sides = renumbered(self.lines.right_sides.entries(), "right-hand side")
        ranges = renumbered(self.lines.ranges.entries(), "range")
        constant = right_sides.take(right_sides.row == OBJECTIVE)
        if constant.value.any():
            self._warn_of_constant(self.numerals.position(constant.source[0]))
            terms = Entries.joined(constant._replace(value=-constant.value), terms)
        if (ranges.row == OBJECTIVE).any():
            position = self.numerals.position(ranges.source[ranges.row == OBJECTIVE][0])
            self.text.warn(position, "a range on the objective is ignored")
        objectives = tuple(self._one_of_several(row, names[row]) for row in self.lines.objectives)
        integers = Entries.joined(self.lines.marked.entries(), self.lines.integers.entries())
        if objectives and not integers.size and re.search(GUROBI_SETS, self.text.data):
            warn_of_gurobi_tolerances(objectives, self.text)
        return ParsedModel(
            self.numerals,
            self.lines.has_long_numerals,
            self.name,
            self.sense or "minimize",
            "" if objective is None or names[objective] == UNNAMED_OBJECTIVE else names[objective],
            [names[row] for row in np.flatnonzero(kept).tolist()],
            columns,
            terms,
            *_row_sides(kinds[kept], right_sides.take(right_sides.row >= 0), ranges.take(ranges.row >= 0)),
            *self._column_bounds(columns),
            integers,
            objectives=objectives,
        )

    def _one_of_several(self, row: int, name: str) -> ParsedObjective:
        attributes = dict(zip(ATTRIBUTES, self.lines.objectives[row], strict=True))
        heading = heading_of(name, attributes, self.text, self.lines.rows.positions()[row])
        costs, right_sides = self.lines.terms.entries(), self.lines.right_sides.entries()
        terms = Entries.joined(right_sides._replace(value=-right_sides.value), costs)
        terms = terms.take(terms.row == row)
        return ParsedObjective(heading, terms._replace(row=np.full_like(terms.row, OBJECTIVE)))

    def _objective_row(self, names: list[str], free: NDArray[np.bool_]) -> int | None:
        if self.lines.objectives:
            if self.objective is not None:
                raise self.text.error(
                    self.objective[1], "OBJNAME picks one objective, but ROWS gives several: remove it"
                )
            return None
        if self.objective is None:
            if not free.any():
                self.text.warn(-1, "there is no N row, so the objective is zero")
            return int(free.argmax()) if free.any() else None
        name, position = self.objective
        if name not in names or not free[names.index(name)]:
            raise self.text.error(position, f"OBJNAME gives {quoted(name)}, but ROWS has no N row of that name")
        return names.index(name)

    def _warn_of_dropped(self, names: list[str], rows: NDArray[np.intp]) -> None:
        if len(rows):
            message = "the N row {} is not the objective, and is dropped"
            self.text.warn(self.lines.rows.positions()[rows[0]], message, names[rows[0]], len(rows))

    def _unrepeated(self, given: Entries, what: str, rows: list[str], columns: list[str]) -> Entries:
        entries, repeats = given.by_place()
        if repeats.any():
            row, column, _, source = (array[entries.source[repeats].argmin()] for array in entries.take(repeats))
            whose = "" if column == CONSTANT else f" for {quoted(columns[column])}"
            message = f"the row {quoted(rows[row])} has a second {what}{whose}, and solvers differ on which holds"
            raise self.text.error(self.numerals.position(source), f"{message}: keep one")
        return entries

    def _column_bounds(self, names: list[str]) -> tuple[Entries, Entries]:
        lower = last_bounds(self.lines.lower.entries(), "lower", names, self.numerals)
        upper = last_bounds(self.lines.upper.entries(), "upper", names, self.numerals)
        freed = warn_of_negative_upper(
            lower, upper, names, self.numerals, "it is free below, where some solvers keep 0"
        )
        has_bound = np.zeros(len(names), bool)
        has_bound[lower.column] = has_bound[upper.column] = True
        marked, repeats = self.lines.marked.entries().by_place()
        binary = marked.take(~repeats & ~has_bound[marked.column])
        return Entries.joined(lower, freed._replace(value=np.full(freed.size, -np.inf))), Entries.joined(upper, binary)


def _row_sides(kinds: NDArray[np.bytes_], right_sides: Entries, ranges: Entries) -> tuple[Entries, Entries]:
    """The rows' lower and upper bounds: each right-hand side b, and b plus or minus the size of its range."""
    count = len(kinds)
    sides = Entries(
        np.arange(count, dtype=np.int32), np.full(count, CONSTANT, np.int32), np.zeros(count), np.zeros(count, np.intp)
    )
    sides.value[right_sides.row], sides.source[right_sides.row] = right_sides.value, right_sides.source
    ranged = np.zeros(count, bool)
    ranged[ranges.row] = True
    downward = (kinds[ranges.row] == b"L") | ((kinds[ranges.row] == b"E") & (ranges.value < 0))
    size = np.abs(widened(ranges.value))
    return (
        Entries.joined(sides.take(ranged | (kinds != b"L")), ranges._replace(value=-size).take(downward)),
        Entries.joined(sides.take(ranged | (kinds != b"G")), ranges._replace(value=size).take(~downward)),
    )
