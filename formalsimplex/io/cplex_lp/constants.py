"""An objective's constant as an LP file holds it: the cost of a column that is fixed at 1.

Gurobi would take a bare number for a variable, and GLPK refuses one. Gurobi calls the column `Constant`, or with
several objectives `Constant0`, `Constant1` and so on. So do we, and an opening comment lists ours: in a file with
neither that comment nor Gurobi's, such a column is the user's own.
"""

from __future__ import annotations

import re

import numpy as np
from numpy.typing import NDArray

from formalsimplex.io.parsing.entries import CONSTANT, Entries
from formalsimplex.io.parsing.parsed_model import ParsedModel

COLUMN = "Constant"
COMMENT = "\\ This column stands for a constant in the objective: "


def constant_columns(parsed: ParsedModel, opening: bytes, is_by_gurobi: bool) -> NDArray[np.bool_]:
    """Whether each column is declared to stand for a constant, and is indeed fixed at 1 and in no row."""
    declared = set(re.findall(rf"(?m)^{re.escape(COMMENT)}(\S+)", opening.decode(errors="replace")))
    names = parsed.column_names
    is_constant = np.zeros(len(names), bool)
    if declared or is_by_gurobi:
        fixed = np.intersect1d(*(side.column[side.value == 1] for side in (parsed.lower, parsed.upper)))
        for j in fixed.tolist():
            is_constant[j] = names[j] in declared or (is_by_gurobi and bool(re.fullmatch(rf"{COLUMN}\d*", names[j])))
        is_constant[parsed.terms.column[parsed.terms.row >= 0]] = is_constant[parsed.integers.column] = False
    return is_constant


def with_constants(parsed: ParsedModel, others: Entries, is_constant: NDArray[np.bool_]) -> tuple[ParsedModel, Entries]:
    """Turn these columns into constants, and renumber the rest, in `others` too."""
    # The last number serves the constants that there are already, whose column is -1.
    numbers = np.append(np.where(is_constant, CONSTANT, np.cumsum(~is_constant) - 1), CONSTANT).astype(np.int32)

    def renumbered(entries: Entries) -> Entries:
        return entries._replace(column=numbers[entries.column])

    return parsed._replace(
        column_names=[name for name, is_gone in zip(parsed.column_names, is_constant, strict=True) if not is_gone],
        terms=renumbered(parsed.terms),
        lower=renumbered(parsed.lower.take(~is_constant[parsed.lower.column])),
        upper=renumbered(parsed.upper.take(~is_constant[parsed.upper.column])),
        integers=renumbered(parsed.integers),
        objectives=tuple(each._replace(terms=renumbered(each.terms)) for each in parsed.objectives),
    ), renumbered(others)
