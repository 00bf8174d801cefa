"""A model's objective, rows and bounds in algebra, for people to read."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from math import inf

from formalsimplex.model.matrix import Matrix
from formalsimplex.model.model import Model

MAX_RESTATED = 30  # The rows, and the columns, of a model that is shown whole.


def expression(model: Model, entries: Iterable[tuple[int, float]], constant: float = 0.0) -> str:
    """A linear expression as text. `entries` are columns with their coefficients."""
    terms = [
        f"{'-' if value < 0 else '+'} {'' if abs(value) == 1 else rounded(abs(value)) + ' '}{model.column_names[j]}"
        for j, value in entries
        if value
    ]
    terms += [f"{'-' if constant < 0 else '+'} {rounded(abs(constant))}"] if constant else []
    return " ".join(terms).removeprefix("+ ") or "0"


def left_side(model: Model, by_rows: Matrix, row: int, most_terms: int = MAX_RESTATED) -> str:
    """A row's first terms, and a count of the others. `by_rows` is the transposed matrix."""
    first, end = by_rows.start[row : row + 2].tolist()
    shown = slice(first, min(end, first + most_terms))
    terms = expression(model, zip(by_rows.row[shown].tolist(), by_rows.value[shown].tolist(), strict=True))
    rest = end - shown.stop
    return terms + (f" + ... ({rest:,} more term{'s' * (rest > 1)})" if rest else "")


def is_restated(model: Model) -> bool:
    return max(model.rows, model.columns) <= MAX_RESTATED


def statements(model: Model) -> Iterator[tuple[str, str]]:
    """Yield the objective, the rows and the bounds, each as a label and its algebra."""
    name = f"{model.objective_name} = " if model.objective_name else ""
    yield model.sense, name + expression(model, enumerate(model.cost.tolist()), model.offset)
    by_rows = model.matrix.transposed()
    for i, name in enumerate(model.row_names):
        yield f"{name}:", _between(left_side(model, by_rows, i), model.row_lower[i], model.row_upper[i])
    alike: dict[tuple[float, float], list[str]] = {}
    for name, lower, upper in zip(model.column_names, model.lower.tolist(), model.upper.tolist(), strict=True):
        alike.setdefault((lower, upper), []).append(name)
    for (lower, upper), names in alike.items():
        lists = names if -inf < lower < upper < inf else [", ".join(names)]
        yield from (("bounds", _between(listed, lower, upper)) for listed in lists)


def rounded(value: float) -> str:
    return f"{value + 0.0:.10g}"  # Adding zero turns -0.0 into 0.0.


def _between(middle: str, lower: float, upper: float) -> str:
    if lower == upper:
        return f"{middle} = {rounded(lower)}"
    if upper == inf:
        return f"{middle} free" if lower == -inf else f"{middle} >= {rounded(lower)}"
    return f"{middle} <= {rounded(upper)}" if lower == -inf else f"{rounded(lower)} <= {middle} <= {rounded(upper)}"
