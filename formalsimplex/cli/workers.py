"""Run tasks in several processes, and hand back their outcomes in order.

The standard library's pools give up, or hang, when one worker dies. Here it costs only the task that it held.
"""

from __future__ import annotations

import _thread
import multiprocessing
import os
import signal
import threading
from collections import deque
from collections.abc import Callable, Generator, Sequence
from contextlib import suppress
from multiprocessing.connection import Connection, wait
from typing import Any, NamedTuple, TypeVar

from formalsimplex.base.build import mention_if_interpreted
from formalsimplex.cli.interrupt import Interrupt, handling_ctrl_c

Task = TypeVar("Task")
Outcome = TypeVar("Outcome")

POLL_SECONDS = 0.1  # How soon the workers hear of Ctrl-C.


class Lost(NamedTuple):
    """The outcome of a task whose worker died."""

    cause: str


def in_workers(
    work: Callable[[Task, Interrupt], Outcome],
    tasks: Sequence[Task],
    jobs: int,
    interrupt: Interrupt,
    on_wait: Callable[[int], None],
) -> Generator[Outcome | Lost, None, None]:
    """Call within `interrupt.held()`. After Ctrl-C the running tasks are interrupted, and the rest get no outcome.

    `on_wait` is told how many tasks have ended, several times a second.
    """
    mention_if_interpreted()  # Or else each worker would.
    waiting = deque(enumerate(tasks))
    ended: dict[int, Outcome | Lost] = {}
    workers: list[_Worker] = []
    try:
        for turn in range(len(tasks)):
            while turn not in ended:
                if interrupt.requested:
                    for worker in workers:
                        worker.interrupt()
                else:
                    _hand_out(waiting, workers, jobs, work)
                busy = {worker.line: worker for worker in workers if worker.turn is not None}
                if not busy:
                    return
                ready = wait(busy, POLL_SECONDS)
                ended.update(worker.collect() for line, worker in busy.items() if line in ready)
                on_wait(turn + len(ended))
            yield ended.pop(turn)
    finally:
        for worker in workers:
            worker.dismiss()


def _hand_out(waiting: deque[tuple[int, Any]], workers: list[_Worker], jobs: int, work: Any) -> None:
    workers[:] = [worker for worker in workers if worker.turn is not None or worker.process.is_alive()]
    idle = [worker for worker in workers if worker.turn is None]
    while waiting and (idle or len(workers) < jobs):
        if not idle:
            workers.append(_Worker(work))
            idle.append(workers[-1])
        idle.pop().give(*waiting.popleft())


class _Worker:
    def __init__(self, work: Any) -> None:
        context = multiprocessing.get_context("spawn")  # A fork is unsafe beside the threads of BLAS or HiGHS.
        self.line, far_line = context.Pipe()
        far_alarm, self._alarm = context.Pipe(duplex=False)
        self.turn: int | None = None
        self._alarmed = False
        self.process = context.Process(target=_serve, args=(work, far_line, far_alarm), daemon=True)
        with handling_ctrl_c(signal.SIG_IGN):  # Inherited, so that Ctrl-C cannot break the worker's imports.
            self.process.start()
        far_line.close()
        far_alarm.close()

    def give(self, turn: int, task: object) -> None:
        self.turn = turn
        with suppress(OSError):  # `collect` reports a worker that has died.
            self.line.send(task)

    def collect(self) -> tuple[int, Any]:
        assert self.turn is not None
        turn, self.turn = self.turn, None
        try:
            return turn, self.line.recv()
        except (EOFError, OSError):
            self.process.join()
            code = self.process.exitcode or 0
            how = f"signal {-code}, {signal.strsignal(-code)}" if code < 0 else f"exit code {code}"
            return turn, Lost(f"the worker process died ({how})")

    def interrupt(self) -> None:
        if not self._alarmed:
            self._alarmed = True
            with suppress(OSError):
                self._alarm.send(None)

    def dismiss(self) -> None:
        self.process.kill()
        self.process.join()


def _serve(work: Callable[[Any, Interrupt], object], line: Connection, alarm: Connection) -> None:
    # A terminal sends Ctrl-C to every process, and `kill` to one. To hear it once, listen only to the parent.
    if hasattr(signal, "pthread_sigmask"):
        signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])
    interrupt = Interrupt()
    with interrupt.held(), suppress(EOFError, ConnectionError):
        threading.Thread(target=_watch_parent, args=(alarm,), daemon=True).start()
        while True:
            line.send(work(line.recv(), interrupt))


def _watch_parent(alarm: Connection) -> None:
    with suppress(EOFError):
        while True:
            alarm.recv()
            _thread.interrupt_main()
    os._exit(1)  # The parent is gone, and no one waits for the answer.
