"""The benchmark's measurements: solves by an outside clock, whole commands, reading, and peak memory."""

from __future__ import annotations

import math
import multiprocessing
import os
import subprocess
import time
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from functools import partial
from pathlib import Path
from statistics import geometric_mean, median
from typing import NamedTuple

from formalsimplex.comparison.peers import ALL_PEERS, Finish, clocked, loaded_highs, run_highs
from formalsimplex.comparison.race import common_verdict, finish_of
from formalsimplex.driver.solve import solve
from formalsimplex.io.reading import read_quietly
from formalsimplex.model.model import Model
from formalsimplex.model.options import Options
from formalsimplex.model.result import Status
from formalsimplex.model.result_parts import VERDICTS

REPEATS = 3
SHORT_SECONDS = 2.0  # A longer solve is timed once.
SHIFT_SECONDS = 0.01  # Keeps the smallest models from deciding a geometric mean.
COMMAND_REPEATS = 21
TINY_REPEATS = 101
MEMORY_STATUS = Path("/proc/self/status")
Summary = Callable[[Sequence[float]], float]


class Timed(NamedTuple):
    """The best finish of each run on one model."""

    name: str
    finishes: dict[str, Finish]

    def is_sound(self, without: Sequence[str] = ()) -> bool:
        """Whether the runs all reached one verdict. A peer may run out of time."""
        finishes = [
            finish
            for run, finish in self.finishes.items()
            if run not in without and not (run in ALL_PEERS and finish.status == Status.TIME_LIMIT)
        ]
        return common_verdict(finishes) is not None

    def seconds(self, run: str) -> float:
        return self.finishes[run].seconds or 0.0


def time_solves(
    name: str, load: Callable[[], Model], runs: Sequence[str], time_limit: float, *, only_the_fastest: bool = False
) -> Timed:
    """Time each run on one model. They take turns, so that a slow moment of the machine hits all alike.

    Ours always get a fresh model. If `only_the_fastest` peer counts, each is stopped once it is well behind another.
    """
    best: dict[str, Finish] = {}
    model = None
    for _ in range(REPEATS):
        for run in runs:
            if run in best and ((best[run].seconds or 0) > SHORT_SECONDS or best[run].status == Status.TIME_LIMIT):
                continue
            model = model if model is not None and run in ALL_PEERS else load()
            limit = min(time_limit, _time_to_beat(best)) if only_the_fastest and run in ALL_PEERS else time_limit
            finish = finish_of(run, model, Options(time_limit=limit, threads=1), time.perf_counter)
            both = finish, best.get(run, finish)
            best[run] = min(both, key=lambda finish: (finish.status not in VERDICTS, finish.seconds or 0))
    return Timed(name, best)


def _time_to_beat(finishes: dict[str, Finish]) -> float:
    """Return a peer's time limit: a little over the best peer's time, and half a second for Clp's reading."""
    times = [each.seconds or 0 for run, each in finishes.items() if run in ALL_PEERS and each.status in VERDICTS]
    return 1.1 * min(times, default=math.inf) + 0.5


def in_turns(measures: Sequence[Callable[[], float]], rounds: int, summary: Summary = min) -> list[float]:
    """Take the measures in turn for so many rounds, and return the summary of each."""
    taken = [[measure() for measure in measures] for _ in range(rounds)]
    return [summary(times) for times in zip(*taken, strict=True)]


def time_tiny(model: Model) -> list[float]:
    """The median time of a cold solve: ours, and that of HiGHS on a model that it already holds."""
    return in_turns([partial(_seconds, solve, model), lambda: run_highs(model).seconds or 0.0], TINY_REPEATS, median)


def time_threads(models: Sequence[Model]) -> list[float]:
    """The best time to solve the models in a thread each, and one after the other."""

    def seconds_with(workers: int) -> float:
        with ThreadPoolExecutor(workers, initializer=_use_any_core) as pool:
            return _seconds(lambda: list(pool.map(partial(solve, threads=1), models)))

    return in_turns([partial(seconds_with, len(models)), partial(seconds_with, 1)], REPEATS)


def time_shared(model: Model) -> tuple[float, float]:
    """The best time of one solve on two threads, and on one. Raises ArithmeticError if the answers differ at all."""
    with ThreadPoolExecutor(1, initializer=_use_any_core) as pool:
        results = list(pool.map(lambda threads: solve(model, threads=threads), (2, 1, 2, 1)))
    if any(result.by_name() != results[0].by_name() for result in results):
        raise ArithmeticError("the answer depends on the number of threads")
    return min(result.seconds for result in results[::2]), min(result.seconds for result in results[1::2])


def _use_any_core() -> None:
    if hasattr(os, "sched_setaffinity"):  # For this thread alone, and those that it starts.
        os.sched_setaffinity(0, range(os.cpu_count() or 1))


def shifted_geometric_mean(seconds: Iterable[float]) -> float:
    return geometric_mean(each + SHIFT_SECONDS for each in seconds) - SHIFT_SECONDS


def time_commands(*commands: Sequence[str]) -> list[float]:
    """The median wall time of each command, run in turns. Raises CalledProcessError if one fails."""
    run = partial(subprocess.run, stdout=subprocess.DEVNULL, check=True)
    return in_turns([partial(_seconds, run, command) for command in commands], COMMAND_REPEATS, median)


def time_reading(path: Path) -> list[float]:
    """Our best time to read the file, and that of HiGHS."""
    return in_turns([partial(_seconds, read, path) for read in (read_quietly, loaded_highs)], REPEATS)


def _seconds(work: Callable[..., object], *arguments: object) -> float:
    return clocked(partial(work, *arguments))[1]


def peak_megabytes(path: Path, run: str, time_limit: float) -> float:
    """The most memory held by a new process that reads the file and solves it; `run` is one of HiGHS's, or ours."""
    if not MEMORY_STATUS.exists():
        return math.nan
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as child:
        return child.submit(_read_and_solve, path, run, time_limit).result()


def _read_and_solve(path: Path, run: str, time_limit: float) -> float:
    if run in ALL_PEERS:
        run_highs(path, time_limit, peer=run)
    else:
        solve(read_quietly(path, reader="direct", relax=True), time_limit=time_limit, threads=1)
    # Not getrusage, whose peak a child inherits from its parent.
    kibibytes = MEMORY_STATUS.read_text().partition("VmHWM:")[2].split()[0]
    return int(kibibytes) * 1024 / 1e6
