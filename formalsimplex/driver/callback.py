"""The observer of a solve: its trace, its progress reports and its steps, in the user's names and units."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from formalsimplex.base.arrays import Ints
from formalsimplex.model.model import Model, sense_sign, variable_name
from formalsimplex.model.options import PROGRESS_SECONDS, Options, Progress
from formalsimplex.model.result import Iteration
from formalsimplex.model.standard_form import StandardForm
from formalsimplex.prepare.scaling import Scaled
from formalsimplex.simplex.budget import Budget
from formalsimplex.simplex.observer import Observer
from formalsimplex.simplex.side import Side
from formalsimplex.simplex.tracking import Tracker


class Callback(Observer):
    """`attend` must be called before each engine runs."""

    def __init__(self, model: Model, options: Options) -> None:
        self.model, self.on_progress, self.steps = model, options.on_progress, Observer()
        self.attend_steps: Callable[[StandardForm], None] = lambda form: None
        if options.on_step is not None:
            from formalsimplex.textbook.observing import StepObserver

            self.steps = StepObserver(model, options.on_step)
            self.attend_steps = partial(setattr, self.steps, "form")
        self.trace: list[Iteration] | None = [] if options.trace else None
        self.follows_every_iteration = options.trace or options.on_step is not None
        self.reported, self.note = 0.0, ""
        self.is_on_the_dual = False  # Then what enters the engine's basis leaves the user's, and the sign turns.

    def attend(self, scaled: Scaled, variables: Ints | None) -> None:
        """`variables` gives the model's variable for each of the engine's, if they differ."""
        self.scaled, self.variables = scaled, variables
        self.attend_steps(scaled.form)

    def stop_showing_steps(self) -> None:
        """What follows a refusal by the strict check is on magnified numbers, which no reader could follow."""
        self.steps = Observer()

    def stalled(self, side: Side) -> None:
        self.steps.stalled(side)
        if self.trace and side.textbook and not self.note:
            self.note = _stall_in_words(self.trace, side.loop.degenerate, "bounds" if side.is_primal else "costs")

    def phase_started(self, side: Side) -> None:
        self.steps.phase_started(side)
        if self.trace is not None:
            self._tracker = Tracker(side)

    def before_iteration(self, side: Side) -> None:
        self.steps.before_iteration(side)

    def phase_ended(self, side: Side, stop: int) -> None:
        self.steps.phase_ended(side, stop)

    def after_iteration(self, side: Side) -> None:
        self.steps.after_iteration(side)
        if self.trace is None:
            return
        loop = side.loop
        leaving = self._name(side.nonbasic.variable[loop.entering if side.is_primal else loop.leaving])
        row = loop.leaving if side.is_primal else loop.entering
        entering = leaving if row < 0 else self._name(side.basic.variable[row])
        passed = () if side.is_primal else loop.passed.index[: loop.passed.count]
        flipped = tuple(self._name(side.nonbasic.variable[position]) for position in passed)
        self._tracker.follow()
        objective, infeasibility = self._in_own_units(self._tracker.objective), self._tracker.infeasibility
        if self.is_on_the_dual:
            entering, leaving = leaving, entering
        self.trace.append(Iteration(entering, leaving, objective, side.method, side.phase, infeasibility, flipped))

    def after_batch(self, side: Side) -> None:
        if self.is_progress_due(side.budget):
            objective = self._in_own_units(side.objective()) if side.phase == 2 else side.infeasibility()
            self._report(side.budget, side.method, side.phase, objective)

    def pushed(self, budget: Budget, scaled_objective: float, pivot: tuple[int, int] | None) -> None:
        """Crossover has made this pivot, or some. They leave the objective as it is."""
        if pivot is not None and self.trace is not None:
            entering, leaving = map(self._name, pivot[::-1] if self.is_on_the_dual else pivot)
            self.trace.append(Iteration(entering, leaving, self._in_own_units(scaled_objective), "crossover", 2, 0.0))
        self.report_objective(budget, "crossover", scaled_objective)

    def report_objective(self, budget: Budget, stage: str, scaled_objective: float) -> None:
        """For the stages that are not the loop's."""
        if self.is_progress_due(budget):
            self._report(budget, stage, 2, self._in_own_units(scaled_objective))

    def is_progress_due(self, budget: Budget) -> bool:
        return self.on_progress is not None and budget.seconds >= self.reported + PROGRESS_SECONDS

    def _report(self, budget: Budget, method: str, phase: int, objective: float) -> None:
        assert self.on_progress is not None
        self.reported = budget.seconds
        self.on_progress(Progress(method, phase, budget.iterations, objective, self.reported))

    def _in_own_units(self, objective: float) -> float:
        sign = -sense_sign(self.model) if self.is_on_the_dual else sense_sign(self.model)
        return sign * self.scaled.objective_factor * (objective + self.scaled.form.offset) + 0.0

    def _name(self, variable: int) -> str:
        return variable_name(self.model, variable if self.variables is None else self.variables[variable])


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
