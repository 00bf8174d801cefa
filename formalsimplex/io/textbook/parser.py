"""Read a model as a page has it."""

from __future__ import annotations

from math import inf

import numpy as np

from formalsimplex.io.errors import NOT_LINEAR, quoted
from formalsimplex.io.lp_text.doubts import warn_of_traces, warn_of_variables
from formalsimplex.io.lp_text.odd_names import formulas
from formalsimplex.io.parsing.builder import ModelBuilder
from formalsimplex.io.parsing.entries import CONSTANT
from formalsimplex.io.parsing.parsed_model import ParsedModel
from formalsimplex.io.text import Text
from formalsimplex.io.textbook.algebra import linear
from formalsimplex.io.textbook.layout import Layout, Line, has_inequality, layout_of, split_at_end
from formalsimplex.io.textbook.lindo import read_after_end
from formalsimplex.io.textbook.page import Page
from formalsimplex.io.textbook.rows import Rows
from formalsimplex.io.textbook.signs import ZERO, Columns
from formalsimplex.io.textbook.statements import statements_of, without_remark
from formalsimplex.io.textbook.tokens import NAME, NUMBER, RELATION, Tokens, has, lines_of, spelled
from formalsimplex.io.textbook.words import property_of

BOUNDS_ADVICE = "to let it be negative, give it a line such as `x >= -2` or `x free`"
ROW_IN_OBJECTIVE = "the objective runs into a row: start a new line, or put `subject to` between them"
NO_VARIABLE = (
    "the objective has no variable: write it as `3x + 2y`, with the letter x, or part a table's cells by commas or tabs"
)
IN_TITLE = "this line is above the objective, and is ignored as part of the title: move it below if it is a condition"


def parse_textbook(text: Text) -> ParsedModel:
    lines, after_end = split_at_end(list(lines_of(text)))
    layout, page, builder = layout_of(text, lines), Page(text, lines, after_end is not None), ModelBuilder(text)
    columns = Columns(page, builder)
    name, objective = _named(page, layout)
    row_lines = [*_rows_in_title(page, layout.title, objective), *layout.rows]
    for line in (objective, *row_lines):
        page.note_variables(line)
    _read_objective(page, builder, columns, objective)
    rows = Rows(page, builder, columns)
    rows.read(list(statements_of(page, row_lines)))
    read_after_end(page, columns, after_end or [])
    columns.apply_conditions()
    if len(objective) == 1 and 0 in rows.defined and 0 not in builder.lower:  # `min z` with `z = x - y` only names it.
        builder.bound(0, -inf, None, objective[0].position)
    if len(name) == 2 and name[1].kind == RELATION and name[0].meaning in columns.numbers:
        raise page.error(name[0], f"{quoted(name[0].word)} names the objective and is a variable too: rename one")
    if after_end is None and not (builder.rows or builder.lower or builder.upper):
        text.warn(objective[-1].position, "no row follows the objective, so the file may be cut short")
    parsed = builder.parsed("textbook", layout.sense, spelled(name[:-1]))
    _check_products(page, parsed, builder.positions)
    uncommented, positions = "\n".join(map(spelled, (objective, *row_lines))).encode(), np.array(builder.positions)
    warn_of_variables(parsed, positions, rows.on_right.entries(), uncommented, BOUNDS_ADVICE)
    warn_of_traces(parsed, positions, columns.named)
    return parsed


def _named(page: Page, layout: Layout) -> tuple[Tokens, Tokens]:
    """The objective's name with the colon or `=` after it, and its terms."""
    tokens = layout.objective
    cuts = [-1, *(at for at, token in enumerate(tokens) if token.kind in (":", RELATION))]
    if has_inequality(tokens) or has(tokens[: cuts[-1] + 1], "+") or (cuts[1:] and has(tokens[:1], "-")):
        raise page.error(tokens[cuts[-1]], ROW_IN_OBJECTIVE)
    terms = tokens[cuts[-1] + 1 :]
    if not has(terms, NAME):
        raise page.error(terms[0] if terms else layout.sense_word, NO_VARIABLE)
    return tokens[cuts[-2] + 1 : cuts[-1] + 1] if cuts[1:] else (), terms


def _read_objective(page: Page, builder: ModelBuilder, columns: Columns, tokens: Tokens) -> None:
    costs = linear(page, without_remark(page, tokens)[0] or tokens, columns.of)
    constant = costs.pop(CONSTANT, ZERO)
    builder.set_objective(costs, constant, tokens[0].position)
    page.variables.update(columns.numbers)


def _rows_in_title(page: Page, title: list[Line], objective: Tokens) -> list[Line]:
    """Rows may stand above the objective. The rest is ignored, with a warning if it seems to say something."""
    rows = []
    for line in title:
        ends_in_number = [token.kind for token in line[-2:]] == [RELATION, NUMBER]
        defines_objective = len(objective) == 1 and line[0].meaning == objective[0].meaning and has(line[1:2], RELATION)
        declares = any(property_of(token) in ("integer", "binary", "free") and len(token.word) > 3 for token in line)
        if has_inequality(line) or (has(line, "+", "-") and (ends_in_number or defines_objective)):
            rows.append(line)
        elif has(line, "+") or ends_in_number or declares:
            page.text.warn(line[0].position, IN_TITLE)
    return rows


def _check_products(page: Page, parsed: ParsedModel, positions: list[int]) -> None:
    """Refuse names such as `xy`, `log(x)` and `y(2)`, which are not linear where x and y are variables."""
    names, terms = parsed.column_names, parsed.terms
    is_used_once = np.bincount(terms.column[terms.column >= 0], minlength=len(names)) == 1
    known = set(names)
    doubtful = [column for column, _ in formulas(names, is_used_once.tolist())]
    doubtful += [column for column, name in enumerate(names) if "(" in name and name.partition("(")[0] in known]
    if doubtful and not page.has_end:
        name = quoted(names[doubtful[0]])
        raise page.text.error(positions[doubtful[0]], f"{name} is no name here: {NOT_LINEAR}")
