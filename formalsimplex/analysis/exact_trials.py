"""The trials of a conflict in fractions, where a model that is infeasible by a hair is plainly so."""

from __future__ import annotations

from collections.abc import Mapping
from fractions import Fraction
from math import inf

import numpy as np

from formalsimplex.analysis.trials import Sides, Trials
from formalsimplex.basis import own_statuses
from formalsimplex.basis_status import BASIC
from formalsimplex.result import Result, Status
from formalsimplex.simplex.budget import Budget
from formalsimplex.textbook.rational.engine import Engine
from formalsimplex.textbook.rational.rules import ExactRule
from formalsimplex.textbook.rational.vertex import Frame, Vertex, exact_problem


class ExactTrials(Trials):
    def __init__(self, result: Result, budget: Budget) -> None:
        assert result.exact is not None and result.exact.certificate is not None
        self._problem, self._poll = exact_problem(result.model)._replace(cost={}), budget.check_time
        self._statuses: list[int] = own_statuses(result.basis).tolist()
        self._frame: Frame | None = None
        self.first = self._used_by(dict(enumerate(result.exact.certificate)))

    def contradiction(self, sides: Sides) -> Sides | None:
        problem = self._problem._replace(
            lower=[bound if is_kept else -inf for bound, is_kept in zip(self._problem.lower, sides[0], strict=True)],
            upper=[bound if is_kept else inf for bound, is_kept in zip(self._problem.upper, sides[1], strict=True)],
        )
        basic = [k for k, place in enumerate(self._statuses) if place == BASIC]
        frame = self._frame or Frame(problem, range(len(self._statuses)), basic, self._poll)
        engine = Engine(Vertex(problem, frame, self._statuses), ExactRule, lambda _: None, lambda *_: None)
        verdict = engine.run("formal")
        self._frame, self._statuses = engine.vertex.frame, list(engine.vertex.statuses)
        return self._used_by(verdict.certificate) if verdict.status == Status.INFEASIBLE else None

    def is_irreducible(self) -> bool:
        """A combination of the equations that holds a single basic variable is a row of the tableau."""
        return self._basic_members == 1

    def _used_by(self, multipliers: Mapping[int, Fraction]) -> Sides:
        weights = [sum(entry * multipliers.get(i, 0) for i, entry in column.items()) for column in self._problem.matrix]
        self._basic_members = sum(
            place == BASIC for place, weight in zip(self._statuses, weights, strict=True) if weight
        )
        return np.array([[weight < 0 for weight in weights], [weight > 0 for weight in weights]], bool)
