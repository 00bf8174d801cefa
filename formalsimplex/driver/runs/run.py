"""What all runs have in common."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Sequence
from math import inf
from typing import NamedTuple

from formalsimplex.base.arrays import Flags
from formalsimplex.driver.engines import open_engine
from formalsimplex.driver.log import Log
from formalsimplex.driver.request import Request
from formalsimplex.model.result import Status
from formalsimplex.model.standard_form import Estimate, Point
from formalsimplex.simplex.budget import Pausable
from formalsimplex.simplex.engine import Engine, Verdict


class Outcome(NamedTuple):
    """Why a run has ended and where, in scaled units. The verdict may be a limit or a failure.

    `end` is the engine that stands at the last basis, or else that basic solution, refined. It is None for a barrier
    that has not come to a basis. `reached` are the other points that a run without a verdict has to show. If the
    verdict
    `is_interior`, it is the barrier's and has nothing to do with the basis.
    """

    verdict: Verdict
    end: Engine | Point | None
    reached: Sequence[Estimate] = ()
    is_interior: bool = False

    def refined(self) -> tuple[Verdict, Point]:
        engine = self.end
        assert engine is not None
        if isinstance(engine, Point):
            return self.verdict, engine
        return engine.refined_verdict(self.verdict), engine.snapped(engine.distributed(engine.refined(engine.point())))


class Run(ABC):
    """`engine` is the one that it is pivoting on, if any. It `is_ahead` while a spare thread advances it."""

    has_own_threads = is_ahead = False

    def __init__(self, request: Request, log: Log) -> None:
        self.request, self.log, self.budget = request, log, log.budget
        self.engine: Engine | None = None
        self._steps: Pausable[Outcome] | None = None

    @abstractmethod
    def steps(self) -> Pausable[Outcome]:
        """Do the run's work, and yield when the budget is out of work, or before a step that changes the forecast."""

    def work_to_come(self) -> float:
        """Forecast the work that is left, at a pause. It is asked once at each, and only in a portfolio."""
        return inf

    def basis(self) -> Flags | None:
        """Return a copy of the basis at which a paused run stands, if it is one that a solve could go on from."""
        return None

    def reached(self) -> list[Estimate]:
        """Return the best points, scaled, that a run has to show at a pause or at its end. This changes nothing."""
        return []

    def advance(self, work: float = inf) -> Outcome | None:
        """Go on for about this much work. Return None if the run has only paused, and may be advanced again."""
        self._steps = self._steps or self.steps()
        return self.budget.advance(self._steps, work)

    def finish(self) -> Outcome:
        while (outcome := self.advance()) is None:
            pass
        return outcome

    def _interrupted(self) -> Outcome:
        """End at the engine's basis. Ctrl-C may have come in the middle of a pivot, so the engine is opened anew."""
        assert self.engine is not None
        self.engine = open_engine(self.request, self.engine.form, self.engine.statuses)
        return Outcome(Verdict(Status.INTERRUPTED), self.engine)

    def give_up(self) -> None:
        """End the run where it stands, and free its memory."""
        if self._steps is not None:
            self._steps.close()
        self.engine = None
