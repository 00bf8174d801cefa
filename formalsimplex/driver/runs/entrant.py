"""A run in a portfolio: it has a log and a budget of its own, and is advanced in slices that only it decides.

So what a run shows after each slice is the same whenever that slice is taken. A spare thread can then take slices ahead
of their turn, and the portfolio reads them later as if it had taken them itself.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Callable
from contextlib import suppress
from math import inf
from threading import Condition, Lock, Thread
from typing import NamedTuple

import numpy as np

from formalsimplex.base.arrays import Flags
from formalsimplex.driver.log import Course, Log
from formalsimplex.driver.runs import forecast
from formalsimplex.driver.runs.run import Outcome, Run

SLICE_SHARE, MAX_SLICE = 0.15, 2e8  # Of the run's work so far, but no more than this.


class Poll(NamedTuple):
    """What a run has shown at the end of a slice. `outcome` is None while it goes on."""

    to_come: float
    work: int = 0
    iterations: int = 0
    course: Course | None = None
    basis: Flags | None = None
    outcome: Outcome | None = None


class Entrant:
    """`poll` is the latest that the portfolio has read. The run is made by `start` only when its first slice is due."""

    def __init__(self, start: Callable[[Log], Run], parent: Log, to_come: float, least_slice: float) -> None:
        self._start, self._parent, self._least_slice = start, parent, least_slice
        self.poll = self.newest = Poll(to_come)
        self.run: Run | None = None
        self._ahead: deque[Poll | BaseException] = deque()
        self._lock = Lock()  # Held during a slice.

    def take_turn(self) -> Poll:
        """Read the next poll. Its slice is taken now, unless a spare thread has done that."""
        if not self._ahead:
            with self._lock:
                if not self._ahead:
                    self._take_slice(is_ahead=False)
        if isinstance(poll := self._ahead.popleft(), BaseException):
            raise poll
        assert self.run is not None and poll.course is not None
        self.poll, self._parent.branches[self.run.log] = poll, poll.course
        return poll

    def work_ahead(self) -> None:
        """Take the next slice before its turn. An error in it, such as a lack of memory, waits for that turn too."""
        with self._lock:
            try:
                if self.newest.to_come < inf:
                    self._take_slice(is_ahead=True)
            except Exception as error:
                self.newest = Poll(inf)
                self._ahead.append(error)

    def _take_slice(self, *, is_ahead: bool) -> None:
        if self.run is None:
            self.run = self._start(self._parent.branch())
        run, log, budget = self.run, self.run.log, self.run.budget
        run.is_ahead = is_ahead
        log.resume(self._parent)
        outcome = run.advance(min(max(SLICE_SHARE * budget.work, self._least_slice), max(MAX_SLICE, self._least_slice)))
        to_come = run.work_to_come() + forecast.SPENT_SHARE * budget.work if outcome is None else inf
        self.newest = Poll(to_come, budget.work, budget.iterations, log.pause(), run.basis(), outcome)
        self._ahead.append(self.newest)

    def halt(self) -> None:
        """Make a slice that another thread is taking end soon."""
        if self.run is not None:
            self.run.budget.halt()


class SpareThread:
    """Takes slices of one entrant ahead of their turn. It changes how long a solve takes, and nothing else."""

    def __init__(self) -> None:
        self._entrant: Entrant | None = None
        self._limit, self._is_over, self._changed = inf, False, Condition()
        self._thread: Thread | None = None

    def assign(self, entrant: Entrant | None, limit: float) -> None:
        """Let it advance this entrant for as long as its forecast is within the limit."""
        with self._changed:
            self._entrant, self._limit = entrant, limit
            self._changed.notify()
        if entrant is not None and self._thread is None:
            self._thread = Thread(target=self._work, name="formalsimplex", daemon=True)
            with suppress(RuntimeError):  # The system has no thread to give, and the solve goes on with one.
                self._thread.start()

    def dismiss(self, entrants: list[Entrant]) -> None:
        with self._changed:
            self._is_over = True
            self._changed.notify()
        while self._thread is not None and self._thread.is_alive():
            for entrant in entrants:
                entrant.halt()
            self._thread.join(0.01)

    def _has_work(self) -> bool:
        return self._is_over or (self._entrant is not None and self._entrant.newest.to_come < self._limit)

    @np.errstate(all="ignore")
    def _work(self) -> None:
        while True:
            with self._changed:
                self._changed.wait_for(self._has_work)
                if self._is_over or (entrant := self._entrant) is None:
                    return
            entrant.work_ahead()
