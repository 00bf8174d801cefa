"""Share a factorisation among threads, and poll for limits while it runs."""

from __future__ import annotations

from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor, wait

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
    """The threads that run one system's factorisations. `poll` is called during a long one, and may raise to stop.

    The caller works too, unless it has to poll. Where the system refuses a thread, the others do its share. `threads`
    may be lowered for a while, which changes no result.
    """

    def __init__(self, factors: Factors, size: int, threads: int, work: float) -> None:
        self._factors, self._is_polled, self.threads = factors, work >= MIN_POLLED_WORK, threads
        self._scratches = [Scratch(size, factors.widest) for _ in range(threads if work >= MIN_SHARED_WORK else 1)]
        # Each has a queue of its own, so that no other takes up, too late, the call of one that could not start.
        self._workers = [ThreadPoolExecutor(1, "formalsimplex") for _ in self._scratches[0 if self._is_polled else 1 :]]

    def factorise(self, poll: Callable[[], None]) -> None:
        running: list[Future[None]] = []
        self._factors.begin()
        try:
            self._start_workers(running)
            if not (self._is_polled and running):
                self._work(self._scratches[-1])
            while wait(running, POLL_SECONDS).not_done:
                poll()
        finally:
            self._factors.stop()
            wait(running)
        for future in running:
            future.result()  # Raises what the worker raised.

    def _start_workers(self, running: list[Future[None]]) -> None:
        try:
            wanted = self.threads if self._is_polled else self.threads - 1
            for worker, scratch in zip(self._workers[:wanted], self._scratches, strict=False):
                running.append(worker.submit(self._work, scratch))
        except (RuntimeError, MemoryError):
            del self._workers[len(running) :]

    def _work(self, scratch: Scratch) -> None:
        try:
            with np.errstate(all="ignore"):
                self._factors.work(scratch)
        except BaseException:  # The others would wait for ever for this thread's supernode.
            self._factors.stop()
            raise

    def shut_down(self) -> None:
        for worker in self._workers:
            worker.shutdown()
