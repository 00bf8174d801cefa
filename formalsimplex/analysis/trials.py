"""Can some of an infeasible model's bounds all hold? Each trial starts from the basis of the last, and is proven."""

from __future__ import annotations

from abc import ABC, abstractmethod
from functools import partial
from typing import Protocol

import numpy as np
from numpy.typing import NDArray

from formalsimplex.base.arrays import Flags
from formalsimplex.base.deferred import Computed
from formalsimplex.base.given_numbers import ExactEntries
from formalsimplex.model.basis import own_statuses
from formalsimplex.model.decimals import exact_entries
from formalsimplex.model.faces import Sides
from formalsimplex.model.matrix import Matrix
from formalsimplex.model.model import Model, bounds_of, with_bounds
from formalsimplex.model.options import Options
from formalsimplex.model.result import Result, Status
from formalsimplex.proof.exact import ExactSystem
from formalsimplex.proof.tolerance import System
from formalsimplex.simplex.budget import Budget


class Subproblems(Protocol):
    """How a question about an answer gets its own linear programs solved."""

    def solve(self, model: Model, options: Options) -> Result: ...

    def start_at(self, statuses: Flags, *, allows_rounded_data: bool = True) -> None:
        """Begin a series of models that differ only in their bounds."""

    def answer(self, model: Model, options: Options, budget: Budget) -> Result:
        """As `solve` would give it, from the basis before if the matrix is the same. It may end at a limit."""


class Undecided(Exception):
    """Neither answer could be proven."""


class Trials(ABC):
    first: Sides  # The bounds that the result's own Farkas vector uses.

    @abstractmethod
    def contradiction(self, sides: Sides) -> Sides | None:
        """Those of these bounds that a proof of infeasibility uses, or None if they can all hold."""

    def keep_to(self, sides: Sides) -> None:  # noqa: B027  Only some trials gain by it.
        """Called before a series of trials, none of which has any bound but these."""

    def is_irreducible(self) -> bool:
        """Whether the latest contradiction is known to be irreducible with no further trial."""
        return False


class FloatTrials(Trials):
    """The trials run on the part of the model that their bounds touch, which is often a small one."""

    def __init__(self, result: Result, budget: Budget, subproblems: Subproblems) -> None:
        self.first, self._budget, self._subproblems = _used_by(result), budget, subproblems
        self._model, self._statuses = result.model, own_statuses(result.basis).copy()

    def keep_to(self, sides: Sides) -> None:
        self._part, self._variables = restricted(self._model, sides)
        self._subproblems.start_at(self._statuses[self._variables], allows_rounded_data=False)

    def contradiction(self, sides: Sides) -> Sides | None:
        trial = with_only(self._part, sides[:, self._variables])
        result = self._subproblems.answer(trial, Options(rule="devex", presolve=False), self._budget)
        if result.status == Status.INTERRUPTED:
            raise KeyboardInterrupt
        self._budget.check_time()
        if result.proof not in ("strict", "exact"):
            raise Undecided
        if result.status == Status.OPTIMAL:
            return None
        used = np.zeros_like(sides)
        used[:, self._variables] = _used_by(result)
        self._statuses[self._variables] = own_statuses(result.basis)
        return used


def _used_by(infeasible: Result) -> Sides:
    """The bounds that its Farkas vector calls for."""
    assert infeasible.certificate is not None and infeasible.certificate.vector is not None
    if infeasible.exact is not None and infeasible.exact.certificate is not None:
        signs = np.array(
            [(p > 0) - (p < 0) for p in ExactSystem(infeasible.model).farkas_weights(infeasible.exact.certificate)]
        )
    else:
        signs = np.sign(System(infeasible.model).farkas_weights(infeasible.certificate.vector)[0])
    used: Sides = np.stack((signs > 0, signs < 0)) & np.isfinite(bounds_of(infeasible.model))
    return used


def with_only(model: Model, sides: Sides) -> Model:
    lower, upper = bounds_of(model)
    return with_bounds(model, np.where(sides[0], lower, -np.inf), np.where(sides[1], upper, np.inf))


def restricted(model: Model, sides: Sides) -> tuple[Model, NDArray[np.intp]]:
    """The rows among `sides` and their columns, with no objective, and the model's variable for each of these.

    With no row among them, the columns are those of `sides`.
    """
    whole, rows = model.matrix, np.flatnonzero(sides[:, model.columns :].any(axis=0))
    inside = np.isin(whole.row, rows)
    columns, entry_columns = np.unique(whole.entry_columns()[inside], return_inverse=True)
    columns = columns if len(rows) else np.flatnonzero(sides.any(axis=0)).astype(np.int32)
    shape = len(rows), len(columns)
    matrix = Matrix.from_entries(shape, rows.searchsorted(whole.row[inside]), entry_columns, whole.value[inside])
    bounds = model.row_lower[rows], model.row_upper[rows], model.lower[columns], model.upper[columns]
    written = {"matrix": Computed(partial(_exact_entries_at, model, np.flatnonzero(inside)))} if model._decimals else {}
    part = Model(0.0, matrix, *bounds)._with_decimals(written)
    return part, np.concatenate((columns, model.columns + rows), dtype=np.intp)


def _exact_entries_at(model: Model, positions: NDArray[np.intp]) -> ExactEntries:
    exact = exact_entries(model, "matrix")
    return {new: exact[old] for new, old in enumerate(positions.tolist()) if old in exact}
