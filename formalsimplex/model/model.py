"""A linear program as its user wrote it."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from functools import cached_property
from itertools import compress
from typing import TYPE_CHECKING, Any, Literal, NamedTuple, NoReturn, SupportsFloat

import numpy as np
from numpy.typing import ArrayLike, NDArray

from formalsimplex.base.arrays import Reals
from formalsimplex.base.given_numbers import ExactEntries, floats_and_fractions
from formalsimplex.base.lazy import lazy_module
from formalsimplex.model.labels import Axis, aligned_arguments, costs_of, is_labelled
from formalsimplex.model.lookup import Lookup
from formalsimplex.model.matrix import Matrix, matrix_and_fractions
from formalsimplex.model.objective import Objective, blend_of, checked_objectives, same_objectives

if TYPE_CHECKING:
    from formalsimplex.model import notebook
else:
    notebook = lazy_module("formalsimplex.model.notebook")

Sense = Literal["minimize", "maximize"]
GivenNumbers = ArrayLike | SupportsFloat | Sequence[SupportsFloat]

INFINITE_BOUND = 1e20  # A bound this large means "none", as in every solver's files.


class Origin(NamedTuple):
    """How a model was read. It takes no part in comparing models."""

    file: str = ""
    reader: str = ""
    warnings: tuple[str, ...] = ()
    relaxed: bool = False
    typed_as: str = ""  # "textbook" or "table", the formats that leave their reader something to make out.
    unsigned: tuple[str, ...] = ()  # In those, the variables that are at least 0 only because nothing else is said.
    integers: tuple[str, ...] = ()  # The columns that were integer before the model was relaxed.
    # For a tool whose model goes by numbers: returns the rows' and the columns' own names, which a written file gets.
    own_names: Callable[[Model], tuple[list[str], list[str]]] | None = None


class Model:
    """Optimise `cost @ x + offset` with `row_lower <= matrix @ x <= row_upper` and `lower <= x <= upper`.

    A model never changes: `replace` makes a new one. Each argument is also an attribute. A single number serves for
    every row or column. The arrays are of floats, but a `Fraction`, a `Decimal` or a big integer is also kept exactly,
    for exact arithmetic. A pandas Series or DataFrame goes by its labels, which must match and become the names. A bad
    argument raises ValueError.

    `cost`: The objective's coefficient of each column.
    `matrix`: A table or a SciPy sparse matrix. The attribute is stored by columns, and has `shape`, `toarray()` and
        `to_scipy()`.
    `row_lower`, `row_upper`: The bounds of the rows, by default none. A bound from 1e20 on is infinite.
    `lower`, `upper`: The bounds of the columns, by default `x >= 0`.
    `sense`: "minimize" or "maximize".
    `offset`: The constant of the objective.
    `integer`: Whether each column is integer. Unless its bounds fix it, such a column needs a solve with `relax`.
    `name`, `objective_name`: The names of the model and of its objective, for files and reports.
    `row_names`, `column_names`: Distinct strings, by default r1, r2... and x1, x2...
    `origin`: How the model was read, with its `file`, `reader` and `warnings`. `read` sets it.
    `objectives`: Several `Objective` records. Leave `cost` and `offset` at 0 then: they become those of the highest
        priority.
    """

    cost: Reals
    matrix: Matrix
    row_lower: Reals
    row_upper: Reals
    lower: Reals
    upper: Reals
    sense: Sense
    offset: float
    integer: NDArray[np.bool_]
    name: str
    objective_name: str
    origin: Origin
    objectives: tuple[Objective, ...]
    _names: dict[str, tuple[str, ...] | None]
    _decimals: dict[str, Any]  # By field, the numbers that its floats do not hold. `decimals` reads them.

    def __init__(
        self,
        cost: GivenNumbers,
        matrix: Any,
        row_lower: GivenNumbers = -np.inf,
        row_upper: GivenNumbers = np.inf,
        lower: GivenNumbers = 0.0,
        upper: GivenNumbers = np.inf,
        *,
        sense: Sense = "minimize",
        offset: SupportsFloat = 0.0,
        integer: ArrayLike = False,
        name: str = "",
        objective_name: str = "",
        row_names: Iterable[str] | None = None,
        column_names: Iterable[str] | None = None,
        origin: Origin | None = None,
        objectives: Iterable[Objective] = (),
    ) -> None:
        objectives = tuple(objectives)
        if any(map(is_labelled, (cost, matrix, row_lower, row_upper, lower, upper, integer, *costs_of(objectives)))):
            arguments = {key: given for key, given in locals().items() if key != "self"}
            Model.__init__(self, **aligned_arguments(arguments, Axis(), Axis()))
            return
        exact: dict[str, ExactEntries] = {}
        matrix = _checked_matrix(matrix, exact)
        rows, columns = matrix.shape
        if sense not in ("minimize", "maximize"):
            raise ValueError(f"sense must be 'minimize' or 'maximize', not {sense!r}")
        if not (isinstance(name, str) and isinstance(objective_name, str)):
            raise ValueError("name and objective_name must be strings")
        if objectives := checked_objectives(objectives, columns):
            cost, offset = _highest_priority(objectives, cost, offset, columns)
        vars(self).update(
            objectives=objectives,
            cost=_finite("cost", _vector("cost", cost, columns, exact)),
            matrix=matrix,
            row_lower=_bounds("row_lower", row_lower, rows, -np.inf, exact),
            row_upper=_bounds("row_upper", row_upper, rows, np.inf, exact),
            lower=_bounds("lower", lower, columns, -np.inf, exact),
            upper=_bounds("upper", upper, columns, np.inf, exact),
            sense=sense,
            offset=float(_finite("offset", _vector("offset", offset, 1, exact))[0]),
            integer=_vector("integer", integer, columns, {}) != 0,
            name=name,
            objective_name=objective_name,
            origin=origin or Origin(),
            _names={
                "row_names": _checked_names("row_names", row_names, rows),
                "column_names": _checked_names("column_names", column_names, columns),
            },
            _decimals=exact,
        )
        self._freeze_arrays()

    @property
    def rows(self) -> int:
        """The number of rows."""
        return self.matrix.shape[0]

    @property
    def columns(self) -> int:
        """The number of columns."""
        return self.matrix.shape[1]

    @property
    def nonzeros(self) -> int:
        """The number of nonzero entries in the matrix."""
        return len(self.matrix.value)

    @cached_property
    def row_names(self) -> tuple[str, ...]:
        """The name of each row, by default r1, r2..."""
        return self._names["row_names"] or tuple(f"r{i + 1}" for i in range(self.rows))

    @cached_property
    def column_names(self) -> tuple[str, ...]:
        """The name of each column, by default x1, x2..."""
        return self._names["column_names"] or tuple(f"x{j + 1}" for j in range(self.columns))

    @property
    def relaxed_integers(self) -> tuple[str, ...]:
        """The names of the columns that were integer until `relax` freed them."""
        freed = set(self.origin.integers)
        return tuple(name for name in self.column_names if name in freed) if freed else ()

    @cached_property
    def _lookups(self) -> dict[str, Lookup]:
        return {"row": Lookup("row", set(self.row_names)), "column": Lookup("column", set(self.column_names))}

    def replace(self, **changes: Any) -> Model:
        """A copy with these `changes` to the constructor's arguments. A new `cost` replaces all `objectives`."""
        if "objectives" in changes:
            changes["objectives"] = tuple(changes["objectives"])
        if any(map(is_labelled, (*changes.values(), *costs_of(changes.get("objectives", ()))))):
            changes = aligned_arguments(changes, self._axis("row", changes), self._axis("column", changes))
        if "objectives" in changes or ("cost" in changes and self.objectives):
            changes = {"cost": 0.0, "offset": 0.0, "objectives": (), **changes}
        kept = {key: vars(self)[key] for key in Model.__annotations__ if not key.startswith("_")}
        decimals = {field: written for field, written in self._decimals.items() if field not in changes}
        model = Model(**{**kept, **self._names, **changes})._with_decimals(decimals)
        if self.origin.integers and "column_names" in changes and model.columns == self.columns:
            vars(model)["origin"] = _renamed(model.origin, self.column_names, model.column_names)
        return model

    def _axis(self, noun: str, changes: dict[str, Any]) -> Axis:
        """The order that labelled `changes` must follow: the model's own, unless they bring new names."""
        key = f"{noun}_names"
        if key in changes:
            return Axis()
        return Axis(getattr(self, key), f"the model's {noun}s", are_default=self._names[key] is None)

    def _with_decimals(self, decimals: dict[str, Any]) -> Model:
        """Attach exact numbers that did not come through the constructor, in place. Only for a model just made."""
        self._decimals.update(decimals)
        return self

    def _arrays(self) -> tuple[NDArray[Any], ...]:
        return self.cost, *self.matrix[1:], self.row_lower, self.row_upper, self.lower, self.upper, self.integer

    def _freeze_arrays(self) -> None:
        for array in self._arrays():
            array.setflags(write=False)

    def _labels(self) -> tuple[object, ...]:
        return self.sense, self.offset, self.name, self.objective_name

    def _has_names_of(self, other: Model) -> bool:
        """Whether both models have the same row and column names. Default names are built only if they are needed."""
        return self._names == other._names or all(getattr(self, key) == getattr(other, key) for key in self._names)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Model):
            return NotImplemented
        same_arrays = map(np.array_equal, self._arrays(), other._arrays())
        is_labelled_alike = self._labels() == other._labels() and same_objectives(self.objectives, other.objectives)
        return is_labelled_alike and all(same_arrays) and self._has_names_of(other)

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        self._freeze_arrays()  # NumPy's copies are writeable.

    def __setattr__(self, name: str, value: object) -> NoReturn:
        raise AttributeError(f"a Model never changes: use model.replace({name}=...)")

    def __repr__(self) -> str:
        return (
            f"<Model {self.name!r}: {self.sense}, {self.rows} rows, {self.columns} columns, {self.nonzeros} nonzeros>"
        )

    def _repr_html_(self) -> str:
        return notebook.model_html(self)


def unchecked_model(
    *, row_names: tuple[str, ...] | None = None, column_names: tuple[str, ...] | None = None, **fields: Any
) -> Model:
    """A model of the constructor's `fields`, known to be valid, with absent bounds as infinities.

    All the arrays must be given. Nothing is checked or copied: they become the model's, and read-only.
    """
    model = Model.__new__(Model)
    vars(model).update(sense="minimize", offset=0.0, name="", objective_name="", origin=Origin(), objectives=())
    vars(model).update(fields, integer=np.zeros(len(fields["cost"]), np.bool_))
    vars(model).update(_names={"row_names": row_names, "column_names": column_names}, _decimals={})
    model._freeze_arrays()
    return model


def sense_sign(model: Model) -> int:
    """The factor between the user's objective and the one that is minimised."""
    return -1 if model.sense == "maximize" else 1


def bounds_of(model: Model) -> Reals:
    """The lower and the upper bounds of the n + m variables, as the two rows of one array."""
    return np.array([np.concatenate((model.lower, model.row_lower)), np.concatenate((model.upper, model.row_upper))])


def with_bounds(model: Model, lower: NDArray[Any], upper: NDArray[Any]) -> Model:
    n = model.columns
    return model.replace(lower=lower[:n], upper=upper[:n], row_lower=lower[n:], row_upper=upper[n:])


def unfixed_integers(model: Model) -> NDArray[np.intp]:
    """The integer columns that keep the model from being linear: all but those fixed at a whole number."""
    marked = np.flatnonzero(model.integer)
    lower, upper = model.lower[marked], model.upper[marked]
    return np.compress((lower != upper) | (lower != np.round(lower)), marked)


def relaxed(model: Model) -> Model:
    """The linear relaxation, which remembers the columns that were integer."""
    if not model.integer.any():
        return model
    freed = (*model.origin.integers, *compress(model.column_names, model.integer.tolist()))
    return model.replace(integer=False, origin=model.origin._replace(relaxed=True, integers=freed))


def variable_name(model: Model, variable: int) -> str:
    """The columns come first, and then the rows, each standing for its activity."""
    return model.column_names[variable] if variable < model.columns else model.row_names[variable - model.columns]


def own_name(model: Model, noun: Literal["row", "column"], given: str) -> str | None:
    """The model's name for the row or column that a user calls `given`, or None. ValueError if two may be meant."""
    return model._lookups[noun].find(given)


def _renamed(origin: Origin, old: tuple[str, ...], new: tuple[str, ...]) -> Origin:
    """The origin of a model whose columns have new names. The same names in another order are no renaming."""
    new_name = {} if set(old) == set(new) else dict(zip(old, new, strict=True))
    return origin._replace(integers=tuple(new_name.get(name, name) for name in origin.integers))


def _highest_priority(
    objectives: tuple[Objective, ...], cost: GivenNumbers, offset: Any, columns: int
) -> tuple[Any, Any]:
    blend = blend_of(objectives, max(objective.priority for objective in objectives))
    given = _vector("cost", cost, columns, {})
    has_other_cost = given.any() and (given != blend.cost.astype(np.float64)).any()
    if has_other_cost or float(offset) not in (0, float(blend.constant)):
        raise ValueError("with objectives, cost and offset must be 0: make them one more Objective")
    return blend.cost, blend.constant


def _checked_matrix(given: Any, exact: dict[str, ExactEntries]) -> Matrix:
    try:
        matrix, fractions = (given, {}) if isinstance(given, Matrix) else matrix_and_fractions(given)
    except (TypeError, ValueError) as error:
        raise ValueError(f"matrix is not a table of numbers: {error}") from None
    _finite("matrix", matrix.value)
    if fractions:
        exact["matrix"] = fractions
    return matrix


def _vector(argument: str, given: GivenNumbers, size: int, exact: dict[str, ExactEntries]) -> Reals:
    """Check an argument, and return it as `size` floats. The numbers that floats do not hold go into `exact`."""
    try:
        vector, fractions = floats_and_fractions(given)
    except (TypeError, ValueError) as error:
        raise ValueError(f"{argument} must hold numbers: {error}") from None
    if vector.shape not in ((), (size,)):
        raise ValueError(f"{argument} must hold {size} numbers, but its shape is {vector.shape}")
    if np.isnan(vector).any():
        raise ValueError(f"{argument} holds NaN")
    if fractions:
        exact[argument] = fractions if vector.ndim else dict.fromkeys(range(size), fractions[0])
    return vector.copy() if vector.ndim else np.full(size, vector)


def _finite(argument: str, vector: Reals) -> Reals:
    if not np.isfinite(vector).all():
        raise ValueError(f"{argument} holds a number that is not finite")
    return vector


def _bounds(argument: str, given: GivenNumbers, size: int, absent: float, exact: dict[str, ExactEntries]) -> Reals:
    vector = _vector(argument, given, size, exact)
    huge = np.abs(vector) >= INFINITE_BOUND
    if (np.sign(vector[huge]) != np.sign(absent)).any():
        raise ValueError(f"{argument} holds {-absent}, which no value can meet")
    vector[huge] = absent
    if fractions := {k: number for k, number in exact.pop(argument, {}).items() if not huge[k]}:
        exact[argument] = fractions
    return vector


def _checked_names(argument: str, given: Iterable[str] | None, size: int) -> tuple[str, ...] | None:
    if given is None:
        return None
    names = tuple(given)
    if len(names) != size:
        raise ValueError(f"{argument} must hold {size} names, not {len(names)}")
    if not all(issubclass(kind, str) for kind in set(map(type, names))):
        raise ValueError(f"{argument} must hold strings")
    if len(set(names)) != size:
        raise ValueError(f"{argument} holds {Counter(names).most_common(1)[0][0]!r} more than once")
    return names
