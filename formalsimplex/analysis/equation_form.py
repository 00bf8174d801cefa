"""A model in the paper's standard form: equations, and variables that are at least 0.

Numbers are only moved and never computed, so there is no round-off. For that, a column's bound other than 0 becomes a
row, where a book would shift the column.
"""

from __future__ import annotations

import numpy as np

from formalsimplex.io.errors import and_more, quoted
from formalsimplex.io.export import AT_MOST, EQUAL, one_sided
from formalsimplex.io.names import Namer
from formalsimplex.model.matrix import Matrix
from formalsimplex.model.model import Model


def equation_form(model: Model) -> tuple[Model, list[str]]:
    """The model in standard form, which has the same optimum, and a notice of the columns that were replaced.

    The row `wood` gets the column `wood_slack`, or `wood_surplus` if it is a `>=`. A column `x` that may be negative
    becomes `x_plus - x_minus`, or just `-x_minus` if it cannot be positive.
    """
    bounded = _with_bounds_as_rows(model)
    sides = one_sided(bounded)
    kept = np.flatnonzero((np.isfinite(bounded.row_lower) | np.isfinite(bounded.row_upper))[sides.row])
    relation, rows = sides.relation[kept], [sides.names[k] for k in kept]
    # Each column's positive part comes before its negative one.
    origin, is_minus = np.nonzero(np.column_stack(((model.lower >= 0) | (model.upper > 0), model.lower < 0)))
    signs, slacks = np.where(is_minus, -1, 1), np.flatnonzero(relation != EQUAL)
    parts = bounded.matrix.transposed().with_columns(sides.row[kept]).transposed().with_columns(origin)
    matrix = Matrix.from_entries(
        (len(rows), len(origin) + len(slacks)),
        np.append(parts.row, slacks),
        np.append(parts.entry_columns(), len(origin) + np.arange(len(slacks))),
        np.append(parts.value * signs[parts.entry_columns()], np.where(relation[slacks] == AT_MOST, 1, -1)),
    )
    namer = Namer(model.column_names)
    columns = [
        namer.new(f"{model.column_names[j]}_{'minus' if minus else 'plus'}")
        if model.lower[j] < 0
        else model.column_names[j]
        for j, minus in zip(origin.tolist(), is_minus.tolist(), strict=True)
    ]
    columns += (namer.new(f"{rows[i]}_{'slack' if relation[i] == AT_MOST else 'surplus'}") for i in slacks.tolist())
    no_costs = np.zeros(len(slacks), int)
    return model.replace(
        cost=np.append(model.cost[origin] * signs, no_costs),
        offset=model.offset,
        objectives=[each._replace(cost=np.append(each.cost[origin] * signs, no_costs)) for each in model.objectives],
        matrix=matrix,
        row_lower=sides.limit[kept],
        row_upper=sides.limit[kept],
        lower=0,
        upper=np.inf,
        integer=np.append(model.integer[origin], no_costs),
        row_names=rows,
        column_names=columns,
    ), _notice(model, [(j, columns[k]) for k, j in enumerate(origin.tolist()) if model.lower[j] < 0])


def _with_bounds_as_rows(model: Model) -> Model:
    """Add a row such as `x_lower` or `x_upper` for each bound that the signs of a column's parts do not give."""
    is_fixed = model.lower == model.upper
    lower = np.flatnonzero(np.isfinite(model.lower) & (model.lower != 0) & ~is_fixed)
    upper = np.flatnonzero(np.isfinite(model.upper) & ((model.upper != 0) | (model.lower >= 0)))
    columns, namer, matrix = np.append(lower, upper), Namer(model.row_names), model.matrix
    names = [f"{model.column_names[j]}_lower" for j in lower]
    names += (f"{model.column_names[j]}_{'fixed' if is_fixed[j] else 'upper'}" for j in upper)
    return model.replace(
        matrix=Matrix.from_entries(
            (model.rows + len(columns), model.columns),
            np.append(matrix.row, model.rows + np.arange(len(columns))),
            np.append(matrix.entry_columns(), columns),
            np.append(matrix.value, np.ones(len(columns))),
        ),
        row_lower=np.concatenate(
            (model.row_lower, model.lower[lower], np.where(is_fixed, model.lower, -np.inf)[upper])
        ),
        row_upper=np.concatenate((model.row_upper, np.full(len(lower), np.inf), model.upper[upper])),
        row_names=[*model.row_names, *map(namer.new, names)],
    )


def _notice(model: Model, parts: list[tuple[int, str]]) -> list[str]:
    if not parts:
        return []
    first = parts[0][0]
    names = [name for column, name in parts[:2] if column == first]
    formula = " - ".join(names) if len(names) == 2 else f"-{names[0]}"
    count = int((model.lower < 0).sum())
    return [f"{quoted(model.column_names[first])} may be negative, so it becomes {quoted(formula)}{and_more(count)}"]
