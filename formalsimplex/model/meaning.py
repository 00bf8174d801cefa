"""Compare what two models mean, apart from how they were written down."""

from __future__ import annotations

from formalsimplex.model.model import Model, bounds_of

Line = tuple[tuple[str, float], ...]  # The terms of a row, or a column's name with 1.


def difference(first: Model, second: Model) -> str:
    """Name a part in which the models differ, or return "". Order, scale, and a bound as a row do not count."""
    if odd := sorted({*first.column_names} ^ {*second.column_names}):
        return f"the variable {odd[0]!r}"
    if _objective(first) != _objective(second):
        return "the objective"
    if odd_lines := sorted(_limits(first).items() ^ _limits(second).items()):
        (name, _), *others = odd_lines[0][0] or (("", 0.0),)
        return f"the bounds of {name!r}" if name and not others else "a row"
    return "" if _integers(first) == _integers(second) else "the integer variables"


def _objective(model: Model) -> object:
    return model.sense, model.offset, dict(zip(model.column_names, model.cost.tolist(), strict=True))


def _integers(model: Model) -> object:
    return dict(zip(model.column_names, model.integer.tolist(), strict=True))


def _limits(model: Model) -> dict[Line, tuple[float, float]]:
    """The tightest limits on each column and each sum of terms, which is scaled so that its first coefficient is 1."""
    names, matrix = model.column_names, model.matrix
    lines: list[list[tuple[str, float]]] = [[(name, 1.0)] for name in names] + [[] for _ in range(model.rows)]
    for row, column, value in zip(matrix.row, matrix.entry_columns(), matrix.value.tolist(), strict=True):
        lines[model.columns + row].append((names[column], value))
    limits: dict[Line, tuple[float, float]] = {}
    for terms, sides in zip(map(sorted, lines), bounds_of(model).T.tolist(), strict=True):
        scale = terms[0][1] if terms else 1.0
        lower, upper = (_rounded(side / scale) for side in sides[:: 1 if scale > 0 else -1])
        line = tuple((name, _rounded(value / scale)) for name, value in terms)
        known = limits.get(line, (lower, upper))
        limits[line] = max(lower, known[0]), min(upper, known[1])
    return limits


def _rounded(number: float) -> float:
    """Without the last digits, which a division may have changed."""
    return float(f"{number:.12g}")
