"""The variables that a typed line names: by their own names, or by their labels on the tableau that is shown."""

from __future__ import annotations

import re

from formalsimplex.model.lookup import plain_spelling, unknown_name
from formalsimplex.model.model import own_name
from formalsimplex.textbook.sheet import Sheet

LONGEST_LINE = 1000  # Characters.


def variables_in(line: str, sheet: Sheet) -> tuple[int, ...]:
    """The one or two variables of a line. A name may hold blanks and commas. Raises ValueError with the cause."""
    if len(line) > LONGEST_LINE:
        raise ValueError("that line is too long to name a pivot")
    cuts = ((line[: gap.start()], line[gap.end() :]) for gap in re.finditer(r"[\s,]+", line))
    for words in ((line,), *cuts):
        found = [variable for word in words if (variable := _variable(word, sheet)) is not None]
        if len(found) == len(words):
            return tuple(found)
    unknown = [word for word in re.findall(r"[^\s,]+", line) if _variable(word, sheet) is None]
    if not unknown:
        raise ValueError("name one variable, or two")
    raise ValueError(unknown_name("variable", unknown[0], (*sheet.model.column_names, *sheet.model.row_names)))


def _variable(word: str, sheet: Sheet) -> int | None:
    """A name counts before a label, unless a column and a row both have it."""
    model, named = sheet.model, []
    if (column := own_name(model, "column", word)) is not None:
        named.append(model.column_names.index(column))
    if (row := own_name(model, "row", word)) is not None:
        named.append(model.columns + model.row_names.index(row))
    if len(named) == 1:
        return named[0]
    labels = {f"y{sheet.label(variable)}": variable for variable in range(model.columns + model.rows)}
    if named and word not in labels:
        either = " or ".join(f"y{sheet.label(variable)}" for variable in named)
        raise ValueError(f"a column and a row are both called {word!r}: type {either}")
    return labels.get(plain_spelling(word))
