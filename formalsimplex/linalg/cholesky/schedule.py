"""Share a factorisation among threads, and keep an eye on it while it runs."""

from __future__ import annotations

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait

import numpy as np

from formalsimplex.base.arrays import Ints
from formalsimplex.linalg.cholesky.factors import Factors, Scratch
from formalsimplex.linalg.cholesky.supernodes import Panels

TASKS = 200  # A subtree with less than one of this many parts of the work is one task.
MIN_SHARED_WORK = 2e6  # Less is not worth waking a thread for,
MIN_WATCHED_WORK = 1e8  # and less than this ends before anyone would look at the clock.
LOOK_SECONDS = 0.02


def tasks_of(panels: Panels) -> tuple[Ints, Ints]:
    """The first and the last panel of each. A task comes after all that it needs, and as long after as may be."""
    width, below = np.diff(panels.first).astype(np.float64), np.asarray(panels.below, np.float64)
    own = width * (width + below) * (width + below + 100.0)
    first, height = np.zeros(panels.count, np.int32), np.zeros(panels.count, np.int32)
    panels.group_subtrees(own, float(own.sum()) / TASKS, first, height)
    last = np.flatnonzero(first >= 0)
    last = last[np.argsort(height[last], kind="stable")]
    return first[last], last.astype(np.int32)


class Crew:
    """The threads of one system's factorisations. `look` is called all along a long one, and may raise to stop it."""

    def __init__(self, factors: Factors, size: int, threads: int, work: float) -> None:
        self._factors, self._is_watched = factors, work >= MIN_WATCHED_WORK
        self._scratches = [Scratch(size, factors.widest) for _ in range(threads if work >= MIN_SHARED_WORK else 1)]
        self._pool = ThreadPoolExecutor(len(self._scratches), "formalsimplex")

    def factorise(self, look: Callable[[], None]) -> None:
        factors, own = self._factors, 0 if self._is_watched else 1
        factors.begin()
        try:
            running = [self._pool.submit(factors.work, scratch) for scratch in self._scratches[own:]]
            if own:
                factors.work(self._scratches[0])
            while wait(running, LOOK_SECONDS).not_done:
                look()
        finally:
            factors.stop()

    def dismiss(self) -> None:
        self._pool.shutdown()
