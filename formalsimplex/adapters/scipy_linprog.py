"""`linprog` with the arguments and the result fields of `scipy.optimize.linprog`. SciPy itself is not needed."""

from __future__ import annotations

import warnings
from collections.abc import Mapping
from contextlib import suppress
from typing import TYPE_CHECKING, Any, cast

import numpy as np
from numpy.typing import ArrayLike, NDArray

from formalsimplex.adapters.choices import CHOICES, refuse_model_options
from formalsimplex.adapters.running import (
    first_integer,
    integer_refusal,
    nonlinear_refusal,
    pass_on_warnings,
    run,
    summary,
    with_log,
)
from formalsimplex.base.arrays import Reals, given_reals
from formalsimplex.base.lazy import lazy_module
from formalsimplex.driver.arguments import check_numbers
from formalsimplex.model.labels import Axis, is_labelled
from formalsimplex.model.matrix import Matrix
from formalsimplex.model.model import INFINITE_BOUND, Model
from formalsimplex.model.options import METHODS, Options
from formalsimplex.model.result import Result, Status

if TYPE_CHECKING:
    from scipy import optimize
else:
    optimize = lazy_module("scipy.optimize")

_INTERIOR_METHODS = ("highs-ipm", "interior-point")
_SCIPY_METHODS = ("highs", "highs-ds", "simplex", "revised simplex", *_INTERIOR_METHODS)
_OPTIONS = {"maxiter": "iteration_limit"} | {
    key: key for key in (*CHOICES, "basis") if key not in ("method", "presolve")
}
_OUTCOMES = {
    Status.OPTIMAL: (0, "Optimization terminated successfully."),
    Status.ITERATION_LIMIT: (1, "Iteration limit reached."),
    Status.TIME_LIMIT: (1, "Time limit reached."),
    Status.CUTOFF: (1, "Objective cut-off reached."),
    Status.INFEASIBLE: (2, "The problem is infeasible."),
    Status.UNBOUNDED: (3, "The problem is unbounded."),
    Status.NUMERICAL_FAILURE: (4, "Numerical difficulties: no answer could be proven."),
}


class _NotNumbersError(TypeError, ValueError):
    """SciPy raises TypeError for this, and the rest of this package ValueError."""


class Fields(dict[str, Any]):
    """A dictionary whose keys are also attributes, like SciPy's OptimizeResult."""

    def __getattr__(self, name: str) -> Any:
        if name not in self:
            raise AttributeError(name)
        return self[name]

    def __setattr__(self, name: str, value: Any) -> None:
        self[name] = value

    def __dir__(self) -> list[str]:
        return list(self)

    def __repr__(self) -> str:
        width = max(map(len, self), default=0)
        indent = "\n" + " " * (width + len(": "))
        return "\n".join(f"{key:>{width}}: " + str(value).replace("\n", indent) for key, value in self.items())


def linprog(
    c: ArrayLike,
    A_ub: Any = None,
    b_ub: ArrayLike | None = None,
    A_eq: Any = None,
    b_eq: ArrayLike | None = None,
    bounds: Any = (0, None),
    method: str = "auto",
    callback: None = None,
    options: Mapping[str, Any] | None = None,
    x0: ArrayLike | None = None,
    integrality: ArrayLike | None = None,
) -> Fields:
    """Minimise `c @ x` with `A_ub @ x <= b_ub`, `A_eq @ x == b_eq` and `bounds`, as SciPy's `linprog` does.

    The answer has SciPy's fields, and our own `Result` as `result`. A pandas Series or DataFrame goes by its labels,
    and `x` is in the order of `c`.

    `c`: The cost of each variable.
    `A_ub`, `b_ub`: The inequalities: a table or a sparse matrix, and its right-hand sides.
    `A_eq`, `b_eq`: The equations, likewise.
    `bounds`: One (min, max) pair for all variables, or one for each. None is no bound.
    `method`: One of `formalsimplex.solve`, or one of SciPy's, which means "auto". "highs-ipm" and "interior-point" also
        ask for the barrier.
    `callback`: Must be None.
    `options`: `maxiter`, `time_limit`, `presolve`, `disp`, and our own keywords, such as `rule` and `basis`.
    `x0`: A point to start from.
    `integrality`: SciPy's codes. An integer variable is refused, unless its bounds fix it or the option `relax` is set.
    """
    if callback is not None:
        raise NotImplementedError("callback is not supported, as with SciPy's default method")
    columns, ub_rows, eq_rows = Axis(), Axis(), Axis()
    cost = _vector("c", _aligned(columns, "c", c))
    if not len(cost):
        raise ValueError("c must hold at least one number")
    ub, ub_side = _rows("ub", columns.aligned("A_ub", A_ub, 1), b_ub, len(cost), ub_rows)
    eq, eq_side = _rows("eq", columns.aligned("A_eq", A_eq, 1), b_eq, len(cost), eq_rows)
    if is_labelled(bounds) and bounds.shape == (len(cost), 2):
        bounds = columns.aligned("bounds", bounds)
    integrality, x0 = _aligned(columns, "integrality", integrality), _aligned(columns, "x0", x0)
    model = Model(
        cost,
        _stacked(ub, eq),
        np.concatenate((np.full(len(ub_side), -np.inf), eq_side)),
        np.concatenate((ub_side, eq_side)),
        *_bounds(bounds, len(cost)),
        integer=_integers(integrality, len(cost)),
        row_names=_names(("ub", ub_rows, len(ub_side)), ("eq", eq_rows, len(eq_side))),
        column_names=_names(("x", columns, len(cost))),
    )
    options = options or {}
    choices = _choices(options)
    if "basis" not in choices:
        choices = _start(x0, len(cost), str(method).lower()) | choices
    if not choices.get("relax") and (name := first_integer(model)):
        raise ValueError(f"integrality is refused: {integer_refusal(name, 'leaving it out')}")
    result = run(model, method=_method(method), **with_log(choices, options.get("disp")))
    if options.get("disp"):
        print(summary(result))
    elif result.warnings:
        pass_on_warnings(result, _warning_class())
    return _fields(result, len(ub_side))


def _aligned(axis: Axis, argument: str, vector: Any) -> Any:
    """A vector in the order of the axis. As for SciPy, it may be a table with one row or one column."""
    return axis.aligned(argument, vector, int(is_labelled(vector) and vector.shape[1:] > (1,)))


def _names(*parts: tuple[str, Axis, int]) -> list[str]:
    """Names from the labels, or where those are missing or clash, from each part's stem and the position."""
    counted = [[f"{stem}[{k}]" for k in range(count)] for stem, _, count in parts]
    names = [name for (_, axis, _), default in zip(parts, counted, strict=True) for name in axis.names() or default]
    return names if len(set(names)) == len(names) else [name for default in counted for name in default]


def _warning_class() -> type[Warning]:
    """SciPy's OptimizeWarning, so that filters written for SciPy still work, or UserWarning without SciPy."""
    try:
        return cast(type[Warning], optimize.OptimizeWarning)
    except ImportError:
        return UserWarning


def _warn(message: str, depth: int = 1) -> None:
    warnings.warn(message, _warning_class(), stacklevel=2 + depth)


def _method(given: str) -> str:
    method = str(given).lower()
    if method not in METHODS + _SCIPY_METHODS:
        raise ValueError(f"method must be one of {', '.join(METHODS + _SCIPY_METHODS)}, not {given!r}")
    return method if method in METHODS else "auto"


def _start(x0: ArrayLike | None, columns: int, method: str) -> dict[str, Any]:
    """The keywords that choose the start. An `x0` that does not fit gets only a warning, as SciPy ignores it."""
    if x0 is not None:
        with suppress(ValueError):
            if len(point := _vector("x0", x0)) == columns:
                return {"point": point}
        _warn(f"x0 is ignored: it must hold {columns} finite numbers", depth=2)
    return {"barrier": True} if method in _INTERIOR_METHODS else {}


def _choices(options: Mapping[str, Any]) -> dict[str, Any]:
    """Turn SciPy's options into our keywords. As in SciPy, an unknown or bad one is left out with a warning."""
    if unknown := [key for key in options if key not in (*_OPTIONS, "presolve", "disp")]:
        refuse_model_options({key: options[key] for key in unknown})
        _warn(f"Unrecognized options have no effect: {', '.join(map(str, unknown))}", depth=2)
    for switch in ("presolve", "disp"):
        if options.get(switch) not in (None, True, False):
            _warn(f"Invalid option value {options[switch]!r}: {switch} must be True or False", depth=2)
    choices: dict[str, Any] = {"presolve": bool(options["presolve"])} if "presolve" in options else {}
    for theirs, ours in _OPTIONS.items():
        if (value := options.get(theirs)) is None:
            continue
        try:
            check_numbers(Options(repair=True)._replace(**{ours: value}))
            choices[ours] = value
        except ValueError as error:
            _warn(f"Invalid option value {value!r} has no effect: {str(error).replace(ours, theirs, 1)}", depth=2)
    return choices


def _integers(integrality: ArrayLike | None, columns: int) -> NDArray[np.bool_]:
    """Mark the integer columns. SciPy's codes are 0 continuous, 1 integer, 2 semi-continuous and 3 semi-integer."""
    codes = np.zeros(1) if integrality is None or not np.any(integrality) else _vector("integrality", integrality)
    if len(codes) not in (1, columns) or not np.isin(codes, (0, 1, 2, 3)).all():
        raise ValueError(f"integrality must be one code from 0 to 3, or {columns} of them")
    if (codes > 1).any():
        raise ValueError(nonlinear_refusal("integrality asks for semi-continuous variables"))
    return np.broadcast_to(codes == 1, columns)


def _vector(argument: str, given: ArrayLike) -> Reals:
    try:
        vector = np.atleast_1d(given_reals(given).squeeze())
    except (TypeError, ValueError) as error:
        raise _NotNumbersError(f"{argument} must be an array of numbers: {error}") from None
    if vector.ndim != 1:
        raise ValueError(f"{argument} must have one dimension, but its shape is {vector.shape}")
    _require_finite(argument, vector)
    return vector


def _require_finite(argument: str, values: Reals) -> None:
    if not np.isfinite(values).all():
        raise ValueError(f"{argument} must not hold inf, NaN or None")


def _rows(kind: str, table: Any, side: ArrayLike | None, columns: int, rows: Axis) -> tuple[Matrix, Reals]:
    table, side = rows.aligned(f"A_{kind}", table), _aligned(rows, f"b_{kind}", side)
    try:
        matrix = Matrix.from_array(np.zeros((0, columns)) if table is None else table)
    except (TypeError, ValueError) as error:
        raise _NotNumbersError(f"A_{kind} is not a table of numbers: {error}") from None
    if matrix.shape[1] != columns:
        raise ValueError(f"A_{kind} must have a column for each of the {columns} costs, but has {matrix.shape[1]}")
    _require_finite(f"A_{kind}", matrix.value)
    values = _vector(f"b_{kind}", [] if side is None else side)
    if len(values) != matrix.shape[0]:
        raise ValueError(
            f"b_{kind} must have a number for each of the {matrix.shape[0]} rows of A_{kind}, but has {len(values)}"
        )
    if ((np.abs(values) if kind == "eq" else -values) >= INFINITE_BOUND).any():
        raise ValueError(f"b_{kind} holds a number beyond {INFINITE_BOUND:g}, which stands for infinity")
    return matrix, values


def _stacked(top: Matrix, bottom: Matrix) -> Matrix:
    return Matrix.from_entries(
        (top.shape[0] + bottom.shape[0], top.shape[1]),
        np.concatenate((top.row, bottom.row + top.shape[0])),
        np.concatenate((top.entry_columns(), bottom.entry_columns())),
        np.concatenate((top.value, bottom.value)),
    )


def _bounds(given: Any, columns: int) -> tuple[Reals, Reals]:
    """The lower and upper bounds, from one pair for all columns or one for each. None and NaN mean no bound."""
    try:
        pairs = np.array((0, None) if given is None or np.size(given) == 0 else given, object)
        pairs = pairs.reshape(1, 2) if pairs.shape in ((2,), (2, 1)) else pairs
        if pairs.shape not in ((1, 2), (columns, 2)):
            raise ValueError(f"its shape is {pairs.shape}")
        limits = np.where(pairs == np.array(None), [-np.inf, np.inf], pairs).astype(np.float64)
    except (TypeError, ValueError) as error:
        raise ValueError(f"bounds must be one (min, max) pair or {columns} of them: {error}") from None
    limits = np.where(np.isnan(limits), [-np.inf, np.inf], limits)
    # No value lies above +inf or below -inf. SciPy calls that infeasible, as any crossed pair is.
    limits[(limits[:, 0] >= INFINITE_BOUND) | (limits[:, 1] <= -INFINITE_BOUND)] = 1.0, 0.0
    lower, upper = np.broadcast_to(limits, (columns, 2)).T
    return lower, upper


def _fields(result: Result, inequalities: int) -> Fields:
    status, message = _OUTCOMES[result.status]
    fields = Fields(message=message, success=status == 0, status=status, fun=None, x=None, nit=result.iterations)
    sides = _sides(result, inequalities) if status == 0 else [(None, None)] * 4
    for key, (residual, marginals) in zip(("lower", "upper", "ineqlin", "eqlin"), sides, strict=True):
        fields[key] = Fields(residual=residual, marginals=marginals)
    if status == 0:
        fields.update(fun=result.objective, x=np.array(result.x), mip_node_count=0, mip_dual_bound=0.0, mip_gap=0.0)
    pushes = sum(stage.iterations for stage in result.stages if stage.name == "crossover")
    fields.update(slack=fields.ineqlin.residual, con=fields.eqlin.residual, crossover_nit=pushes, result=result)
    return fields


def _sides(result: Result, inequalities: int) -> list[tuple[Any, Any]]:
    """The residuals and marginals of the lower bounds, the upper bounds, the inequalities and the equalities."""
    model = result.model
    x, reduced_costs, duals = np.array(result.x), np.array(result.reduced_costs), np.array(result.duals)
    room = model.row_upper - np.array(result.activities)
    return [
        (x - model.lower, np.where((reduced_costs > 0) & np.isfinite(model.lower), reduced_costs, 0.0)),
        (model.upper - x, np.where((reduced_costs < 0) & np.isfinite(model.upper), reduced_costs, 0.0)),
        (room[:inequalities], duals[:inequalities]),
        (room[inequalities:], duals[inequalities:]),
    ]
