"""Warn where an LP file has a meaning, but its author probably had another in mind. This serves every dialect."""

from __future__ import annotations

import re
from collections import Counter

import numpy as np
from numpy.typing import NDArray

from formalsimplex.io.errors import quoted
from formalsimplex.io.formats import SOLVERS_MARK, is_by_a_person
from formalsimplex.io.lp_text.odd_names import ODD_NAME, formulas, near_duplicates
from formalsimplex.io.parsing.entries import Entries
from formalsimplex.io.parsing.parsed_model import ParsedModel
from formalsimplex.model.lookup import meant_by

MAX_COMPARED = 50_000  # Names. Nobody types more, and comparing them would slow the reading of large files.
MAX_TYPED = 40  # Rows. A larger model is generated, and a row such as `x <= 0` in it is meant as it stands.
MAX_TYPED_NAMES = 500
_HYPHENATED = r"(?<![^\W\d])([^\W\d]\w{0,40}+)-(\w++)"
UNIT_ADVICE = "if it scales the number, as `k` or `million` does, write the number in full, and put a unit in a comment"
MAY_BE_ANSWER = "this is read as a row, and may be only an answer or a check: make it a comment if so"
_LIST_NUMBER = rb"(?m)^[ \t]*+((\d{1,2})\.)[ \t]++[-+]?[ \t]*+[\w\x80-\xff]"


def warn_of_doubts(
    parsed: ParsedModel, positions: NDArray[np.intp], on_right: Entries, uncommented: bytes, bounds_advice: str
) -> None:
    """The doubts of `warn_of_variables`, and those about numbers that a page would read otherwise."""
    warn_of_variables(parsed, positions, on_right, uncommented, bounds_advice)
    if _may_be_typed(parsed) and not re.match(SOLVERS_MARK, data := parsed.numerals.text.data):
        warn_of_traces(parsed, positions, {*parsed.lower.column}, len(parsed.row_names) > 1 and is_by_a_person(data))
    if len(parsed.row_names) <= MAX_TYPED:
        _warn_of_list_numbers(parsed, uncommented)
    if len(parsed.column_names) <= MAX_COMPARED:
        _warn_of_exponents(parsed, uncommented)


def warn_of_variables(
    parsed: ParsedModel, positions: NDArray[np.intp], on_right: Entries, uncommented: bytes, bounds_advice: str
) -> None:
    """Warn of variables that are probably mistakes.

    `positions` tells where each column first stands, and `on_right` has the terms that stand on right-hand sides.
    """
    text, names = parsed.numerals.text, parsed.column_names
    uses = np.bincount(parsed.terms.column[parsed.terms.column >= 0], minlength=len(names))
    right_uses = np.bincount(on_right.column, minlength=len(names))
    told = _warn_of_similar_names(parsed, positions, uses) if len(names) <= MAX_COMPARED else set()
    may_be_odd = not text.data.isascii() or any(sign in text.data for sign in b",/!^$;")
    odd = set(re.findall(ODD_NAME, "\n".join(names))) - told if may_be_odd else set()
    for doubtful, remark in (
        (np.flatnonzero(uses == 0), "is in neither the objective nor a row: is it misspelt?"),
        (
            np.flatnonzero((uses == right_uses) & (uses > 0)),
            f"stands only on the right-hand side, and is read as a variable: {UNIT_ADVICE}",
        ),
        ([j for j, name in enumerate(names) if name in odd] if odd else [], "is read as one variable's name"),
    ):
        if len(doubtful):
            text.warn(positions[doubtful[0]], f"{{}} {remark}", names[doubtful[0]], len(doubtful))
    if len(parsed.row_names) <= MAX_TYPED:
        _warn_of_signs_as_rows(parsed, bounds_advice)
    if _may_be_typed(parsed):
        _warn_of_hyphens(parsed, positions, uses, uncommented)


def _may_be_typed(parsed: ParsedModel) -> bool:
    return len(parsed.row_names) <= MAX_TYPED and len(parsed.column_names) <= MAX_TYPED_NAMES


def warn_of_traces(parsed: ParsedModel, positions: NDArray[np.intp], signed: set[int], is_typed: bool = True) -> None:
    """Warn of what nearly every slip leaves in a model. `signed` has the columns that a sign condition names.

    Unless the text `is_typed` a program may have written it, and only a name that resembles another is doubted.
    """
    text, rows = parsed.numerals.text, len(parsed.row_names)
    if not (rows and _may_be_typed(parsed)):
        return
    held = parsed.terms.take((parsed.terms.row >= 0) & (parsed.terms.column >= 0))
    lengths, sides = np.bincount(held.row, minlength=rows), Entries.joined(parsed.row_lower, parsed.row_upper)
    is_equation = np.equal(_sides(parsed.row_lower, rows, -np.inf), _sides(parsed.row_upper, rows, np.inf))
    slacks = held.column[is_equation[held.row] & (np.abs(held.value) == 1) & (lengths[held.row] > 1)]
    limited = {*parsed.upper.column.tolist(), *parsed.lower.column[parsed.lower.value != 0].tolist()}
    gains = parsed.terms.column[(parsed.terms.value > 0) == (parsed.sense == "maximize")]
    expected = {*slacks, *(() if parsed.typed_as else np.setdiff1d(gains, held.column))}  # A ray shows in the verdict.
    uses, in_rows = Counter(parsed.terms.column.tolist()), set(held.column.tolist())
    usual, told = [name for j, name in enumerate(parsed.column_names) if uses[j] > 1], text.subjects()
    for j, name in enumerate(parsed.column_names):
        is_stray = (uses[j] == 1 and j not in signed) if j in in_rows else uses[j] > 0
        if is_stray and j not in limited and name.lower() not in told:
            place = "stands in one row and nowhere else" if j in in_rows else "is in the objective, but in no row"
            if (meant := meant_by(name, usual)) or (is_typed and j not in expected):
                text.warn(positions[j], f"{{}} {place}: is it a slip{f' for {meant!r}' if meant else ''}?", name)
    starts_answer = (np.arange(rows) == rows - 2) & (rows > 2) & (is_equation & (lengths == 1))[-2:].all()
    for is_doubtful, message in ((lengths == 0, "this row has no variable"), (starts_answer, MAY_BE_ANSWER)):
        for row in np.flatnonzero(is_doubtful & is_typed):
            text.warn(parsed.numerals.position(sides.source[(sides.row == row).argmax()]), message)


def _warn_of_hyphens(
    parsed: ParsedModel, positions: NDArray[np.intp], uses: NDArray[np.intp], uncommented: bytes
) -> None:
    """Warn of a name with a hyphen that was read as a difference, such as `t-shirts` or `oven-1`, but not `x-y`."""
    columns = {name: j for j, name in enumerate(parsed.column_names)}
    pairs = re.findall(_HYPHENATED, uncommented.decode(errors="replace"))
    joined = Counter(part for pair in pairs for part in pair)
    for pair in dict.fromkeys(pairs):
        parts = [part for part in pair if not part.isdecimal()]
        never_part = all(part in columns and joined[part] >= uses[columns[part]] for part in parts)
        if never_part and any(part.isalpha() and len(part) > 2 for part in parts):
            message = "{} is read as a subtraction: if it is one name, write it with _ for the hyphen"
            parsed.numerals.text.warn(positions[columns[pair[0]]], message, "-".join(pair))


def _warn_of_similar_names(parsed: ParsedModel, positions: NDArray[np.intp], uses: NDArray[np.intp]) -> set[str]:
    """Return the names that were found."""
    names, told = parsed.column_names, set()
    is_used_once = (uses == 1) & (len(parsed.row_names) <= MAX_TYPED)
    for pairs, words in (
        (
            list(near_duplicates(names)),
            "{} and {other} are two variables, though their names hardly differ: is one misspelt?",
        ),
        (
            list(formulas(names, is_used_once.tolist())),
            "{} is a variable of its own, which has nothing to do with {other}",
        ),
    ):
        if pairs := [pair for pair in pairs if names[pair[0]] not in told]:
            odd, other = pairs[0]
            message = words.replace("{other}", quoted(names[other]).replace("{", "{{").replace("}", "}}"))
            parsed.numerals.text.warn(positions[odd], message, names[odd], len(pairs))
            told |= {names[k] for k, _ in pairs}
    return told


def _warn_of_signs_as_rows(parsed: ParsedModel, advice: str) -> None:
    """Warn of a row such as `x >= -2` or `x <= 0`, which does not lift the default bound `x >= 0`."""
    terms = parsed.terms.take((parsed.terms.row >= 0) & (parsed.terms.column >= 0))
    rows = len(parsed.row_names)
    alone = terms.take(
        (np.bincount(terms.row, minlength=rows)[terms.row] == 1) & ~np.isin(terms.column, parsed.lower.column)
    )
    lower, upper = (
        _sides(sides, rows, absent) for sides, absent in ((parsed.row_lower, -np.inf), (parsed.row_upper, np.inf))
    )
    for row, column, value, source in zip(*(array.tolist() for array in alone), strict=True):
        least, most = (lower[row], upper[row]) if value > 0 else (-upper[row], -lower[row])
        if value and (-np.inf < least < 0 or (most <= 0 and least == -np.inf)):
            message = f"{{}} is at least 0 by default, and this row does not change that: {advice}"
            parsed.numerals.text.warn(parsed.numerals.position(source), message, parsed.column_names[column])


def _sides(given: Entries, rows: int, absent: float) -> list[float]:
    with np.errstate(all="ignore"):
        sides: list[float] = np.where(
            np.bincount(given.row, minlength=rows) > 0, np.bincount(given.row, given.value, rows), absent
        ).tolist()
    return sides


def _warn_of_list_numbers(parsed: ParsedModel, uncommented: bytes) -> None:
    """Warn of lines numbered `1.`, `2.` and so on, which are read as coefficients. All `1.` gets no warning."""
    lines = list(re.finditer(_LIST_NUMBER, uncommented))
    numbers = [int(line[2]) for line in lines]
    if lines and numbers == list(range(numbers[0], numbers[0] + len(numbers))):
        line = lines[min(numbers[0] == 1, len(lines) - 1)]
        message = "{} is read as a number in the row: if it only counts the rows, write a label such as `c2:`"
        parsed.numerals.text.warn(line.start(1), message, line[1].decode())


def _warn_of_exponents(parsed: ParsedModel, uncommented: bytes) -> None:
    """Warn that `4e1` is read as 40, and `3e-1` as 0.3, where e1 or e is a variable."""
    names, text = set(parsed.column_names), parsed.numerals.text
    if len(parsed.row_names) > MAX_TYPED and not any(re.match(r"[eE]\d", name) for name in names if name[:1] in "eE"):
        return
    for found in re.finditer(
        rb"(?<![\w.])[\d.]++([eE](?:\d\w*+|(?=[+-][1-9]\d*+[A-Za-z])))(?=([ \t]*+[+-])?)", uncommented
    ):
        name = found[1].decode()
        if name in names or (name[1:].isdigit() and found[2] and len(parsed.row_names) <= MAX_TYPED):
            text.warn(
                found.start(),
                "{} is read as the exponent of this number: put a blank before it if it is a variable",
                name,
            )
