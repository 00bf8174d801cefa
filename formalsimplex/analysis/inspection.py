"""What a model's numbers show without a solve: its kinds of bounds, its spans, and what looks troublesome."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from math import inf
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from formalsimplex.base.arrays import Reals
from formalsimplex.base.tolerances import NOTED_AS_HUGE, NOTED_AS_PARALLEL, NOTED_AS_TINY, NOTED_AS_UNMET, NOTED_AS_WIDE
from formalsimplex.model.model import Model, sense_sign

Marks = NDArray[np.bool_]
MIN_DENSE_ENTRIES = 1000  # Entries of a column, if that is also half of the rows and ten times the mean.


class Extreme(NamedTuple):
    """The magnitude of a number, and the names of its place."""

    value: float
    row: str | None
    column: str | None


class Span(NamedTuple):
    """Of the numbers that are finite and not 0."""

    smallest: Extreme
    largest: Extreme


class Remark(NamedTuple):
    """Something that looks troublesome, and the rows and columns of which it is true."""

    kind: str
    message: str
    rows: Sequence[str] = ()
    columns: Sequence[str] = ()


class Inspection(NamedTuple):
    row_kinds: dict[str, int]
    column_kinds: dict[str, int]
    spans: dict[str, Span | None]
    findings: list[Remark]


@np.errstate(all="ignore")  # A product that overflows is an infinity, which leads to no finding.
def inspect_model(model: Model) -> Inspection:
    """The findings that settle the verdict come first."""
    findings = [*_verdicts(model), *_idle_parts(model), *_hard_numbers(model)]
    findings = [finding for finding in findings if finding.rows or finding.columns]
    if model.columns and not model.cost.any():
        findings.append(Remark("no_objective", "Every cost is 0, so any feasible point is optimal"))
    columns = _kinds(model.lower, model.upper, "fixed", "boxed")
    nonnegative = int(np.count_nonzero((model.lower == 0) & (model.upper == inf)))
    columns = {"nonnegative": nonnegative, **columns, "lower": columns["lower"] - nonnegative}
    return Inspection(_kinds(model.row_lower, model.row_upper, "equality", "ranged"), columns, _spans(model), findings)


def _kinds(lower: Reals, upper: Reals, equal: str, two_sided: str) -> dict[str, int]:
    has_lower, has_upper = lower > -inf, upper < inf
    marks = {
        "lower": has_lower & ~has_upper,
        "upper": has_upper & ~has_lower,
        two_sided: has_lower & has_upper & (lower != upper),
        equal: lower == upper,
        "free": ~has_lower & ~has_upper,
    }
    return {kind: int(np.count_nonzero(marked)) for kind, marked in marks.items()}


def _spans(model: Model) -> dict[str, Span | None]:
    matrix, rows, columns = model.matrix, model.row_names, model.column_names
    return {
        "matrix": _span(matrix.value, lambda k: (rows[matrix.row[k]], columns[matrix.entry_columns()[k]])),
        "cost": _span(model.cost, lambda k: (None, columns[k])),
        "row_bounds": _span(np.append(model.row_lower, model.row_upper), lambda k: (rows[k % len(rows)], None)),
        "bounds": _span(np.append(model.lower, model.upper), lambda k: (None, columns[k % len(columns)])),
    }


def _span(numbers: Reals, place: Callable[[int], tuple[str | None, str | None]]) -> Span | None:
    counted = np.flatnonzero(np.isfinite(numbers) & (numbers != 0))
    if not len(counted):
        return None
    sizes = np.abs(numbers[counted])
    return Span(*(Extreme(float(sizes[k]), *place(int(counted[k]))) for k in (sizes.argmin(), sizes.argmax())))


def _verdicts(model: Model) -> Iterator[Remark]:
    yield Remark(
        "crossed_bounds",
        "The model is infeasible, since a lower bound is above its upper bound",
        _named(model.row_names, model.row_lower > model.row_upper),
        _named(model.column_names, model.lower > model.upper),
    )
    yield Remark(
        "unreachable_row",
        "The model is infeasible, since no values within the variables' bounds meet a row",
        rows=_named(
            model.row_names, _stays_above(model, 1, model.row_upper) | _stays_above(model, -1, model.row_lower)
        ),
    )
    yield Remark(
        "unblocked_column",
        "The model is unbounded if it is feasible, since no row or bound stops a column that improves the objective",
        columns=_named(model.column_names, _unblocked(model)),
    )


def _stays_above(model: Model, sign: int, limits: Reals) -> Marks:
    """Whether the least that `sign` times each row can be is more than `sign` times its limit."""
    matrix, columns = model.matrix, model.matrix.entry_columns()
    terms = sign * matrix.value * np.where(sign * matrix.value > 0, model.lower[columns], model.upper[columns])
    least, size = (np.bincount(matrix.row, each, model.rows) for each in (terms, np.abs(terms)))
    return np.asarray(least - sign * limits > NOTED_AS_UNMET * (size + np.abs(limits)))


def _unblocked(model: Model) -> Marks:
    matrix, columns = model.matrix, model.matrix.entry_columns()
    way = -sense_sign(model) * np.sign(model.cost)
    ahead = np.where(way[columns] * matrix.value > 0, model.row_upper[matrix.row], model.row_lower[matrix.row])
    blockers = np.bincount(columns, np.isfinite(ahead), model.columns)
    return np.asarray((way != 0) & (blockers == 0) & np.isinf(np.where(way > 0, model.upper, model.lower)))


def _idle_parts(model: Model) -> Iterator[Remark]:
    rows, columns = model.row_names, model.column_names
    in_row, in_column = np.bincount(model.matrix.row, minlength=model.rows), np.diff(model.matrix.start)
    yield Remark("empty_row", "A row has no entry", rows=_named(rows, in_row == 0))
    yield Remark(
        "empty_column",
        "A column is in no row, as happens when a name is misspelt",
        columns=_named(columns, (in_column == 0) & (model.rows > 0)),
    )
    yield Remark(
        "parallel_rows",
        "A row's left-hand side is a multiple of another's, or nearly",
        rows=[rows[i] for i in _parallel_rows(model)],
    )
    is_dense = in_column >= max(MIN_DENSE_ENTRIES, model.rows / 2, 10 * model.nonzeros / max(model.columns, 1))
    yield Remark(
        "dense_column",
        "A column is in most rows of a sparse model, which can slow every pivot",
        columns=_named(columns, is_dense),
    )


def _parallel_rows(model: Model) -> list[int]:
    """Group by group. A row of one entry is only a bound, and two of those are no surprise."""
    by_rows = model.matrix.transposed()
    mantissas, exponents = np.frexp(by_rows.value / by_rows.value[by_rows.start[by_rows.entry_columns()]])
    shapes = np.column_stack((by_rows.row, np.ldexp(np.round(mantissas / NOTED_AS_PARALLEL), exponents)))
    groups: dict[bytes, list[int]] = {}
    starts = by_rows.start.tolist()
    for i in np.flatnonzero(np.diff(starts) > 1).tolist():
        groups.setdefault(shapes[starts[i] : starts[i + 1]].tobytes(), []).append(i)
    return [i for group in groups.values() if len(group) > 1 for i in group]


def _hard_numbers(model: Model) -> Iterator[Remark]:
    rows, columns, matrix = model.row_names, model.column_names, model.matrix
    sizes = np.abs(matrix.value)
    smallest, largest = np.full(model.rows, inf), np.zeros(model.rows)
    np.minimum.at(smallest, matrix.row, sizes)
    np.maximum.at(largest, matrix.row, sizes)
    yield Remark(
        "tiny_entry",
        f"A row has an entry below {NOTED_AS_TINY:g}, which may be round-off that was meant as 0",
        rows=_named(rows, smallest < NOTED_AS_TINY),
    )
    yield Remark(
        "huge_entry",
        f"A row has an entry of {NOTED_AS_HUGE:g} or more, which multiplies every error in its variable",
        rows=_named(rows, largest >= NOTED_AS_HUGE),
    )
    yield Remark(
        "wide_row",
        f"The entries of a row differ by a factor of {NOTED_AS_WIDE:g} or more, so other units may suit it better",
        rows=_named(rows, largest >= NOTED_AS_WIDE * smallest),
    )
    if (costs := _spans(model)["cost"]) and costs.largest.value >= NOTED_AS_WIDE * costs.smallest.value:
        yield Remark(
            "wide_costs",
            f"The costs differ by a factor of {NOTED_AS_WIDE:g} or more, so the largest can drown the smallest",
            columns=[str(end.column) for end in costs],
        )
    yield Remark(
        "huge_bound",
        f"A bound of {NOTED_AS_HUGE:g} or more counts as a real one, so leave it out if it means no limit",
        _named(rows, _is_huge(model.row_lower) | _is_huge(model.row_upper)),
        _named(columns, _is_huge(model.lower) | _is_huge(model.upper)),
    )


def _is_huge(bounds: Reals) -> Marks:
    return np.isfinite(bounds) & (np.abs(bounds) >= NOTED_AS_HUGE)


def _named(names: Sequence[str], marks: Marks) -> list[str]:
    return [names[k] for k in np.flatnonzero(marks).tolist()]
