"""An engine on the user's whole model, with all that is kept from one solve to the next."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from formalsimplex.base.arrays import Flags, Reals
from formalsimplex.driver.context import SolveContext
from formalsimplex.driver.evidence import Candidate, Checks, proven_strictly, standing
from formalsimplex.model.result import Result, Status
from formalsimplex.prepare.scaling import MatrixScaling, Scaled, unscaled
from formalsimplex.simplex.engine import Engine, Verdict
from formalsimplex.tableau.base import WorkingTableau

REFINEMENTS = 2  # A step of iterative refinement gains as many digits as the factors have, so more add nothing.


class OriginalModel:
    """The scaling, the engine with its factors and edge weights, and the workspace of the strict check."""

    def __init__(self, context: SolveContext, scaling: MatrixScaling | None, scaled: Scaled, engine: Engine) -> None:
        self._form, self.scaling, self.scaled, self.engine = context.form, scaling, scaled, engine
        self.checks = Checks(context)

    @classmethod
    def open(
        cls,
        context: SolveContext,
        statuses: Flags,
        scaling: MatrixScaling | None = None,
        tableau: WorkingTableau | None = None,
    ) -> OriginalModel:
        scaling, scaled = context.scale(context.form, scaling)
        return cls(context, scaling, scaled, context.open(scaled, statuses, tableau=tableau))

    def load(self, context: SolveContext) -> None:
        """Take up a solve whose matrix is the same."""
        if (form := context.form) is not self._form:
            self._form, self.scaled = form, self.scaling.of(form) if self.scaling else unscaled(form)
            self.engine.change_levels(self.scaled.form)
            self.checks.strict.load(form.cost, form.lower, form.upper, form.offset)
        context.attend(self.engine, self.scaled)
        self.engine.follow(context.callback is not None and context.callback.follows_every_iteration)

    def candidates(self, verdict: Verdict, *, refine_first: bool = False) -> Iterator[Candidate]:
        """The engine's verdict in the user's units, ever more refined."""
        engine, scaled, n = self.engine, self.scaled, self.scaled.form.matrix.shape[1]
        point, header = engine.point(), engine.tableau.header()
        statuses, is_farkas = point.statuses, verdict.status == Status.INFEASIBLE
        for refinements in range(REFINEMENTS + 1):
            if refinements:
                point, verdict = engine.refined(point), engine.refined_verdict(verdict)
            elif refine_first:
                continue
            if refinements == REFINEMENTS and not is_farkas:
                point = engine.distributed(point)
            vector = verdict.vector
            if vector is not None:
                vector = vector[n:] / scaled.factors[n:] if is_farkas else vector[:n] * scaled.factors[:n]
            yield Candidate(verdict.status, statuses, header, scaled.unscale(engine.snapped(point)), vector)
        if not is_farkas and not np.array_equal(point.values, engine.snapped(point).values):
            yield Candidate(verdict.status, statuses, header, scaled.unscale(point), vector)

    def first_proven(
        self, context: SolveContext, verdict: Verdict, refused: list[Candidate], *, refine_first: bool
    ) -> Result | None:
        """The first of a verdict's candidates that passes the strict check. The others are added to `refused`."""
        if verdict.status != Status.NUMERICAL_FAILURE:
            for candidate in self.candidates(verdict, refine_first=refine_first):
                candidate = self.checks.judged(context, candidate)
                if result := proven_strictly(context, self.checks, candidate):
                    return result
                refused.append(candidate)
        return None

    def tableau_line(self, variable: int) -> Reals:
        """Its row or its column of the tableau, in the user's units, as an array over all variables."""
        engine, factors, line = self.engine, self.scaled.factors, np.zeros(len(self.scaled.factors))
        basic, nonbasic = np.asarray(engine.basic.variable), np.asarray(engine.nonbasic.variable)
        if engine.statuses[variable] & 1:
            line[basic] = engine.tableau.column_array(int(np.argmax(nonbasic == variable)))
            return np.asarray(line * factors / factors[variable] + 0.0)
        line[nonbasic], line[variable] = engine.tableau.row_array(int(np.argmax(basic == variable))), 1.0
        return np.asarray(line * factors[variable] / factors + 0.0)

    def standing(self, context: SolveContext, status: Status, other_duals: Reals | None = None) -> Result:
        point = self.scaled.unscale(self.engine.point())
        return standing(context, Candidate(status, point.statuses, self.engine.tableau.header(), point), other_duals)
