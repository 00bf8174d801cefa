"""Share a factorisation among threads, and poll for limits while it runs."""

from __future__ import annotations

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait

import numpy as np

from formalsimplex.base.arrays import Ints
from formalsimplex.linalg.cholesky.factors import Factors, Scratch
from formalsimplex.linalg.cholesky.supernodes import Supernodes

TASKS = 200  # A subtree with less than one of this many parts of the work is one task.
MIN_SHARED_WORK = 2e6  # Less is not worth waking a thread for,
MIN_POLLED_WORK = 1e8  # and less than this ends too soon to need a poll.
POLL_SECONDS = 0.02


def tasks_of(supernodes: Supernodes) -> tuple[Ints, Ints]:
    """Return the first and the last supernode of each task. Tasks come as long as may be after those they need."""
    width, below = np.diff(supernodes.first).astype(np.float64), np.asarray(supernodes.below, np.float64)
    own = width * (width + below) * (width + below + 100.0)
    first, height = np.zeros(supernodes.count, np.int32), np.zeros(supernodes.count, np.int32)
    supernodes.group_subtrees(own, float(own.sum()) / TASKS, first, height)
    last = np.flatnonzero(first >= 0)
    last = last[np.argsort(height[last], kind="stable")]
    return first[last], last.astype(np.int32)


class ThreadPool:
    """The threads that run one system's factorisations. `poll` is called during a long one, and may raise to stop."""

    def __init__(self, factors: Factors, size: int, threads: int, work: float) -> None:
        self._factors, self._is_polled = factors, work >= MIN_POLLED_WORK
        self._scratches = [Scratch(size, factors.widest) for _ in range(threads if work >= MIN_SHARED_WORK else 1)]
        self._executor = ThreadPoolExecutor(len(self._scratches), "formalsimplex")

    def factorise(self, poll: Callable[[], None]) -> None:
        factors, own = self._factors, 0 if self._is_polled else 1
        factors.begin()
        try:
            running = [self._executor.submit(factors.work, scratch) for scratch in self._scratches[own:]]
            if own:
                factors.work(self._scratches[0])
            while wait(running, POLL_SECONDS).not_done:
                poll()
        finally:
            factors.stop()

    def shut_down(self) -> None:
        self._executor.shutdown()
