"""The observer of an engine: it writes the trace, the progress reports and the steps, in the user's names and units."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from formalsimplex.base.arrays import Ints
from formalsimplex.base.lazy import lazy_module
from formalsimplex.driver.log import Log
from formalsimplex.driver.request import Request
from formalsimplex.model.first_iteration import with_start
from formalsimplex.model.model import variable_name
from formalsimplex.model.options import RULES
from formalsimplex.model.progress import Progress
from formalsimplex.model.result import Iteration
from formalsimplex.prepare.scaling import Scaled
from formalsimplex.simplex.observer import Observer
from formalsimplex.simplex.side import Side
from formalsimplex.simplex.standing import starting_objective
from formalsimplex.simplex.tracking import Tracker

if TYPE_CHECKING:
    from formalsimplex.textbook import observing
else:
    observing = lazy_module("formalsimplex.textbook.observing")


def observer_for(
    request: Request, log: Log, scaled: Scaled, variables: Ints | None = None, *, is_dual: bool = False
) -> Callback | None:
    """Return the observer for an engine on this form, or None if no one follows the solve.

    `variables` gives the model's variable for each of the engine's, if they differ. If the form `is_dual`, then what
    enters its basis leaves the user's, and the objective has the other sign.
    """
    options = request.options
    is_followed = options.trace or options.on_step or options.on_progress or options.rule not in (None, *RULES)
    return Callback(request, log, scaled, variables, is_dual) if is_followed else None


class Callback(Observer):
    def __init__(self, request: Request, log: Log, scaled: Scaled, variables: Ints | None, is_dual: bool) -> None:
        self._model, self._log, self._scaled, self._variables = request.model, log, scaled, variables
        self._is_dual, self._sign, on_step = (
            is_dual,
            -request.sign if is_dual else request.sign,
            request.options.on_step,
        )
        self._steps = Observer() if on_step is None else observing.StepObserver(self._model, scaled.form, on_step)
        self.follows_every_iteration = log.trace is not None or on_step is not None
        self._start: tuple[float, float] | None = None  # The objective and the infeasibility before the first pivot.
        self._has_pivoted = False

    def stalled(self, side: Side) -> None:
        self._steps.stalled(side)
        if (log := self._log).trace and side.textbook and not log.trace_note:
            log.trace_note = _stall_in_words(log.trace, side.loop.degenerate, "bounds" if side.is_primal else "costs")

    def phase_started(self, side: Side) -> None:
        if self._log.trace is not None:
            self._tracker = Tracker(side)
            if not self._has_pivoted:
                self._start = self.in_own_units(starting_objective(side)), side.infeasibility()

    def before_iteration(self, side: Side) -> None:
        self._steps.before_iteration(side)

    def phase_ended(self, side: Side, stop: int) -> None:
        self._steps.phase_ended(side, stop)

    def after_iteration(self, side: Side) -> None:
        if (trace := self._log.trace) is None:
            return
        loop = side.loop
        leaving = self.name(side.nonbasic.variable[loop.entering if side.is_primal else loop.leaving])
        row = loop.leaving if side.is_primal else loop.entering
        entering = leaving if row < 0 else self.name(side.basic.variable[row])
        passed = () if side.is_primal else loop.passed.index[: loop.passed.count]
        flipped = tuple(self.name(side.nonbasic.variable[position]) for position in passed)
        self._tracker.follow()
        objective, infeasibility = self.in_own_units(self._tracker.objective), self._tracker.infeasibility
        if self._is_dual:
            entering, leaving = leaving, entering
        trace.append(Iteration(entering, leaving, objective, side.method, side.phase, infeasibility, flipped))
        if self._start is not None:
            trace[-1] = with_start(trace[-1], *self._start)
        self._start, self._has_pivoted = None, True

    def after_batch(self, side: Side) -> None:
        """In phase 2 the side's own tableau is feasible, and what the other one lacks is the work that is left."""
        if not self._log.is_progress_due():
            return
        if side.phase == 1:
            self._log.report_progress(Progress(side.method, 1, self._log.budget.iterations, side.infeasibility(), 0.0))
            return
        left = side.loop.columns.total_violation()
        errors = (0.0, left) if side.is_primal else (left, 0.0)
        self.report(side.method, self._log.budget.iterations, (side.objective(),), errors)

    def after_pushes(self, objective: float, pivot: tuple[int, int] | None) -> None:
        if pivot is not None and (trace := self._log.trace) is not None:
            entering, leaving = map(self.name, pivot[::-1] if self._is_dual else pivot)
            trace.append(Iteration(entering, leaving, self.in_own_units(objective), "crossover", 2, 0.0))
            self._has_pivoted = True
        self.report("crossover", self._log.budget.iterations, (objective,))

    def report(
        self, stage: str, iterations: int, objectives: Sequence[float] = (), errors: Sequence[float] = ()
    ) -> None:
        """Report progress if that is due. Objectives and errors are the scaled model's, the primal one first."""
        if self._log.is_progress_due():
            order = -1 if self._is_dual else 1
            primal, dual, *_ = *map(self.in_own_units, objectives[::order]), None, None
            self._log.report_progress(Progress(stage, 2, iterations, primal, 0.0, dual, *errors[::order]))

    def in_own_units(self, objective: float) -> float:
        return self._sign * self._scaled.objective_factor * (objective + self._scaled.form.offset) + 0.0

    def name(self, variable: int) -> str:
        return variable_name(self._model, variable if self._variables is None else self._variables[variable])


def _stall_in_words(trace: list[Iteration], length: int, shifted: str) -> str:
    """The last `length` iterations went nowhere. They cycle if they have led back to a basis."""
    first = max(len(trace) - length, 0)
    changed: frozenset[str] = frozenset()
    met, trouble = {changed: first}, f"Iterations {first + 1} to {len(trace)} stall: they leave the objective as it is."
    for count, step in enumerate(trace[first:], first + 1):
        changed ^= {step.entering} ^ {step.leaving}
        if changed in met:
            trouble = (
                f"The pivots cycle: iteration {count} leads back to the basis before iteration {met[changed] + 1}."
            )
            break
        met[changed] = count
    return (
        f"{trouble} After iteration {len(trace)} the tied {shifted} were perturbed by tiny amounts, to get past that."
    )
