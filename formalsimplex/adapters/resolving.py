"""One open `Solver` behind a tool's re-solves."""

from __future__ import annotations

from typing import Any

import numpy as np

from formalsimplex.adapters.choices import SOLVE_CHOICES, SOLVER_CHOICES
from formalsimplex.adapters.running import unless_interrupted
from formalsimplex.driver.solver import Solver
from formalsimplex.model.basis import Basis, statuses_in
from formalsimplex.model.matrix import Matrix
from formalsimplex.model.model import Model
from formalsimplex.model.result import Result


class Resolver:
    """A tool may choose another method for each solve, and a `Solver` may not: then a new one takes over the basis.

    Integer marks are dropped here. An adapter refuses them first, in its tool's words, unless `relax` is chosen.
    """

    def __init__(self, model: Model | None = None) -> None:
        self._choices: dict[str, Any] = {"relax": True}
        self.solver = Solver(model, **self._choices)
        self._start: Basis | None = None

    def start_from(self, basis: Basis | None) -> None:
        """Set the basis for the next solve, which warns of what in it does not fit the model."""
        self._start = basis

    def solve(self, choices: dict[str, Any]) -> Result:
        own = {key: choices[key] for key in SOLVER_CHOICES if key in choices} | {"relax": True}
        if own != self._choices:
            self._reopen(self.solver.model, own)
        if self._start is not None:
            self.solver.basis, self._start = self._start, None
        return unless_interrupted(self.solver.solve(**{key: choices[key] for key in SOLVE_CHOICES if key in choices}))

    def _reopen(self, model: Model, choices: dict[str, Any]) -> None:
        solver, basis = Solver(model, **choices), self.solver.basis
        if basis is not None:  # Matched by name here, so that no warning tells of rows which the user knows are new.
            solver.basis = Basis(model, statuses_in(basis, model)[0])
        self.solver, self._choices = solver, choices


class ModelFollower(Resolver):
    """For a tool that hands over its whole model each time: the differences from the last one become edits."""

    def follow(self, model: Model) -> None:
        old = self.solver.model
        if old.matrix.shape == model.matrix.shape and old._has_names_of(model):
            self._edit(old, model)
        else:
            self._reopen(model, self._choices)

    def _edit(self, old: Model, new: Model) -> None:
        solver = self.solver
        solver.set_sense(new.sense)
        solver.set_offset(new.offset)
        columns = np.flatnonzero(old.cost != new.cost)
        solver.set_costs(columns, new.cost[columns])
        columns = np.flatnonzero((old.lower != new.lower) | (old.upper != new.upper))
        solver.set_bounds(columns, new.lower[columns], new.upper[columns])
        rows = np.flatnonzero((old.row_lower != new.row_lower) | (old.row_upper != new.row_upper))
        solver.set_row_bounds(rows, new.row_lower[rows], new.row_upper[rows])
        if not all(np.array_equal(getattr(old.matrix, part), getattr(new.matrix, part)) for part in Matrix._fields):
            self._edit_entries(old.matrix, new.matrix)

    def _edit_entries(self, old: Matrix, new: Matrix) -> None:
        """Replace the matrix: clear the old entries, and then write the new ones."""
        self.solver.set_coefficients(old.row, old.entry_columns(), 0.0)
        self.solver.set_coefficients(new.row, new.entry_columns(), new.value)
