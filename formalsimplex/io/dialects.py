"""Choose among the formats that people type: CPLEX's, lp_solve's, a table, and algebra as a page has it.

A file in CPLEX's or lp_solve's format keeps its meaning. So those are tried first, and the others get what they refuse,
or read without having seen its end. Each parser is imported only when it is needed.
"""

from __future__ import annotations

import re
from typing import TYPE_CHECKING

from formalsimplex.base.lazy import lazy_module
from formalsimplex.io.errors import END_IS_MISSING, NEEDS_ANOTHER_SOLVER, NOT_LINEAR, ReadError
from formalsimplex.io.formats import MAX_TYPED_BYTES, PROGRAM_LAYOUT, SOLVERS_MARK, is_by_a_person, lp_dialect
from formalsimplex.io.lp_text.causes import blanked
from formalsimplex.io.lp_text.pasted import plain_text
from formalsimplex.io.parsing.parsed_model import ParsedModel
from formalsimplex.io.text import Text
from formalsimplex.model.meaning import difference
from formalsimplex.model.model import Sense

if TYPE_CHECKING:
    from formalsimplex.io.cplex_lp import parser as cplex_parser
    from formalsimplex.io.lp_solve import parser as lp_solve_parser
    from formalsimplex.io.table import cells
    from formalsimplex.io.table import parser as table_parser
    from formalsimplex.io.textbook import foreign, page, wrapping
    from formalsimplex.io.textbook import parser as textbook_parser
else:
    cplex_parser = lazy_module("formalsimplex.io.cplex_lp.parser")
    lp_solve_parser = lazy_module("formalsimplex.io.lp_solve.parser")
    cells = lazy_module("formalsimplex.io.table.cells")
    table_parser = lazy_module("formalsimplex.io.table.parser")
    foreign = lazy_module("formalsimplex.io.textbook.foreign")
    wrapping = lazy_module("formalsimplex.io.textbook.wrapping")
    page = lazy_module("formalsimplex.io.textbook.page")
    textbook_parser = lazy_module("formalsimplex.io.textbook.parser")

MAX_RETRIED_BYTES = 250_000  # The textbook reader takes seconds for this much, and must not delay a plain error.
TOO_LONG = "a text over 250 kB is read as a page's algebra only with --format textbook"

_END = rb"(?i)(?<![^\s;])end[.;]?[ \t]*+(?:\\[^\n]*+)?\n"
_LINDO = (
    rb"(?im)^[ \t]*+end[ \t]*+(?:![^\n]*+)?\n(?:[ \t]*+(?:(?:!|title\b)[^\n]*+)?\n){0,20}+"
    rb"[ \t]*+(?:free|slb|sub|gin|inte?|integer)[ \t]"
)
_CPLEX_MARKS = rb"(?im)^[ \t]*+bounds?[ \t]*+$|(?<![^\s])\\(?![A-Za-z]+[{ ]*+[\d&{])"
_SEVERAL_OBJECTIVES = rb"(?im)^[ \t]*+m(?:ax|in)[a-z]*+\s++multi-objectives"
_OBJECTIVE_IN_WORDS = rb"(?is)\bm(?:ax|in)[^|,\t]{0,80}?\w[ $*]{0,9}\+"
_LP_SOLVE_OPENING = rb"(?i)\s*+(?:/[*/]|m(?:ax|in):)"
# `max z = ...`, a colon after "subject to", and a list of signs such as `x, y >= 0`.
_TOLERATED_FORMS = (
    rb"(?im)^[ \t]*+(?:m(?:ax|in)[a-z]*+:?\s++\w++ *+=|s(?:\.?t\.?|ubject to) *+:|\w++(?: *+, *+\w++)++ *+[<>]=)"
)
_UNENDED_STATEMENT = rb"(?m)^(?![^\n]*?(?:,| and ))[^\n]*[\w)][ \t]*+\n(?!\s*+[-+<>=;])"


def parse_as(text: Text, format: str, sense: Sense | None) -> ParsedModel:
    if format == "table":
        return table_parser.parse_table(_with_plain_cells(text), sense)
    if format == "textbook":
        foreign.refuse_other_languages(text)
        return textbook_parser.parse_textbook(plain_text(wrapping.unwrapped(text)))
    if format == "lp-solve":
        return lp_solve_parser.parse_lp_solve(plain_text(text))
    return cplex_parser.parse_lp(plain_text(text))


def _with_plain_cells(text: Text) -> Text:
    """A copy in which a Markdown table has become cells. The names in any other table stay as they are."""
    return wrapping.unwrapped(text) if re.search(wrapping.TABLE_RULE.encode(), text.data) else text.copy()


def parse_named(text: Text, format: str, sense: Sense | None) -> ParsedModel:
    """Parse the text in the format that was named. A typed LP file may still use a few of a textbook's forms."""
    try:
        return parse_as(text, format, sense)
    except ReadError as refusal:
        is_typed = format in ("cplex-lp", "lp-solve") and len(text.data) <= MAX_RETRIED_BYTES
        if not (is_typed and re.search(_TOLERATED_FORMS, text.data) and lp_dialect(text) == format):
            raise
        return _parse_refused(text, format, sense, refusal)


def parse_any(text: Text, sense: Sense | None) -> ParsedModel:
    dialect, data = lp_dialect(text), text.data
    if re.match(SOLVERS_MARK, data):
        return parse_as(text, dialect, sense)
    try:
        parsed = parse_as(text, dialect, sense)
    except ReadError as refusal:
        return _parse_refused(text, dialect, sense, refusal)
    if len(data) > MAX_TYPED_BYTES or parsed.objectives:
        return parsed
    is_page = _is_a_page(text, dialect, parsed)
    if not is_page and re.search(_END, data) and _is_by_a_program(data):
        return parsed
    try:
        algebra = parse_as(text, "textbook", sense)
        # A reading with doubts of its own is no rival, unless the text is laid out for it.
        is_rival = not _has_doubts(parsed) or (is_page and re.match(PROGRAM_LAYOUT, data))
        part = difference(algebra.to_model(), parsed.to_model()) if is_rival and not _has_doubts(algebra) else ""
    except ReadError as error:
        if is_page and not isinstance(error, page.UnexpectedToken):
            raise
        return parsed  # Perhaps for a name that only CPLEX allows, which comes with a warning.
    chosen, read_as, other = (algebra, "textbook", dialect) if is_page else (parsed, dialect, "textbook")
    if part:
        message = f"this is read as {read_as}, but as {other} it differs in {part}: say which is meant with --format"
        chosen.numerals.text.warn(-1, message.replace("{", "{{").replace("}", "}}"))
    return chosen


def _has_doubts(parsed: ParsedModel) -> bool:
    return any("may be cut short" not in warning for warning in parsed.numerals.text.warnings())


def _is_a_page(text: Text, dialect: str, parsed: ParsedModel) -> bool:
    """Whether a text that `dialect` has accepted is really textbook algebra, and should be read again as that.

    For one, lp_solve would take a title, with the sense below it, for terms.
    """
    data = text.data
    if dialect == "lp-solve":
        has_sense = any(re.fullmatch(r"(?i)m(?:ax|in)(?:imi[sz]e)?", name) for name in parsed.column_names)
        return has_sense and not re.search(rb"(?i)\bm(?:ax|in)[a-z]*+\s*+:", data)
    if any(END_IS_MISSING in warning for warning in parsed.numerals.text.warnings()):
        return not _is_by_a_program(data) or wrapping.has_markup(text)
    return bool(re.search(_LINDO, data))


def _is_by_a_program(data: bytes) -> bool:
    """Whether a program seems to have written the text, so that a whole file would have CPLEX's End."""
    return not is_by_a_person(data) or bool(re.search(_CPLEX_MARKS, data))


def _parse_refused(text: Text, dialect: str, sense: Sense | None, refusal: ReadError) -> ParsedModel:
    """Try the table and textbook readers on a text that `dialect` has refused.

    If they refuse it too, the error is that of the format which the text seems to aim at.
    """
    data = text.data
    is_short = len(data) <= MAX_RETRIED_BYTES
    is_wrapped = is_short and wrapping.has_markup(text)
    if cells.separator_of(_with_plain_cells(text)) and not (is_wrapped and re.search(_OBJECTIVE_IN_WORDS, data)):
        return parse_as(text, "table", sense)
    is_lp_solve = dialect == "lp-solve" and bool(re.match(_LP_SOLVE_OPENING, data)) and not is_wrapped
    # A bullet or a remark in brackets may pass for a product, but nothing passes for a section such as SOS.
    is_final = refusal.message.endswith(NEEDS_ANOTHER_SOLVER) and refusal.message != NOT_LINEAR
    if is_final or re.search(_SEVERAL_OBJECTIVES, data) or (is_short and is_lp_solve and _lacks_semicolon(data)):
        raise refusal
    if not is_short:
        raise ReadError(refusal.file, refusal.line, f"{refusal.message} ({TOO_LONG})", refusal.excerpt)
    foreign.refuse_other_languages(text)
    has_end, is_cplex = bool(re.search(_END, data)), dialect == "cplex-lp" and _is_by_a_program(data) and not is_wrapped
    try:
        parsed = parse_as(text, "textbook", sense)
    except ReadError as error:
        aims_at_lp = is_cplex or is_lp_solve or (has_end and isinstance(error, page.UnexpectedToken))
        is_lp_better = aims_at_lp and (refusal.line or 0) >= (error.line or 0)
        raise (refusal if is_lp_better else error) from None
    if is_cplex and not has_end:
        parsed.numerals.text.warn(len(parsed.numerals.text.data.rstrip()) - 1, END_IS_MISSING)
    return parsed


def _lacks_semicolon(data: bytes) -> bool:
    """Whether a statement lacks its semicolon, so that no reader can know if it goes on or is cut short."""
    uncommented = blanked(data, lp_solve_parser.COMMENTS)
    return bool(re.search(_UNENDED_STATEMENT, uncommented)) and not re.search(rb"(?i)subject to|s\.t\.", uncommented)
