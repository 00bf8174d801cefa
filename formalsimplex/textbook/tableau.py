"""The condensed tableau of H. Nabli's "Formal-simplex algorithm in linear programming", held whole.

For `M y = b` and `y >= 0`, with the basis B and the other columns N:

    inverse(B) N | inverse(B) b      a row for each basic variable
    w            | Z, or -Z          w = c_B inverse(B) N - c_N and Z to minimise, both negated to maximise

so the basis is feasible when the last column is not negative, and optimal when also the last row is not positive.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from fractions import Fraction
from numbers import Integral, Rational
from operator import index
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from formalsimplex.base.lazy import lazy_module
from formalsimplex.model.model import Model
from formalsimplex.model.result import Result
from formalsimplex.textbook.sheet import Sheet, formal_label
from formalsimplex.textbook.sheets import final_sheet, first_sheet

if TYPE_CHECKING:
    from formalsimplex.model import notebook
else:
    notebook = lazy_module("formalsimplex.model.notebook")


class Tableau:
    """A tableau in the paper's condensed form. It never changes: `pivot` and `formal` return new ones.

    `entries` includes the last row and the last column. It holds fractions if `exact` is set, and floats if not;
    left open, it holds fractions when no float is given. `rows` and `columns` are the subscripts of the basic and the
    nonbasic y, together 1..n. By default the columns come first, as they do for a slack basis.
    """

    def __init__(
        self,
        entries: Any,
        rows: Iterable[int] | None = None,
        columns: Iterable[int] | None = None,
        *,
        exact: bool | None = None,
    ) -> None:
        self._entries = _checked_entries(entries, exact)
        self._entries.flags.writeable = False
        height, width = (size - 1 for size in self._entries.shape)
        self._rows = tuple(map(index, range(width + 1, width + height + 1) if rows is None else rows))
        others = sorted(set(range(1, height + width + 1)) - set(self._rows))
        self._columns = tuple(map(index, others if columns is None else columns))
        if len(self._rows) != height or sorted(self._rows + self._columns) != list(range(1, height + width + 1)):
            raise ValueError(
                f"rows and columns must hold {height} and {width} labels, each of 1..{height + width} once"
            )

    @classmethod
    def first(cls, model: Model, *, exact: bool = False) -> Tableau:
        """The tableau of the slack basis of `model`: in fractions if `exact` is set, and otherwise in floats.

        y1, y2... are the model's columns, and then the slacks of its rows.
        """
        if not isinstance(model, Model):
            raise TypeError(f"model must be a Model, not {type(model).__name__}")
        return cls._from_sheet(first_sheet(model, exact))

    @classmethod
    def final(cls, result: Result) -> Tableau:
        """The primal tableau at which the solve of `result` ended, labelled as by `first`.

        It is in fractions if the solve was exact.
        """
        if not isinstance(result, Result):
            raise TypeError(f"result must be what solve returns, not {type(result).__name__}")
        return cls._from_sheet(final_sheet(result))

    @classmethod
    def _from_sheet(cls, sheet: Sheet) -> Tableau:
        rows, columns = map(sheet.label, sheet.rows), map(sheet.label, sheet.columns)
        return cls(list(sheet.whole_rows()), rows, columns, exact=sheet.exact)

    @property
    def entries(self) -> NDArray[Any]:
        """The numbers, as a read-only array. The last column has the basic values, and the last row the objective's."""
        return self._entries

    @property
    def rows(self) -> tuple[int, ...]:
        """The subscript of each row's basic variable."""
        return self._rows

    @property
    def columns(self) -> tuple[int, ...]:
        """The subscript of each column's nonbasic variable."""
        return self._columns

    @property
    def exact(self) -> bool:
        """Whether the entries are fractions."""
        return bool(self._entries.dtype == object)

    def pivot(self, row: int, column: int) -> Tableau:
        """The tableau after a pivot at `row` and `column`, both counted from 0. Their labels change places."""
        if not (0 <= row < len(self.rows) and 0 <= column < len(self.columns)):
            raise IndexError(f"no pivot at ({row}, {column}) in {len(self.rows)} rows and {len(self.columns)} columns")
        old, pivot = self._entries, self._entries[row, column]
        if pivot == 0:
            raise ValueError(f"the entry at ({row}, {column}) is zero, so it cannot be a pivot")
        new = old - np.outer(old[:, column], old[row] / pivot)
        new[row] = old[row] / pivot
        new[:, column] = -old[:, column] / pivot
        new[row, column] = 1 / pivot
        rows, columns = list(self.rows), list(self.columns)
        rows[row], columns[column] = columns[column], rows[row]
        return Tableau(new, rows, columns, exact=self.exact)

    def formal(self) -> Tableau:
        """The negated transpose, a tableau of the dual problem. Each label moves on by the row count, modulo n."""

        def moved(labels: Sequence[int]) -> list[int]:
            return [formal_label(label, len(self.rows), len(self.columns)) for label in labels]

        return Tableau(-self._entries.T, moved(self.columns), moved(self.rows), exact=self.exact)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Tableau):
            return NotImplemented
        return (self.rows, self.columns) == (other.rows, other.columns) and np.array_equal(self.entries, other.entries)

    def __hash__(self) -> int:
        return hash((self.rows, self.columns, *self._entries.flat))

    def __repr__(self) -> str:
        cells = [[f"y{label}" for label in self.columns] + [""]]
        cells += [[format(entry, "" if self.exact else "g") for entry in row] for row in self._entries]
        widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
        head, *body = ([cell.rjust(width) for cell, width in zip(row, widths, strict=True)] for row in cells)
        labels = [f"  y{label}" for label in self.rows] + [""]
        lines = [f"{'  '.join(row[:-1])} | {row[-1]}{label}" for row, label in zip(body, labels, strict=True)]
        return "\n".join(["  ".join(head).rstrip(), *lines])

    def _repr_html_(self) -> str:
        return notebook.tableau_html(self._entries, self._rows, self._columns)


def _checked_entries(given: Any, exact: bool | None) -> NDArray[Any]:
    table = given if isinstance(given, np.ndarray) else np.array(given, object)
    if table.ndim != 2 or table.size == 0:
        raise ValueError("entries must be rows of equal length, with the last row and the last column among them")
    if exact is None:
        exact = all(isinstance(entry, Rational | str) for entry in table.flat)
    try:
        if exact or (table.dtype != float and any(isinstance(entry, str) for entry in table.flat)):
            table = np.array([[_fraction(entry) for entry in row] for row in table], object)
        if exact:
            return table
        floats: NDArray[np.float64] = table.astype(float) + 0.0  # Adding zero turns -0.0 into 0.0.
    except (ArithmeticError, TypeError, ValueError) as error:
        raise ValueError(f"entries must be finite numbers: {error}") from None
    if not np.isfinite(floats).all():
        raise ValueError("entries must be finite numbers")
    return floats


def _fraction(entry: Any) -> Fraction:
    """An entry as a fraction. A float stands for the decimal that it prints as, and an integer cannot overflow."""
    if isinstance(entry, Integral):
        return Fraction(int(entry))
    return entry if isinstance(entry, Fraction) else Fraction(str(entry))
