"""LINDO's statements after END: FREE, GIN or INT with a name, and SLB or SUB with a name and a number."""

from __future__ import annotations

from formalsimplex.io.errors import quoted
from formalsimplex.io.textbook.algebra import limit_of
from formalsimplex.io.textbook.layout import Line
from formalsimplex.io.textbook.page import Page
from formalsimplex.io.textbook.signs import CONDITIONS, Columns, Condition
from formalsimplex.io.textbook.tokens import NAME
from formalsimplex.io.textbook.words import is_word

DECLARED = {"free": "free", "gin": "integer", "int": "binary", "inte": "binary", "integer": "binary"}


def read_after_end(page: Page, columns: Columns, lines: list[Line]) -> None:
    """Read LINDO's declarations after End. Its names ignore case, and `GIN 2` means the first two variables."""
    in_order, by_capitals = list(columns.numbers), {name.upper(): name for name in columns.numbers}
    counts: dict[Condition, tuple[int, Line]] = {}
    for line in lines:
        if len(line) < 2 or not is_word(line[0], *DECLARED, "slb", "sub"):
            page.text.warn(line[0].position, "the text after End is ignored")
            continue
        subject, condition = line[1], _condition(page, line)
        name = subject.meaning if subject.meaning in columns.numbers else by_capitals.get(subject.meaning.upper())
        if name is not None:
            columns.require([subject._replace(meaning=name)], condition, subject.position)
        elif subject.word.isdecimal() and condition.is_integer:
            counts[condition] = max(counts.get(condition, (0, line)), (int(subject.word[:9]), line))
        else:
            raise page.error(subject, f"{quoted(subject.word)} is in neither the objective nor a row: is it misspelt?")
    for condition, (count, line) in counts.items():
        for name in in_order[:count]:
            columns.require([line[1]._replace(kind=NAME, meaning=name)], condition, line[1].position)


def _condition(page: Page, line: Line) -> Condition:
    keyword = line[0].word.lower()
    if keyword in DECLARED:
        if len(line) > 2:
            raise page.unexpected(line, 2, "one variable to a line")
        return CONDITIONS[DECLARED[keyword]]
    limit = limit_of(page, line[2:])
    if limit is None:
        raise page.error(line[-1], f"{keyword.upper()} takes a variable and a number")
    return Condition(lower=limit) if keyword == "slb" else Condition(upper=limit)
