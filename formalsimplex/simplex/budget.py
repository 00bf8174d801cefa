"""The time, the iterations and the work that a solve may still spend.

*Work* is counted from the entries that are visited, in units of about a nanosecond. Whatever steers a solve goes by
work and never by the clock, so the same input gives the same pivots on every run.
"""

from __future__ import annotations

import math
from collections.abc import Generator
from time import perf_counter
from typing import TypeAlias, TypeVar

from formalsimplex.model.result import Status

BATCH_SECONDS = 0.02  # Compiled code runs about this long between looks at the clock, at Ctrl-C and at progress.
FIRST_BATCH = 8
NO_LIMIT = 2**61
MAX_GROWTH = 8  # From one batch to the next: a few quick iterations say little about many.

Value = TypeVar("Value")
# A computation that can be paused. It yields when its budget's work limit is reached, and returns its value at the end.
Pausable: TypeAlias = Generator[None, None, Value]
LIMITS = (Status.TIME_LIMIT, Status.ITERATION_LIMIT, Status.INTERRUPTED)


class OutOfBudget(Exception):
    """A limit has fallen inside a step that has no way to return it, such as a factorisation."""

    def __init__(self, status: Status) -> None:
        self.status = status


class Budget:
    """The limits of a solve, and what it has spent. `loops` names the loop that began, and the last to pivot."""

    def __init__(self, time_limit: float | None = None, iteration_limit: int | None = None) -> None:
        self.started = perf_counter()
        self.time_limit = math.inf if time_limit is None else time_limit
        self.iteration_limit = iteration_limit
        self.iterations = self.work = 0
        self.work_limit = NO_LIMIT
        self.loops = ("formal", "formal")
        self._parent: Budget | None = None

    def branch(self) -> Budget:
        """Return a budget with the same clock, that counts one run's iterations and work."""
        own = Budget()
        own.started, own._parent = self.started, self
        return own

    def share_limits_of(self, parent: Budget) -> None:
        left = parent.iteration_limit
        self.iteration_limit = None if left is None else self.iterations + left - parent.iterations

    def halt(self) -> None:
        """Let the time be up, here and in every branch."""
        self.time_limit = 0.0

    def limit_work(self, work: float) -> None:
        """Pause after this much more work, which may be infinite."""
        self.work_limit = self.work + int(min(work, NO_LIMIT))

    def is_out_of_work(self) -> bool:
        return self.work >= self.work_limit

    def advance(self, steps: Pausable[Value], work: float) -> Value | None:
        """Go on with the steps for about this much work. Return their value, or None if they have only paused."""
        self.limit_work(work)
        try:
            next(steps)
        except StopIteration as end:
            value: Value = end.value
            return value
        finally:
            self.work_limit = NO_LIMIT
        return None

    @property
    def seconds(self) -> float:
        return perf_counter() - self.started

    def timed_out(self) -> bool:
        return self.seconds >= self.time_limit or (self._parent is not None and self._parent.timed_out())

    def check_time(self) -> None:
        if self.timed_out():
            raise OutOfBudget(Status.TIME_LIMIT)

    def limit_reached(self) -> Status | None:
        """Return the limit that forbids another iteration, if there is one."""
        return Status.TIME_LIMIT if self.timed_out() else Status.ITERATION_LIMIT if self.allow(1) <= 0 else None

    def allow(self, iterations: int) -> int:
        """Return how many of these iterations may be taken."""
        return iterations if self.iteration_limit is None else min(iterations, self.iteration_limit - self.iterations)

    def spend(self, iterations: int, work: int, loop: str = "") -> None:
        self.iterations += iterations
        self.work += int(work)
        if iterations and loop:
            self.loops = self.loops[0], loop


class Batches:
    """Finds how many units of some work take about BATCH_SECONDS. The size of a batch never changes the pivots."""

    size = FIRST_BATCH

    def took(self, units: int, seconds: float) -> None:
        """A batch that ended early and quickly says nothing of the pace."""
        if seconds > BATCH_SECONDS or units >= self.size:
            self.size = max(1, int(self.size * BATCH_SECONDS / max(seconds, BATCH_SECONDS / MAX_GROWTH)))
