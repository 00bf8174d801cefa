"""The record of a solve. Stages append to it, and only its budget steers them."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from threading import get_ident
from time import perf_counter
from typing import TYPE_CHECKING, NamedTuple

from formalsimplex.model.options import Options
from formalsimplex.model.progress import PROGRESS_SECONDS, Progress
from formalsimplex.model.result import Iteration, Result, Stage
from formalsimplex.model.result_parts import GivenUpStage
from formalsimplex.model.standard_form import Estimate, StandardForm
from formalsimplex.simplex.budget import Budget

if TYPE_CHECKING:
    from formalsimplex.driver.evidence import Candidate


class Course(NamedTuple):
    """What a run had done at a pause. Its trace is the beginning, of the given length, of each of some lists."""

    stages: list[Stage]
    trace: list[tuple[list[Iteration], int]]


class Log:
    """It takes its times and counts from `budget`. `trace` is None unless one was asked for."""

    def __init__(self, options: Options, budget: Budget | None = None, *, is_branch: bool = False) -> None:
        self.is_branch = is_branch
        self._options, self.budget = options, budget or Budget(options.time_limit, options.iteration_limit)
        self.work_before = self.budget.work  # A budget may serve many solves.
        self.stages: list[Stage] = []
        self.notices: list[str] = []
        self.reached: list[Estimate] = []  # Of the user's model: what a solve that is stopped may fall back on.
        self.refused: list[Candidate] = []  # Judged certificates from the reduced model, for recovery.
        self.trace: list[Iteration] | None = [] if options.trace else None
        self.branches: dict[Log, Course] = {}  # Of the runs of a portfolio, until it ends.
        self.trace_note, self.is_presolved = "", False
        self._stage_start, self._reported = (perf_counter(), self.budget.iterations), 0.0
        self._open: tuple[str, StandardForm, Callable[[], int] | None] | None = None
        self._paused_at, self._thread = self._stage_start[0], get_ident()

    def end_stage(self, name: str, form: StandardForm, iterations: int | None = None) -> None:
        """Record a stage that began where the last ended. Its iterations are its pivots, unless others are given."""
        self._append(self._so_far(name, form, iterations))

    def _so_far(self, name: str, form: StandardForm, iterations: int | None) -> Stage:
        began, pivots = self._stage_start
        count = self.budget.iterations - pivots if iterations is None else iterations
        return Stage(name, perf_counter() - began, *form.matrix.shape, count)

    def _append(self, stage: Stage) -> None:
        self._stage_start = perf_counter(), self.budget.iterations
        self.stages.append(stage)
        if self._options.on_stage is not None:
            self._options.on_stage(stage)

    @contextmanager
    def stage(self, name: str, form: StandardForm, iterations: Callable[[], int] | None = None) -> Iterator[None]:
        """Record a stage in which the run may pause, however it ends."""
        self._open = name, form, iterations
        try:
            yield
        finally:
            self._open = None
            self.end_stage(name, form, None if iterations is None else iterations())

    def is_progress_due(self) -> bool:
        return self._options.on_progress is not None and self.budget.seconds >= self._reported + PROGRESS_SECONDS

    def report_progress(self, progress: Progress) -> None:
        assert self._options.on_progress is not None
        self._reported = self.budget.seconds
        self._options.on_progress(progress._replace(seconds=self._reported))

    def stamped(self, result: Result) -> Result:
        """Write the course of the solve so far into a result that no one else has yet, and return that."""
        fields, budget = vars(result), self.budget
        fields["_first_method"], fields["method"] = budget.loops
        fields["iterations"], fields["seconds"] = budget.iterations, budget.seconds
        fields["stages"], fields["presolved"] = tuple(self.stages), self.is_presolved
        if self.notices:
            fields["warnings"] = tuple(dict.fromkeys((*self.notices, *result.warnings)))
        if self.trace is not None:
            fields["trace"], fields["_trace_note"] = tuple(self.trace), self.trace_note
        return result

    def adopt(self, exact: Result) -> Result:
        """Append the stages and iterations that a solve in fractions has added to a stamped result, and return it."""
        self.stages += exact.stages[len(self.stages) :]
        self._stage_start = perf_counter(), self.budget.iterations
        if self.trace is not None:
            self.trace += (exact.trace or ())[len(self.trace) :]
        return exact

    # ---- For a run of a portfolio ----

    def branch(self) -> Log:
        """Return a log of its own for one run. Its progress is reported here, unless a spare thread is running it."""

        def forward(progress: Progress) -> None:
            if get_ident() == self._thread and self.is_progress_due():
                self.report_progress(progress)

        on_progress = None if self._options.on_progress is None else forward
        return Log(self._options._replace(on_stage=None, on_progress=on_progress), self.budget.branch(), is_branch=True)

    def resume(self, parent: Log) -> None:
        """Start the clock of a branch again, and let it have the iterations that its parent has left."""
        self._stage_start = self._stage_start[0] + perf_counter() - self._paused_at, self._stage_start[1]
        self.budget.share_limits_of(parent.budget)

    def pause(self) -> Course:
        """Stop the clock of a branch, and return its course so far, with that of any branches of its own."""
        self._paused_at, stages, trace = perf_counter(), list(self.stages), [(self.trace or [], len(self.trace or ()))]
        if self._open is not None:
            name, form, iterations = self._open
            stages.append(self._so_far(name, form, None if iterations is None else iterations()))
        for course in self.branches.values():
            stages += course.stages
            trace += course.trace
        return Course(stages, trace)

    def join(self, kept: Log | None) -> None:
        """Append the courses of all branches. The one that is kept comes last, and the others count as given up."""
        for branch in sorted(self.branches, key=lambda branch: branch is kept):
            stages, trace = self.branches.pop(branch)
            for stage in stages:
                self._append(stage if branch is kept else GivenUpStage(*stage))
            if self.trace is not None:
                self.trace += [iteration for iterations, count in trace for iteration in iterations[:count]]
        if kept is not None:
            self.budget.loops, self.is_presolved = kept.budget.loops, self.is_presolved or kept.is_presolved
