"""A solver that stays open: edit the model, and solve again from where the last solve ended."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from math import inf
from threading import RLock
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np

from formalsimplex.base.arrays import Flags, Reals
from formalsimplex.base.basis_status import is_nonbasic
from formalsimplex.driver.arguments import check_arguments, check_one_solve, check_size, patterns
from formalsimplex.driver.request import Request
from formalsimplex.driver.session import Session
from formalsimplex.driver.solve import solve_in
from formalsimplex.io.rule_file import resolve_rule
from formalsimplex.model.basis import Basis
from formalsimplex.model.editing.edited_model import EditedModel
from formalsimplex.model.model import GivenNumbers, Model, Sense, relaxed
from formalsimplex.model.options import Options
from formalsimplex.model.result import Result

if TYPE_CHECKING:
    from numpy.typing import ArrayLike

    from formalsimplex.model.pivot_rule import PivotRule

Line: TypeAlias = str | int
Lines: TypeAlias = Line | Iterable[Line]


class Solver:
    """A solver that stays open: edit its model, and solve again from where the last solve ended.

    It keeps the scaling, the factorisation, the edge weights and the proof's workspace between solves. Rows and columns
    are given by name or position, singly or as a sequence, and one value serves for all. A bad edit raises ValueError
    or KeyError, and changes nothing. Calls from several threads take turns.

    `model` is the `Model` to start with, by default an empty one. `method`, `rule`, `tableau_form`, `presolve`,
    `relax`, `seed`, `barrier`, `threads`, `crossover`, `cutoff` and `log` are as in `formalsimplex.solve`, and hold for
    every solve.
    """

    def __init__(
        self,
        model: Model | None = None,
        method: str = "auto",
        rule: str | PivotRule | type[PivotRule] | None = None,
        *,
        tableau_form: str = "auto",
        presolve: bool | None = None,
        relax: bool = False,
        seed: int = 0,
        barrier: bool | None = None,
        threads: int | None = None,
        crossover: bool = True,
        cutoff: float | None = None,
        log: bool | Callable[[str], object] = False,
    ) -> None:
        model = Model([], np.empty((0, 0))) if model is None else model
        options = Options(method, rule, tableau_form, presolve, relax=relax, seed=seed, barrier=barrier)
        options = options._replace(threads=threads, crossover=crossover, cutoff=cutoff, log=log)
        check_arguments(model, options)
        self._open(relaxed(model), options._replace(rule=None if rule is None else resolve_rule(rule)), None)

    def _open(self, model: Model, options: Options, statuses: Flags | None) -> None:
        self._edited, self._options, self._session = EditedModel(model), options, Session(statuses)
        self._lock, self._is_solving, self._was_dual = RLock(), False, options.method == "dual"
        self._notices: tuple[str, ...] = ()

    def solve(
        self,
        *,
        time_limit: float | None = None,
        iteration_limit: int | None = None,
        ranging: bool = False,
        explain: bool = False,
        exact: bool = False,
        trace: bool = False,
        repair: bool = False,
        hold: str | Sequence[str] = (),
        optima: int | None = None,
        point: Mapping[str, float] | ArrayLike | None = None,
        method: str | None = None,
        cutoff: float | None = None,
        log: bool | Callable[[str], object] | None = None,
    ) -> Result:
        """Solve the model as it now stands, and return a `Result` that later edits never alter.

        `time_limit`, `iteration_limit`, `ranging`, `explain`, `exact`, `trace`, `repair`, `hold`, `optima` and `point`
        are as in `formalsimplex.solve`, and hold for this solve only. So do `method`, `cutoff` and `log`, which are
        the solver's own if they are None.
        """
        options = self._options
        is_plain = time_limit is None and iteration_limit is None and optima is None and point is None
        if ranging or explain or exact or trace or repair or hold or not is_plain:
            options = options._replace(time_limit=time_limit, iteration_limit=iteration_limit, point=point)
            options = options._replace(ranging=ranging, explain=explain, exact=exact, trace=trace)
            options = options._replace(repair=repair, hold=patterns(hold), optima=optima)
        if method is not None or cutoff is not None or log is not None:
            given: dict[str, Any] = {"method": method, "cutoff": cutoff, "log": log}
            options = options._replace(**{key: value for key, value in given.items() if value is not None})
        if options is not self._options:
            check_one_solve(options)
        with self._lock:
            request, notices = self._request(options), self._notices
            if (options.method == "dual") != self._was_dual:  # An open engine has the other loop's pivot rule.
                self._session.kept, self._was_dual = None, not self._was_dual
            self._is_solving, self._notices = True, ()
            try:
                return solve_in(self._session, request, self._edited.has_objectives, None, notices)
            finally:
                self._is_solving = False

    def _request(self, options: Options) -> Request:
        """Return the request for the model as it now stands, and bring the session up to date with the edits."""
        if self._is_solving:
            raise RuntimeError("a Solver cannot be used from within its own solve")
        edited, snapshot = self._edited, self._edited.snapshot()
        request = Request.of_form(snapshot, snapshot.form, snapshot.sign, options)
        if edited.has_new_shape:
            check_size(snapshot.form.matrix.shape, options)
            index_map, has_same_entries = edited.index_map(), edited.has_same_entries
            session, self._session = self._session, Session()  # Ctrl-C in here costs the basis, and nothing else.
            edited.mark_as_known()
            session.restructure(request, index_map, has_same_entries)
            self._session = session
        return request

    # ---- Edits ----

    def set_costs(self, columns: Lines, values: GivenNumbers) -> None:
        """Set the costs of `columns` to `values`."""
        with self._lock:
            self._edited.set_costs(columns, values)

    def set_bounds(self, columns: Lines, lower: GivenNumbers | None = None, upper: GivenNumbers | None = None) -> None:
        """Set the `lower` and `upper` bounds of `columns`. None leaves that side as it is."""
        with self._lock:
            self._edited.set_bounds(self._edited.columns, columns, lower, upper)

    def set_row_bounds(self, rows: Lines, lower: GivenNumbers | None = None, upper: GivenNumbers | None = None) -> None:
        """Set the `lower` and `upper` bounds of `rows`. None leaves that side as it is."""
        with self._lock:
            self._edited.set_bounds(self._edited.rows, rows, lower, upper)

    def set_coefficients(self, rows: Lines, columns: Lines, values: GivenNumbers) -> None:
        """Set the matrix entries at `rows` and `columns`, taken in pairs, to `values`. A 0 removes the entry."""
        with self._lock:
            self._edited.set_coefficients(rows, columns, values)

    def set_sense(self, sense: Sense) -> None:
        """Set the objective's `sense` to "minimize" or "maximize"."""
        with self._lock:
            self._edited.set_sense(sense)

    def set_offset(self, offset: float) -> None:
        """Set the constant of the objective to `offset`."""
        with self._lock:
            self._edited.set_offset(offset)

    def add_row(
        self, entries: Mapping[Any, Any], lower: float = -inf, upper: float = inf, name: str | None = None
    ) -> int:
        """Add a row between the bounds `lower` and `upper`, and return its position.

        `entries` maps columns to their coefficients. Without a `name`, the row gets a free one such as "r3".
        """
        with self._lock:
            return self._edited.add_line(self._edited.rows, entries, {"lower": lower, "upper": upper}, name)

    def add_column(
        self, entries: Mapping[Any, Any], cost: float = 0, lower: float = 0, upper: float = inf, name: str | None = None
    ) -> int:
        """Add a column with this `cost`, between the bounds `lower` and `upper`, and return its position.

        `entries` maps rows to their coefficients. Without a `name`, the column gets a free one such as "x3".
        """
        with self._lock:
            numbers = {"cost": cost, "lower": lower, "upper": upper}
            return self._edited.add_line(self._edited.columns, entries, numbers, name)

    def add_rows(
        self, matrix: Any, lower: GivenNumbers = -inf, upper: GivenNumbers = inf, names: Iterable[str] | None = None
    ) -> range:
        """Add several rows between the bounds `lower` and `upper`, and return their positions.

        `matrix` is a table or a SciPy sparse matrix, with a column for each of the model's. `names` has one for each
        new row, if it is given.
        """
        with self._lock:
            return self._edited.add_lines(self._edited.rows, matrix, {"lower": lower, "upper": upper}, names)

    def add_columns(
        self,
        matrix: Any,
        cost: GivenNumbers = 0,
        lower: GivenNumbers = 0,
        upper: GivenNumbers = inf,
        names: Iterable[str] | None = None,
    ) -> range:
        """Add several columns with this `cost`, between the bounds `lower` and `upper`, and return their positions.

        `matrix` is a table or a SciPy sparse matrix, with a row for each of the model's. `names` has one for each new
        column, if it is given.
        """
        with self._lock:
            numbers = {"cost": cost, "lower": lower, "upper": upper}
            return self._edited.add_lines(self._edited.columns, matrix, numbers, names)

    def remove_rows(self, rows: Lines) -> None:
        """Remove `rows`. The later rows move up, and keep their names."""
        with self._lock:
            self._edited.remove(self._edited.rows, rows)

    def remove_columns(self, columns: Lines) -> None:
        """Remove `columns`. The later columns move up, and keep their names."""
        with self._lock:
            self._edited.remove(self._edited.columns, columns)

    # ---- Where it stands ----

    @property
    def model(self) -> Model:
        """The model as it now stands."""
        with self._lock:
            return self._edited.snapshot().value

    @property
    def basis(self) -> Basis | None:
        """Where the next solve will start. It is None before the first solve, and setting None starts afresh."""
        with self._lock:
            request, statuses = self._request(self._options), self._session.statuses
            return None if statuses is None else Basis(request.source, statuses.copy())

    @basis.setter
    def basis(self, basis: Basis | None) -> None:
        if not isinstance(basis, Basis | None):
            raise ValueError(f"basis must be a result's basis or come from read_basis, not {type(basis).__name__}")
        with self._lock:
            self._request(self._options)
            statuses, self._notices = (None, ()) if basis is None else self._edited.snapshot().statuses_of(basis)
            self._session.move_to(statuses)

    def tableau_row(self, variable: Line) -> Reals:
        """The equation of a basic `variable`, as weights w of the n columns and the m rows: `w @ (x, A x) == 0`.

        Its own weight is 1. A row stands for its activity, and has the position n + i.
        """
        return self._tableau_line(variable, is_basic=True)

    def tableau_column(self, variable: Line) -> Reals:
        """The weight of a nonbasic `variable` in the `tableau_row` of each basic one, and 0 for the others."""
        return self._tableau_line(variable, is_basic=False)

    def inverse_row(self, variable: Line) -> Reals:
        """The row of the basis inverse for a basic `variable`: the u for which `u @ [A, -I]` is its `tableau_row`."""
        with self._lock:
            return 0.0 - self.tableau_row(variable)[self._edited.columns.count :]

    def _tableau_line(self, variable: Line, *, is_basic: bool) -> Reals:
        with self._lock:
            number, kept = self._edited.variable(variable), self._session.for_questions(self._request(self._options))
            if is_nonbasic(kept.engine.statuses[number]) == is_basic:
                state, line = ("nonbasic", "row") if is_basic else ("basic", "column")
                raise ValueError(f"the variable {variable!r} is {state}, so it has no {line} in the tableau")
            return kept.tableau_line(number)

    def __getstate__(self) -> tuple[Model, Options, Flags | None]:
        """A copy has the model and the basis, and factorises anew."""
        with self._lock:
            self._request(self._options)
            return self.model, self._options, None if self._session.statuses is None else self._session.statuses.copy()

    def __setstate__(self, state: tuple[Model, Options, Flags | None]) -> None:
        self._open(*state)

    def __repr__(self) -> str:
        return f"<Solver: {self._edited.rows.count} rows, {self._edited.columns.count} columns>"
