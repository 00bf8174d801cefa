"""A result as a table with a line for each column and row: the fields of a solution's file, and of a data frame."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from formalsimplex.base.lazy import lazy_module
from formalsimplex.model.result import Result

if TYPE_CHECKING:
    import pandas
else:
    pandas = lazy_module("pandas")

RANGE_FIELDS = ("range_value", "range_lower", "range_upper", "objective_at_lower", "objective_at_upper")
_NOT_FLOATS = ("name", "status", "exact_value", "exact_price")


def solution_fields(result: Result, kind: str, *, ranging: bool) -> dict[str, list[Any]]:
    """The table of the "columns" or of the "rows", field by field. What the result lacks is None."""
    model, exact, of_rows = result.model, result.exact, kind == "rows"
    basis = None if result._is_off_basis else result.basis
    fields: dict[str, Any] = {
        "name": model.row_names if of_rows else model.column_names,
        "value": result.activities if of_rows else result.x,
        "lower": model.row_lower if of_rows else model.lower,
        "upper": model.row_upper if of_rows else model.upper,
        "status": basis and (basis.rows if of_rows else basis.columns).values(),
        "price": result.duals if of_rows else result.reduced_costs,
    }
    if ranging:
        ranges = result.ranging and (result.ranging.rhs if of_rows else result.ranging.costs).values()
        fields |= {field: ranges and [ends[k] for ends in ranges] for k, field in enumerate(RANGE_FIELDS)}
    if exact is not None:
        fields["exact_value"] = exact.activities if of_rows else exact.x
        fields["exact_price"] = exact.duals if of_rows else exact.reduced_costs
    absent = [None] * len(fields["name"])
    return {field: absent if cells is None else _listed(cells) for field, cells in fields.items()}


def data_frame(result: Result, kind: str) -> Any:
    if kind not in ("columns", "rows"):
        raise ValueError(f"kind must be 'columns' or 'rows', not {kind!r}")
    if result.x is None:
        raise ValueError(f"this result is {result.status}, and has no point")
    try:
        frame_type = pandas.DataFrame
    except ImportError:
        raise ImportError("to_pandas needs pandas: pip install pandas") from None
    fields = solution_fields(result, kind, ranging=result.ranging is not None)
    floats = {field: float for field in fields if field not in _NOT_FLOATS}
    return frame_type(fields).astype(floats).set_index("name")


def _listed(cells: Any) -> list[Any]:
    return list(cells.tolist() if hasattr(cells, "tolist") else cells)
