"""Can some of an infeasible model's bounds all hold? Each trial starts from the basis of the last, and is proven."""

from __future__ import annotations

from abc import ABC, abstractmethod
from functools import cached_property
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from formalsimplex import tolerances
from formalsimplex.base.arrays import Reals
from formalsimplex.basis import own_statuses
from formalsimplex.matrix import Matrix
from formalsimplex.model import Model
from formalsimplex.prepare.scaling import scale
from formalsimplex.prepare.standard import standard_form
from formalsimplex.proof.tolerance import System, check_farkas, check_point
from formalsimplex.result import Result, Status
from formalsimplex.simplex.budget import Budget
from formalsimplex.simplex.engine import FINEST, Engine
from formalsimplex.simplex.rules.choice import rule_factory
from formalsimplex.simplex.settings import Precision, Settings

Sides: TypeAlias = NDArray[np.bool_]  # Two rows, for the lower and the upper bounds of the n + m variables.

# A model can be infeasible by less than the usual tolerance, and every member of its conflict would then look needed.
_PRECISIONS = (
    Precision(tolerances.FINEST_FEASIBILITY),
    FINEST,
    Precision(),
)


class Undecided(Exception):
    """Neither answer could be proven."""


class Trials(ABC):
    first: Sides  # The bounds that the result's own Farkas vector uses.

    @abstractmethod
    def contradiction(self, sides: Sides) -> Sides | None:
        """Those of these bounds that a proof of infeasibility uses, or None if they can all hold."""

    def is_irreducible(self) -> bool:
        """Whether the latest contradiction is known to be irreducible with no further trial."""
        return False


class FloatTrials(Trials):
    """The trials run on the part of the model that the first proof touches, which is often a small one."""

    def __init__(self, result: Result, budget: Budget) -> None:
        assert result.certificate is not None and result.certificate.vector is not None
        model, multipliers = result.model, result.certificate.vector
        self.first, self._budget = _used_by(model, multipliers), budget
        self._part, self._variables = restricted(model, self.first)
        self._statuses = own_statuses(result.basis)[self._variables]
        self._scaled = scale(standard_form(self._part))

    @cached_property
    def _engine(self) -> Engine:
        return Engine(self._scaled.form, Settings("formal", rule_factory("devex")), self._statuses, self._budget)

    def contradiction(self, sides: Sides) -> Sides | None:
        trial, engine = with_only(self._part, sides[:, self._variables]), self._engine
        system = System(trial)
        engine.change_bounds(system.lower / self._scaled.unit, system.upper / self._scaled.unit)
        for precision in _PRECISIONS:
            for method in ("formal", "primal"):
                status, vector, _ = engine.solve(precision, perturb=False, method=method)
                if status == Status.OPTIMAL and self._holds(trial):
                    return None
                if status == Status.INFEASIBLE and vector is not None:
                    multipliers = self._scaled.unscale_multipliers(vector)
                    if not check_farkas(trial, multipliers).fault:
                        used = np.zeros_like(sides)
                        used[:, self._variables] = _used_by(trial, multipliers)
                        return used
                engine.refactorise(accurately=True)
        raise Undecided

    def _holds(self, trial: Model) -> bool:
        point = self._engine.refined(self._engine.point())
        return not check_point(trial, self._scaled.unscale(point).values[: trial.columns]).fault


def _used_by(model: Model, multipliers: Reals) -> Sides:
    """The bounds that a proven Farkas vector calls for, less those of mere round-off if it can spare them."""
    system = System(model)
    price, size = system.prices(np.zeros(model.columns), multipliers)
    used: Sides = np.stack((price > 0, price < 0)) & np.isfinite((system.lower, system.upper))
    weighty = used & (np.abs(price) > tolerances.PROOF_NOISE * size)
    return used if check_farkas(with_only(model, weighty), multipliers).fault else weighty


def with_only(model: Model, sides: Sides) -> Model:
    n = model.columns
    return model.replace(
        lower=np.where(sides[0, :n], model.lower, -np.inf),
        upper=np.where(sides[1, :n], model.upper, np.inf),
        row_lower=np.where(sides[0, n:], model.row_lower, -np.inf),
        row_upper=np.where(sides[1, n:], model.row_upper, np.inf),
    )


def restricted(model: Model, sides: Sides) -> tuple[Model, NDArray[np.intp]]:
    """The rows among `sides` and their columns, with no objective, and the model's variable for each of these."""
    whole, rows = model.matrix, np.flatnonzero(sides[:, model.columns :].any(axis=0))
    inside = np.isin(whole.row, rows)
    columns, entry_columns = np.unique(whole.entry_columns()[inside], return_inverse=True)
    shape = len(rows), len(columns)
    matrix = Matrix.from_entries(shape, rows.searchsorted(whole.row[inside]), entry_columns, whole.value[inside])
    bounds = model.row_lower[rows], model.row_upper[rows], model.lower[columns], model.upper[columns]
    return Model(0.0, matrix, *bounds), np.concatenate((columns, model.columns + rows), dtype=np.intp)
