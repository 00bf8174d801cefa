"""The run by a first-order method, which needs no factorisation and so does not mind a dense one."""

from __future__ import annotations

from math import inf, log10

from formalsimplex.base.tolerances import FIRST_ORDER_CONVERGED, FIRST_ORDER_USABLE
from formalsimplex.driver.runs import forecast
from formalsimplex.driver.runs.crossing import FAILURE, CrossingRun
from formalsimplex.driver.runs.run import Outcome
from formalsimplex.first_order.pdhg import MEASURE_EVERY, FirstOrder, step_work
from formalsimplex.model.result import Status
from formalsimplex.model.standard_form import Estimate
from formalsimplex.simplex.budget import Pausable
from formalsimplex.simplex.engine import Verdict

MAX_ITERATIONS = 200_000
PATIENCE = 3  # A usable point is taken once this many times the iterations that led to it have found no converged one.


class FirstOrderRun(CrossingRun):
    _least_error = inf

    def work_to_a_vertex(self) -> float:
        digits_left = log10(min(max(self._least_error, FIRST_ORDER_CONVERGED), 1.0) / FIRST_ORDER_CONVERGED)
        return forecast.of_first_order_steps(
            self.setup, self.budget.work, step_work(self.reduced.scaled.form), digits_left
        )

    def to_a_point(self) -> Pausable[Estimate | Outcome]:
        """The error does not fall steadily, so the best point is kept."""
        form, last = self.reduced.scaled.form, MAX_ITERATIONS
        with self.log.stage("first-order", form):
            method = FirstOrder(form)
            self.best = Estimate(*method.point())
            while self._least_error > FIRST_ORDER_CONVERGED and method.iterations < last and method.error < inf:
                if self.budget.is_out_of_work():
                    yield
                if self.budget.timed_out():
                    return Outcome(Verdict(Status.TIME_LIMIT), None)
                method.iterate(MEASURE_EVERY)
                self.budget.work = method.work
                if method.error < self._least_error:
                    self._least_error, self.best = method.error, Estimate(*method.point())
                if self._least_error <= FIRST_ORDER_USABLE:
                    last = min(last, PATIENCE * method.iterations)
                if self.observer is not None:
                    self.observer.report("first-order", method.iterations, *method.measures())
        return self.best if self._least_error <= FIRST_ORDER_USABLE else FAILURE
