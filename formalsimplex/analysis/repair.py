"""The least move of bounds that makes a model feasible, and the best plan under it.

Each bound that may move gets an *elastic* column. A row's is a unit column. A column's is a copy of that column, which
goes on where the bound has stopped it. The weighted sum of these is the first objective, and the model's own follow.
"""

from __future__ import annotations

import fnmatch
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from math import inf
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from formalsimplex.base.arrays import Reals
from formalsimplex.base.deferred import Computed
from formalsimplex.base.given_numbers import ExactEntries
from formalsimplex.base.tolerances import STRICT_ZERO
from formalsimplex.model.decimals import exact_cost, exact_entries
from formalsimplex.model.faces import exact_bounds
from formalsimplex.model.matrix import Matrix
from formalsimplex.model.model import Model, bounds_of, own_name, sense_sign, variable_name
from formalsimplex.model.objective import Objective, exactly
from formalsimplex.model.result import Change, Repair, Result, Status
from formalsimplex.proof.exact import ExactSystem
from formalsimplex.proof.tolerance import System

NO_REPAIR = "no repair is possible: the rows and bounds that are held conflict among themselves"
SHORT_DIGITS = 12


def held_variables(model: Model, patterns: Sequence[str]) -> tuple[NDArray[np.bool_], list[str]]:
    """Mark every column, and the rows that match a pattern. Also warn of each pattern that matches none."""
    held, warnings = np.arange(model.columns + model.rows) < model.columns, []
    positions = {name: model.columns + i for i, name in enumerate(model.row_names)}
    for pattern in patterns:
        name = own_name(model, "row", pattern)
        names = fnmatch.filter(model.row_names, pattern) if name is None else [name]
        held[[positions[own] for own in names]] = True
        warnings += [] if names else [f"the pattern {pattern!r} matches no row, so it holds none"]
    return held, warnings


def repaired(model: Model, weights: Reals, solve: Callable[[Model], Result]) -> tuple[Repair | None, tuple[str, ...]]:
    """`weights` has one for each column and row, and is infinite for those that are held. With the warnings."""
    elastic = _Elastic(model, weights)
    result = solve(elastic.model)
    if result.status == Status.INFEASIBLE:
        return None, (NO_REPAIR,)
    assert result.x is not None
    if result.exact is None or result.exact.x is None:
        return elastic.repair(result.x, result.objective is not None), result.warnings
    return _with_floats(elastic.repair(np.array(result.exact.x, object), result.objective is not None)), result.warnings


def _with_floats(exact: Repair) -> Repair:
    changes = tuple(each._replace(from_=float(each.from_), to=float(each.to)) for each in exact.changes)
    objective = None if exact.objective is None else float(exact.objective)
    x = {name: float(value) for name, value in exact.variables.items()}
    return Repair(float(exact.total), changes, objective, x, exact)


class _Elastic:
    """Elastic column k moves the bound `side[k]`, 0 for lower, of `variable[k]`. Crossed bounds change places first."""

    def __init__(self, model: Model, weights: Reals) -> None:
        self._own, self._weights, bounds, n = model, weights, bounds_of(model), model.columns
        self._side, self._variable = np.nonzero(np.isfinite(bounds) & np.isfinite(weights))
        self._is_crossed = (bounds[0] > bounds[1]) & np.isfinite(weights)
        lower, upper = np.where(self._is_crossed, bounds[::-1], bounds)
        self._way, more = 2.0 * self._side - 1.0, len(self._side)
        self.model = Model(
            0.0,
            self._matrix(),
            lower[n:],
            upper[n:],
            np.append(lower[:n], np.zeros(more)),
            np.append(upper[:n], np.full(more, inf)),
            sense=model.sense,
            objectives=self._objectives(),
        )
        fields = ("lower", "upper", "row_lower", "row_upper", "matrix") if model._decimals else ()
        self.model._with_decimals({field: Computed(partial(self._exact_entries, field)) for field in fields})

    def _matrix(self) -> Matrix:
        """A row's elastic column makes up for what its activity lacks, so its sign is the other one."""
        (m, n), start, row, value = self._own.matrix
        logicals = np.arange(m, dtype=np.int32)
        whole = Matrix(
            (m, n + m),
            np.append(start, start[-1] + 1 + logicals),
            np.append(row, logicals),
            np.append(value, -np.ones(m)),
        )
        matrix = whole.with_columns(np.concatenate((np.arange(n), self._variable)))
        return matrix._replace(value=matrix.value * np.append(np.ones(n), self._way)[matrix.entry_columns()])

    def _objectives(self) -> list[Objective]:
        own, moves = self._own, np.append(np.zeros(self._own.columns), self._weights[self._variable])
        goals = []
        for goal in own.objectives or [Objective(exact_cost(own), constant=own.offset)]:
            copies = np.append(goal.cost, np.zeros(own.rows, int))[self._variable] * self._way.astype(int)
            goals.append(goal._replace(cost=np.append(goal.cost, copies), name=f"own {goal.name}"))
        top = max(goal.priority for goal in goals) + 1
        return [Objective(moves, "moves", top, sense_sign(own)), *goals]

    def _exact_entries(self, field: str) -> ExactEntries:
        own = self._own
        if field != "matrix":
            other = field.replace("lower", "upper") if "lower" in field else field.replace("upper", "lower")
            is_crossed = self._is_crossed[own.columns :] if field.startswith("row") else self._is_crossed
            return exact_bounds(own, field, other, is_crossed)
        entries, start = exact_entries(own, field), self.model.matrix.start[own.columns :]
        for copy in np.flatnonzero(self._variable < own.columns).tolist() if entries else ():
            first, last = own.matrix.start[self._variable[copy] :][:2].tolist()
            moved = {int(start[copy]) + k - first: entries[k] for k in range(first, last) if k in entries}
            entries |= {k: int(self._way[copy]) * number for k, number in moved.items()}
        return entries

    def repair(self, solution: Any, has_objective: bool) -> Repair:
        """`solution` is an array of floats or of fractions, and so are the numbers of the repair."""
        own, is_exact = self._own, solution.dtype == object
        x, moves = solution[: own.columns].copy(), solution[own.columns :]
        of_columns = self._variable < own.columns
        np.add.at(x, self._variable[of_columns], (self._way.astype(int) * moves)[of_columns])
        may_move = np.tile(self._is_crossed, (2, 1))
        may_move[self._side, self._variable] |= moves != 0
        changes = list(self._changes(x, may_move))
        number: Any = exactly if is_exact else float
        total = sum((number(self._weights[k]) * abs(change.to - change.from_) for k, change in changes), number(0))
        objective: Any = None
        if has_objective:
            objective = ExactSystem(own).objective(x) if is_exact else float(own.cost @ x) + own.offset
        plan = dict(zip(own.column_names, x.tolist(), strict=True))
        return Repair(total, tuple(change for _, change in changes), objective, plan)

    def _changes(self, x: Any, may_move: Any) -> Iterator[tuple[int, Change]]:
        """Each bound that the plan breaks, after its variable."""
        own, is_exact = self._own, x.dtype == object
        values: Any
        if is_exact:
            system = ExactSystem(own)
            values, bounds = [*x, *system.activities(x)], [system.lower, system.upper]
        else:
            (values, sizes), bounds = System(own).point(x), bounds_of(own).tolist()
        for k, side in np.argwhere(may_move.T).tolist():
            old: Any = bounds[side][k]
            if (2 * side - 1) * (values[k] - old) > 0:
                new = values[k] if is_exact else _safely(values[k], sizes[k], 2 * side - 1)
                kind: Literal["row", "column"] = "column" if k < own.columns else "row"
                yield k, Change(kind, variable_name(own, k), "upper" if side else "lower", old, new)


def _safely(value: float, size: float, outward: int) -> float:
    """A short decimal if the value is one but for round-off. Otherwise a hair further, so that it is surely enough."""
    short = float(f"{value:.{SHORT_DIGITS}g}")
    return short if abs(short - value) <= STRICT_ZERO * abs(value) else float(value + outward * STRICT_ZERO * size)
