"""The time and the iterations that a solve may still spend."""

from __future__ import annotations

import math
from collections.abc import Callable
from time import perf_counter

from formalsimplex.result import Status

BATCH_SECONDS = 0.02  # Compiled code runs about this long between looks at the clock, at Ctrl-C and at progress.
FIRST_BATCH = 8
MOST_GROWTH = 8  # From one batch to the next: a few quick iterations say little about many.


class OutOfBudget(Exception):
    def __init__(self, status: Status) -> None:
        self.status = status


class Budget:
    """One budget serves all the engines of a solve. The size of a batch never changes the pivots."""

    def __init__(self, time_limit: float | None = None, iteration_limit: int | None = None) -> None:
        self.started = perf_counter()
        self.time_limit = math.inf if time_limit is None else time_limit
        self.iteration_limit = iteration_limit
        self.iterations = 0

    @property
    def seconds(self) -> float:
        return perf_counter() - self.started

    def is_late(self) -> bool:
        return self.seconds >= self.time_limit

    def check_time(self) -> None:
        if self.is_late():
            raise OutOfBudget(Status.TIME_LIMIT)

    def allow(self, iterations: int) -> int:
        """How many of these iterations may be taken."""
        return iterations if self.iteration_limit is None else min(iterations, self.iteration_limit - self.iterations)


class Batches:
    """Finds how many units of some work take about BATCH_SECONDS."""

    def __init__(self) -> None:
        self.size = FIRST_BATCH

    def timed(self, work: Callable[..., int | None], *arguments: int) -> int | None:
        """`work` returns something true if it ended before its batch did, which says nothing of the pace."""
        started = perf_counter()
        ended_early = work(*arguments)
        seconds = perf_counter() - started
        if seconds > BATCH_SECONDS or not ended_early:
            self.size = max(1, int(self.size * BATCH_SECONDS / max(seconds, BATCH_SECONDS / MOST_GROWTH)))
        return ended_early
