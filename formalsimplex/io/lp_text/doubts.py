"""Warn where an LP file has a meaning, but its author probably had another in mind. This serves every dialect."""

from __future__ import annotations

import re
from collections import Counter

import numpy as np
from numpy.typing import NDArray

from formalsimplex.io.errors import quoted
from formalsimplex.io.lp_text.odd_names import ODD_NAME, formulas, near_duplicates, slips
from formalsimplex.io.parsing.entries import Entries
from formalsimplex.io.parsing.parsed_model import ParsedModel

MAX_COMPARED = 50_000  # Names. Nobody types more, and comparing them would slow the reading of large files.
MAX_TYPED = 40  # Rows. A larger model is generated, and a row such as `x <= 0` in it is meant as it stands.
MAX_TYPED_NAMES = 500
_HYPHENATED = r"(?<![^\W\d])([^\W\d]\w{0,40}+)-(\w++)"
_LIST_NUMBER = rb"(?m)^[ \t]*+((\d{1,2})\.)[ \t]++[-+]?[ \t]*+[\w\x80-\xff]"


def warn_of_doubts(
    parsed: ParsedModel, positions: NDArray[np.intp], on_right: Entries, uncommented: bytes, bounds_advice: str
) -> None:
    """The doubts of `warn_of_variables`, and those about numbers that a page would read otherwise."""
    warn_of_variables(parsed, positions, on_right, uncommented, bounds_advice)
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
            "stands only on the right-hand side, and is read as a variable: remove it if it is a unit",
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
    stands_once = is_used_once & ~np.isin(np.arange(len(names)), np.r_[parsed.lower.column, parsed.upper.column])
    for pairs, words in (
        (
            list(near_duplicates(names)),
            "{} and {other} are two variables, though their names hardly differ: is one misspelt?",
        ),
        (
            list(formulas(names, is_used_once.tolist())),
            "{} is a variable of its own, which has nothing to do with {other}",
        ),
        (
            list(slips(names, stands_once.tolist())) if _may_be_typed(parsed) else [],
            "{} stands only once, and is a variable of its own: is it a slip for {other}?",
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
