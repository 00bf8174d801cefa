"""An engine on the user's whole model, with all that is kept from one solve to the next."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np

from formalsimplex.base.arrays import Flags, Reals
from formalsimplex.base.basis_status import is_nonbasic
from formalsimplex.driver.callback import observer_for
from formalsimplex.driver.engines import open_engine
from formalsimplex.driver.evidence import Candidate, Checks
from formalsimplex.driver.log import Log
from formalsimplex.driver.request import Request
from formalsimplex.driver.standing import standing
from formalsimplex.model.result import Result, Status
from formalsimplex.model.result_parts import VERDICTS
from formalsimplex.model.standard_form import Estimate
from formalsimplex.prepare.scaling import MatrixScaling, Scaled, unscaled
from formalsimplex.simplex.engine import Engine, Verdict
from formalsimplex.tableau.base import WorkingTableau

REFINEMENTS = 2  # A step of iterative refinement gains as many digits as the factors have, so more add nothing.


class ModelEngine:
    """The scaling, the engine with its factors and edge weights, and the workspace of the checks."""

    def __init__(self, request: Request, scaling: MatrixScaling | None, scaled: Scaled, engine: Engine) -> None:
        self._form, self.scaling, self.scaled, self.engine = request.form, scaling, scaled, engine
        self.checks = Checks(request)

    @classmethod
    def open(
        cls,
        request: Request,
        statuses: Flags,
        scaling: MatrixScaling | None = None,
        tableau: WorkingTableau | None = None,
    ) -> ModelEngine:
        scaling, scaled = request.scale(request.form, scaling)
        return cls(request, scaling, scaled, open_engine(request, scaled.form, statuses, tableau=tableau))

    def serving(self, request: Request, log: Log) -> ModelEngine:
        """Take up a request that has the same matrix, with its budget and its log. Return this engine."""
        engine = self.engine
        if (form := request.form) is not self._form:
            self._form, self.scaled = form, self.scaling.of(form) if self.scaling else unscaled(form)
            engine.change_levels(self.scaled.form)
            self.checks.strict.load(form.cost, form.lower, form.upper, form.offset)
        engine.budget, engine.observer = log.budget, observer_for(request, log, self.scaled)
        engine.follow(engine.observer is not None and engine.observer.follows_every_iteration)
        return self

    def candidates(self, verdict: Verdict, *, refine_first: bool = False) -> Iterator[Candidate]:
        """Yield the engine's verdict in the user's units, ever more refined."""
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

    def check(self, request: Request, verdict: Verdict, *, refine_first: bool) -> Result | list[Candidate]:
        """Return the result of the first candidate that is proven, or else all the candidates that were refused."""
        refused = []
        for candidate in self.candidates(verdict, refine_first=refine_first) if verdict.status in VERDICTS else ():
            candidate = self.checks.judged(request, candidate)
            if result := self.checks.proven(request, candidate):
                return result
            refused.append(candidate)
        return refused

    def tableau_line(self, variable: int) -> Reals:
        """Return its row or its column of the tableau, in the user's units, as an array over all variables."""
        engine, factors, line = self.engine, self.scaled.factors, np.zeros(len(self.scaled.factors))
        basic, nonbasic = np.asarray(engine.basic.variable), np.asarray(engine.nonbasic.variable)
        if is_nonbasic(engine.statuses[variable]):
            line[basic] = engine.tableau.column_array(int(np.argmax(nonbasic == variable)))
            return np.asarray(line * factors / factors[variable] + 0.0)
        line[nonbasic], line[variable] = engine.tableau.row_array(int(np.argmax(basic == variable))), 1.0
        return np.asarray(line * factors[variable] / factors + 0.0)

    def standing(self, request: Request, status: Status, others: Sequence[Estimate] = ()) -> Result:
        """Return where the engine stands, as a result with no verdict. One of the `others` may be a better point."""
        point = self.scaled.unscale(self.engine.point())
        return standing(request, Candidate(status, point.statuses, self.engine.tableau.header(), point), others)
