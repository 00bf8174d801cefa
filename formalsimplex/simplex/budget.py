"""The time, the iterations and the work that a solve may still spend.

*Work* is counted from the entries that are visited, in units of about a nanosecond. Whatever steers a solve goes by
work and never by the clock, so the same input gives the same pivots on every run.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from time import perf_counter

from formalsimplex.model.result import Status

BATCH_SECONDS = 0.02  # Compiled code runs about this long between looks at the clock, at Ctrl-C and at progress.
FIRST_BATCH = 8
NO_LIMIT = 2**61
MAX_GROWTH = 8  # From one batch to the next: a few quick iterations say little about many.


class OutOfBudget(Exception):
    def __init__(self, status: Status) -> None:
        self.status = status


class OutOfWork(Exception):
    """A step of the solve has used its ration. Another step takes over."""


def give_up() -> None:
    raise OutOfWork


class Budget:
    """One budget serves all the engines of a solve."""

    def __init__(self, time_limit: float | None = None, iteration_limit: int | None = None) -> None:
        self.started = perf_counter()
        self.time_limit = math.inf if time_limit is None else time_limit
        self.iteration_limit = iteration_limit
        self.iterations = self.work = 0
        self.work_limit = NO_LIMIT
        self._at_work_limit: Callable[[], None] = give_up

    def ration(self, work: float, then: Callable[[], None] = give_up) -> None:
        """After this much more work `then` is called, which must raise or give another ration."""
        self.work_limit, self._at_work_limit = self.work + int(min(work, NO_LIMIT)), then

    def end_ration(self) -> None:
        self.work_limit, self._at_work_limit = NO_LIMIT, give_up

    def check_work(self) -> None:
        while self.work >= self.work_limit:
            self._at_work_limit()

    @property
    def seconds(self) -> float:
        return perf_counter() - self.started

    def timed_out(self) -> bool:
        return perf_counter() - self.started >= self.time_limit

    def check_time(self) -> None:
        if self.timed_out():
            raise OutOfBudget(Status.TIME_LIMIT)

    def check(self) -> None:
        """Raise unless another iteration may be taken."""
        self.check_time()
        if self.allow(1) <= 0:
            raise OutOfBudget(Status.ITERATION_LIMIT)

    def allow(self, iterations: int) -> int:
        """How many of these iterations may be taken."""
        return iterations if self.iteration_limit is None else min(iterations, self.iteration_limit - self.iterations)

    def allow_now(self, iterations: int) -> int:
        """The same, but none once the time is up."""
        return 0 if self.timed_out() else self.allow(iterations)

    def spend(self, iterations: int, work: int) -> None:
        self.iterations += iterations
        self.work += int(work)


class Batches:
    """Finds how many units of some work take about BATCH_SECONDS. The size of a batch never changes the pivots."""

    size = FIRST_BATCH

    def took(self, units: int, seconds: float) -> None:
        """A batch that ended early and quickly says nothing of the pace."""
        if seconds > BATCH_SECONDS or units >= self.size:
            self.size = max(1, int(self.size * BATCH_SECONDS / max(seconds, BATCH_SECONDS / MAX_GROWTH)))
