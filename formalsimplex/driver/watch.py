"""The observer of a solve: its trace, its progress reports and its steps, in the user's names and units."""

from __future__ import annotations

import weakref
from collections.abc import Callable
from functools import partial

from formalsimplex.base.arrays import Ints
from formalsimplex.model.model import Model, sense_sign, variable_name
from formalsimplex.model.options import PROGRESS_SECONDS, Options, Progress
from formalsimplex.model.result import Iteration
from formalsimplex.model.standard_form import StandardForm
from formalsimplex.prepare.scaling import Scaled
from formalsimplex.simplex.engine import Engine
from formalsimplex.simplex.observer import Observer
from formalsimplex.simplex.side import Side


class Watch(Observer):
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

    def attend(self, engine: Engine, scaled: Scaled, variables: Ints | None) -> None:
        """`variables` gives the model's variable for each of the engine's, if they differ."""
        # The engine holds its observer, and a cycle would keep all its memory until the next garbage collection.
        self.engine, self.scaled, self.variables = weakref.proxy(engine), scaled, variables
        self.attend_steps(scaled.form)

    def stop_showing_steps(self) -> None:
        """What follows a refusal by the strict check is on magnified numbers, which no reader could follow."""
        self.steps = Observer()

    def record_exact(self, entering: int, leaving: int, objective: float, method: str, phase: int) -> None:
        """An iteration in fractions, on the whole model."""
        assert self.trace is not None
        names = variable_name(self.model, entering), variable_name(self.model, leaving)
        self.trace.append(Iteration(*names, sense_sign(self.model) * objective + 0.0, method, phase, 0.0))

    def stalled(self, side: Side) -> None:
        self.steps.stalled(side)
        if self.trace and side.textbook and not self.note:
            self.note = _stall_in_words(self.trace, side.loop.degenerate, "bounds" if side.is_primal else "costs")

    def phase_started(self, side: Side) -> None:
        self.steps.phase_started(side)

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
        objective, infeasibility = self._objective(), side.infeasibility()
        if self.is_on_the_dual:
            entering, leaving = leaving, entering
        self.trace.append(Iteration(entering, leaving, objective, side.method, side.phase, infeasibility, flipped))

    def after_batch(self, side: Side) -> None:
        if self.on_progress and (seconds := side.budget.seconds) >= self.reported + PROGRESS_SECONDS:
            self.reported = seconds
            objective = self._objective() if side.phase == 2 else side.infeasibility()
            self.on_progress(Progress(side.method, side.phase, side.budget.iterations, objective, seconds))

    def _objective(self) -> float:
        form = self.scaled.form
        scaled = float(form.cost @ self.engine.point().values) + form.offset
        return (-1 if self.is_on_the_dual else 1) * sense_sign(self.model) * self.scaled.objective_factor * scaled + 0.0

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
