"""The end of every run that finds a point inside the optimal face: crossover, and the loop for what that leaves."""

from __future__ import annotations

from abc import abstractmethod
from math import inf

from formalsimplex.driver import plan
from formalsimplex.driver.callback import observer_for
from formalsimplex.driver.engines import open_engine, setup_work
from formalsimplex.driver.log import Log
from formalsimplex.driver.reduce import Reduced
from formalsimplex.driver.request import Request
from formalsimplex.driver.runs import forecast
from formalsimplex.driver.runs.pivots import is_far_from_the_end
from formalsimplex.driver.runs.run import Outcome, Run
from formalsimplex.model.result import Status
from formalsimplex.model.standard_form import Estimate
from formalsimplex.simplex.budget import Pausable
from formalsimplex.simplex.crossover import cross_over, first_basis, partition
from formalsimplex.simplex.engine import PERTURBED, SHIFTING, Verdict

FIRST_BASIS_SETUPS = 3
FAILURE = Outcome(Verdict(Status.NUMERICAL_FAILURE), None)


class CrossingRun(Run):
    """`best` is the point of least error so far, in the units of the scaled model."""

    def __init__(self, request: Request, log: Log, reduced: Reduced) -> None:
        super().__init__(request, log)
        self.reduced, self.setup = reduced, setup_work(reduced.scaled.form)
        self.observer = observer_for(request, log, reduced.scaled, reduced.variables, is_dual=reduced.is_dual)
        self.best: Estimate | None = None
        self._work_to_the_point = 0

    @abstractmethod
    def to_a_point(self) -> Pausable[Estimate | Outcome]:
        """Return optimal values and reduced costs of the scaled model, or else why the run ends without them."""

    @abstractmethod
    def work_to_a_vertex(self) -> float:
        """Forecast the work that is left, crossover included, while there is no point yet."""

    def work_to_come(self) -> float:
        if self.engine is None:
            return self.work_to_a_vertex()
        return forecast.of_crossover(self.setup, self.budget.work - self._work_to_the_point)

    def reached(self) -> list[Estimate]:
        return [] if self.best is None else [self.best]

    def steps(self) -> Pausable[Outcome]:
        found = yield from self.to_a_point()
        return found if isinstance(found, Outcome) else (yield from self.to_a_vertex(found))

    def to_a_vertex(self, found: Estimate) -> Pausable[Outcome]:
        request, form = self.request, self.reduced.scaled.form
        self.best, self._work_to_the_point, point = found, self.budget.work, partition(form, *found)
        engine = self.engine = open_engine(request, form, first_basis(form, point), self.budget, self.observer)
        self.budget.work += FIRST_BASIS_SETUPS * self.setup
        try:
            with self.log.stage("crossover", form):
                if limit := (yield from cross_over(engine, point)):
                    return Outcome(Verdict(limit), engine)
            with self.log.stage("simplex", form):
                violations, method = engine.violations(), request.options.method
                method = plan.choose_side(*violations, min(violations)) if method == "auto" else method
                self.budget.loops = method, method
                first = PERTURBED._replace(shift_limit=inf) if is_far_from_the_end(engine) else SHIFTING
                return Outcome((yield from engine.solving(first, method=method)), engine)
        except KeyboardInterrupt:
            return self._interrupted()
