"""The benchmark's measurements: solves by an outside clock, whole commands, reading, and peak memory."""

from __future__ import annotations

import math
import multiprocessing
import os
import subprocess
import time
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from pathlib import Path
from statistics import geometric_mean, median
from typing import NamedTuple

from formalsimplex.compare.peers import INTERIOR_POINT, PEERS, Finish, loaded_highs, run_highs
from formalsimplex.compare.race import VERDICTS, agree, finish_of
from formalsimplex.driver.solve import solve
from formalsimplex.io.reading import read_quietly
from formalsimplex.model.model import Model
from formalsimplex.model.options import Options

REPEATS = 3
SHORT_SECONDS = 2.0  # A longer solve is timed once.
SHIFT_SECONDS = 0.01  # Keeps the smallest models from deciding a geometric mean.
COMMAND_REPEATS = 21
TINY_REPEATS = 101
MEMORY_STATUS = Path("/proc/self/status")


class Timed(NamedTuple):
    """The best finish of each run on one model."""

    name: str
    finishes: dict[str, Finish]

    def is_sound(self, without: str = "") -> bool:
        """Whether the runs all reached one verdict. A peer may run out of time."""
        peers_out_of_time = [
            run
            for run in (*PEERS, INTERIOR_POINT)
            if run in self.finishes and self.finishes[run].status == "time_limit"
        ]
        finishes = [finish for run, finish in self.finishes.items() if run not in (without, *peers_out_of_time)]
        return all(finish.status in VERDICTS for finish in finishes) and agree(finishes)

    def seconds(self, run: str) -> float:
        return self.finishes[run].seconds or 0.0


def time_solves(name: str, load: Callable[[], Model], runs: Sequence[str], time_limit: float) -> Timed:
    """The runs take turns, so that a slow moment of the machine hits all alike. Ours always get a fresh model."""
    best: dict[str, Finish] = {}
    model = None
    for _ in range(REPEATS):
        for run in runs:
            if run in best and (best[run].seconds or 0) > SHORT_SECONDS:
                continue
            model = model if model is not None and run in (*PEERS, INTERIOR_POINT) else load()
            if run == INTERIOR_POINT:
                finish = run_highs(model, time_limit, solver="ipm")
            else:
                finish = finish_of(run, model, Options(time_limit=time_limit), time.perf_counter)
            best[run] = min(finish, best.get(run, finish), key=lambda finish: finish.seconds or 0)
    return Timed(name, best)


def time_tiny(model: Model) -> tuple[float, float]:
    """The median time of a cold solve: ours, and that of HiGHS on a model that it already holds."""
    rounds = [(_seconds(lambda: solve(model)), run_highs(model).seconds or 0.0) for _ in range(TINY_REPEATS)]
    return median(ours for ours, _ in rounds), median(theirs for _, theirs in rounds)


def time_threads(models: Sequence[Model]) -> tuple[float, float]:
    """The best time to solve the models in a thread each, and one after the other."""

    def solve_on_any_core(model: Model) -> None:
        if hasattr(os, "sched_setaffinity"):  # For this thread alone.
            os.sched_setaffinity(0, range(os.cpu_count() or 1))
        solve(model)

    def seconds_with(workers: int) -> float:
        with ThreadPoolExecutor(workers) as pool:
            return _seconds(lambda: list(pool.map(solve_on_any_core, models)))

    rounds = [(seconds_with(len(models)), seconds_with(1)) for _ in range(REPEATS)]
    return min(together for together, _ in rounds), min(in_turn for _, in_turn in rounds)


def shifted_geometric_mean(seconds: Iterable[float]) -> float:
    return geometric_mean(each + SHIFT_SECONDS for each in seconds) - SHIFT_SECONDS


def time_commands(*commands: Sequence[str]) -> list[float]:
    """The median wall time of each command, run in turns. Raises CalledProcessError if one fails."""

    def once(command: Sequence[str]) -> float:
        return _seconds(lambda: subprocess.run(command, stdout=subprocess.DEVNULL, check=True))

    rounds = [[once(command) for command in commands] for _ in range(COMMAND_REPEATS)]
    return [median(times) for times in zip(*rounds, strict=True)]


def time_reading(path: Path) -> tuple[float, float]:
    """Our best time to read the file, and that of HiGHS."""
    rounds = [(_seconds(lambda: read_quietly(path)), _seconds(lambda: loaded_highs(path))) for _ in range(REPEATS)]
    return min(ours for ours, _ in rounds), min(theirs for _, theirs in rounds)


def _seconds(work: Callable[[], object]) -> float:
    started = time.perf_counter()
    work()
    return time.perf_counter() - started


def peak_megabytes(path: Path, run: str, time_limit: float) -> float:
    """The most memory held by a new process that reads the file and solves it; `run` is `highs`, or ours."""
    if not MEMORY_STATUS.exists():
        return math.nan
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as child:
        return child.submit(_read_and_solve, path, run, time_limit).result()


def _read_and_solve(path: Path, run: str, time_limit: float) -> float:
    if run == "highs":
        run_highs(path, time_limit)
    else:
        solve(read_quietly(path, reader="direct"), time_limit=time_limit)
    # Not getrusage, whose peak a child inherits from its parent.
    kibibytes = MEMORY_STATUS.read_text().partition("VmHWM:")[2].split()[0]
    return int(kibibytes) * 1024 / 1e6
