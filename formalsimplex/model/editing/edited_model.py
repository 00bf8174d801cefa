"""A linear program that can be edited. Each edit checks all that it is given before it changes anything."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from math import inf
from typing import TYPE_CHECKING, Any

import numpy as np

from formalsimplex.base.arrays import Ints, Longs
from formalsimplex.base.scans import positions_among
from formalsimplex.model.editing.entries import EditedEntries
from formalsimplex.model.editing.lines import EditedLines, Positions
from formalsimplex.model.editing.numbers import Numbers, bound_numbers, finite_numbers
from formalsimplex.model.editing.snapshot import Snapshot
from formalsimplex.model.labels import Axis, aligned_arguments, is_labelled, spelled
from formalsimplex.model.matrix import Matrix, matrix_and_fractions
from formalsimplex.model.model import Model, Sense
from formalsimplex.model.standard_form import StandardForm

if TYPE_CHECKING:
    from fractions import Fraction


class EditedModel:
    """A model under edit.

    `has_new_shape` and `has_same_entries` tell what has become of the matrix since `mark_as_known` was last called.
    """

    def __init__(self, model: Model) -> None:
        self._first, self._sense, self._offset = model, model.sense, model.offset
        self._exact_offset: Fraction | None = None
        self.rows = EditedLines("row", {"lower": model.row_lower, "upper": model.row_upper}, model._names["row_names"])
        fields = {"cost": model.cost, "lower": model.lower, "upper": model.upper}
        self.columns = EditedLines("column", fields, model._names["column_names"])
        self._entries = EditedEntries(model.matrix)
        self._snapshot: Snapshot | None = None
        self.mark_as_known()

    def mark_as_known(self) -> None:
        """Record that the engine has caught up with the edits so far."""
        self._known = self.rows.serials, self.columns.serials
        self.has_new_shape, self.has_same_entries = False, True

    def index_map(self) -> Ints:
        """For each of the n + m variables, its number when the model was last marked as known, or -1."""
        known_rows, known_columns = self._known
        rows = positions_among(known_rows, self.rows.serials, len(known_columns))
        return np.concatenate((positions_among(known_columns, self.columns.serials), rows))

    def snapshot(self) -> Snapshot:
        if self._snapshot is None:
            rows, columns, sign = self.rows, self.columns, -1 if self._sense == "maximize" else 1
            cost = np.zeros(columns.count + rows.count)
            cost[: columns.count] = columns.values("cost") if sign > 0 else -columns.values("cost")
            lower = np.concatenate((columns.values("lower"), rows.values("lower")))
            upper = np.concatenate((columns.values("upper"), rows.values("upper")))
            lines = rows.frozen(), columns.frozen()
            form = StandardForm(
                self._entries.merged(lines[0].serials, lines[1].serials), cost, lower, upper, sign * self._offset
            )
            self._snapshot = Snapshot(
                self._first, form, self._sense, lines, dict(self._entries.exact), self._exact_offset
            )
        return self._snapshot

    def variable(self, given: Any) -> int:
        """The number of a variable, counting the columns and then the rows. A name that both have means the column."""
        columns, rows = self.columns, self.rows
        if isinstance(given, str):
            is_row = not columns.has_name(given) and (
                rows.has_name(given) or (columns.own_name(given) is None and rows.own_name(given) is not None)
            )
            return columns.count + rows.position(given) if is_row else columns.position(given)
        if isinstance(given, (int, np.integer)) and given >= columns.count:
            return columns.count + rows.position(given - columns.count)
        return columns.position(given)

    def set_costs(self, columns: Any, values: Any) -> None:
        positions = self.columns.positions(columns)
        self._require_one_objective(len(positions) > 0)
        values = self.columns.aligned("values", values, columns, positions)
        self.columns.assign("cost", positions, finite_numbers("values", values, len(positions)))
        self._snapshot = None

    def set_bounds(self, lines: EditedLines, given: Any, lower: Any, upper: Any) -> None:
        positions = lines.positions(given)
        lower, upper = lines.aligned("lower", lower, given, positions), lines.aligned("upper", upper, given, positions)
        lowers = None if lower is None else bound_numbers("lower", lower, len(positions), -inf)
        uppers = None if upper is None else bound_numbers("upper", upper, len(positions), inf)
        self._snapshot = None
        if lowers is not None:
            lines.assign("lower", positions, lowers)
        if uppers is not None:
            lines.assign("upper", positions, uppers)

    def set_sense(self, sense: Sense) -> None:
        if sense not in ("minimize", "maximize"):
            raise ValueError(f"sense must be 'minimize' or 'maximize', not {sense!r}")
        self._sense, self._snapshot = sense, None

    def set_offset(self, offset: Any) -> None:
        floats, exact = finite_numbers("offset", offset, 1)
        self._require_one_objective(np.asarray(floats).item() != self._offset)
        self._offset, self._exact_offset, self._snapshot = np.asarray(floats).item(), exact.get(0), None

    def set_coefficients(self, rows: Any, columns: Any, values: Any) -> None:
        if is_labelled(rows) and is_labelled(columns):
            columns = Axis(spelled(rows.index), "those of rows").aligned("columns", columns)
        i, j = self.rows.positions(rows), self.columns.positions(columns)
        if len(i) != len(j) and 1 not in (len(i), len(j)):
            raise ValueError(f"rows and columns must come in pairs, but there are {len(i)} and {len(j)}")
        i, j = np.broadcast_arrays(i, j)
        if is_labelled(values):
            values = self._aligned_entries(values, rows if is_labelled(rows) else columns, i, j)
        self._assign_entries(self.rows.serials[i], self.columns.serials[j], finite_numbers("values", values, len(i)))
        self.has_same_entries = False

    def _aligned_entries(self, values: Any, given: Any, i: Positions, j: Positions) -> Any:
        """A Series of entries goes by pairs of names, or by single names if all are in one row or one column."""
        if values.index.nlevels == 2 and not (is_labelled(given) and given.index.nlevels == 2):
            pairs = spelled(zip(self.rows.names_at(i), self.columns.names_at(j), strict=True))
            return Axis(pairs, "the pairs of rows and columns").aligned("values", values)
        is_one_row = len(set(i.tolist())) == 1 and (
            len(i) > 1 or not any(map(self.rows.has_name, spelled(values.index)))
        )
        lines, positions = (self.columns, j) if is_one_row else (self.rows, i)
        return lines.aligned("values", values, given, positions)

    def add_line(
        self, lines: EditedLines, entries: Mapping[Any, Any], numbers: dict[str, Any], name: str | None
    ) -> int:
        if not hasattr(entries, "items"):
            raise ValueError(f"entries must map each {self._across(lines).noun} to its value, as a dict does")
        pairs = entries if isinstance(entries, dict) else dict(entries.items())
        across = self._across(lines).positions(pairs)
        if len(set(across.tolist())) < (len(entries) if is_labelled(entries) else len(pairs)):
            raise ValueError(f"entries gives one {self._across(lines).noun} twice, by its names or its position")
        values = finite_numbers("entries", list(pairs.values()), len(pairs))
        self._add(lines, np.zeros(len(across), np.int64), across, values, numbers, [name])
        return lines.count - 1

    def add_lines(self, lines: EditedLines, given: Any, numbers: dict[str, Any], names: Iterable[str] | None) -> range:
        if any(map(is_labelled, (given, *numbers.values()))):
            given, numbers, names = self._aligned_lines(lines, given, numbers, names)
        try:
            matrix, exact = (given, {}) if isinstance(given, Matrix) else matrix_and_fractions(given)
        except (TypeError, ValueError) as error:
            raise ValueError(f"matrix is not a table of numbers: {error}") from None
        step, across = 1 if lines is self.rows else -1, self._across(lines)
        count, width = matrix.shape[::step]
        if width != across.count:
            raise ValueError(f"matrix must have {across.count} {across.noun}s, as the model has, not {width}")
        values = Numbers(finite_numbers("matrix", matrix.value, len(matrix.value)).floats, exact)
        own, crossing = (matrix.row.astype(np.int64), matrix.entry_columns().astype(np.int64))[::step]
        listed = [None] * count if names is None else list(names)
        if isinstance(names, str) or len(listed) != count:
            raise ValueError(f"names must be a sequence of {count} names")
        self._add(lines, own, crossing, values, numbers, listed)
        return range(lines.count - count, lines.count)

    def _aligned_lines(
        self, lines: EditedLines, given: Any, numbers: dict[str, Any], names: Iterable[str] | None
    ) -> tuple[Any, dict[str, Any], Iterable[str] | None]:
        """The arguments of `add_lines` in the order of their labels, as a `Model` would take them."""
        prefix, across = "row_" * (lines is self.rows), self._across(lines).axis()
        arguments = {"matrix": given, f"{lines.noun}_names": names} | {prefix + key: numbers[key] for key in numbers}
        arguments = aligned_arguments(arguments, *((Axis(), across) if lines is self.rows else (across, Axis())))
        labels = arguments[f"{lines.noun}_names"]
        if names is None and labels and any(map(lines.has_name, labels)):
            labels = None  # One frame may be added twice.
        names = names if isinstance(names, str) else labels
        return arguments["matrix"], {key: arguments[prefix + key] for key in numbers}, names

    def _add(
        self,
        lines: EditedLines,
        own: Longs,
        across: Positions,
        values: Numbers,
        numbers: dict[str, Any],
        names: list[Any],
    ) -> None:
        """Append lines with their entries.

        Entry k is in the new line `own[k]`, counted from 0, and in the old line `across[k]` of the other kind.
        """
        self._require_one_objective(bool(self._first.objectives and np.any(numbers.get("cost", 0))))
        own += lines.append({field: _checked(field, given, len(names)) for field, given in numbers.items()}, names)
        if lines is self.rows:
            self._assign_entries(own, self.columns.serials[across], values)
        else:
            self._assign_entries(self.rows.serials[across], own, values)

    def remove(self, lines: EditedLines, given: Any) -> None:
        lines.remove(lines.positions(given))
        self._entries.is_current, self.has_new_shape, self._snapshot = False, True, None

    def _assign_entries(self, row_serials: Longs, column_serials: Longs, values: Numbers) -> None:
        self._entries.assign(row_serials, column_serials, values)
        self.has_new_shape, self._snapshot = True, None

    def _require_one_objective(self, is_edited: bool) -> None:
        if is_edited and self._first.objectives:
            raise ValueError(
                "the model has several objectives, so a cost is ambiguous: change it in the objective that is meant"
            )

    @property
    def has_objectives(self) -> bool:
        return bool(self._first.objectives)

    def _across(self, lines: EditedLines) -> EditedLines:
        return self.columns if lines is self.rows else self.rows


def _checked(field: str, given: Any, count: int) -> Numbers:
    if field == "cost":
        return finite_numbers(field, given, count)
    absent = -inf if field == "lower" else inf
    return bound_numbers(field, absent if given is None else given, count, absent)
