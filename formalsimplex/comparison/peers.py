"""Other solvers, run for comparison only: simplex, one thread, and otherwise as they come (presolve on)."""

from __future__ import annotations

import re
import shutil
import subprocess
import tempfile
import time
from collections.abc import Callable
from importlib.util import find_spec
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple, TypeVar

import numpy as np

from formalsimplex.base.lazy import lazy_module
from formalsimplex.io.writing import write_quietly
from formalsimplex.model.model import Model, sense_sign
from formalsimplex.model.result import Status

if TYPE_CHECKING:
    import highspy
else:
    highspy = lazy_module("highspy")

Clock = Callable[[], float]
T = TypeVar("T")

PEERS = {"highs": "pip install highspy", "clp": "put the clp program on the PATH"}  # With how to get each.
INTERIOR_POINTS = ("ipx", "hipo")  # HiGHS's two, each with its crossover to a basis. Only the benchmark runs them.
ALL_PEERS = (*INTERIOR_POINTS, *PEERS)

HIGHS_STATUSES = {
    "kOptimal": Status.OPTIMAL,
    "kInfeasible": Status.INFEASIBLE,
    "kUnbounded": Status.UNBOUNDED,
    "kTimeLimit": Status.TIME_LIMIT,
    "kIterationLimit": Status.ITERATION_LIMIT,
}
CLP_STATUSES = {
    "Optimal": Status.OPTIMAL,
    "PrimalInfeasible": Status.INFEASIBLE,
    "DualInfeasible": Status.UNBOUNDED,
    "Stopped": Status.TIME_LIMIT,
}
CLP_LAST_LINE = r"(?m)^(?:Clp0032I )?(\w+) objective (\S+) - (\d+) iterations time ([\d.]+)"
CLP_CLOCK_STEP = 0.01  # Seconds.
LARGEST_COUNT = 2**31 - 1  # Of iterations, that a peer takes as a limit.


class Finish(NamedTuple):
    """How one solver ended on one model. Only an optimum has an objective, and only a race of ours the last four."""

    status: str
    objective: float | None = None
    iterations: int | None = None
    seconds: float | None = None
    phase_1_iterations: int | None = None
    degenerate_iterations: int | None = None
    flipping_iterations: int | None = None
    rule_seconds: float | None = None


def clocked(work: Callable[[], T], clock: Clock = time.perf_counter) -> tuple[T, float]:
    """Call `work`, and return its result and the seconds that it took."""
    started = clock()
    return work(), clock() - started


def loaded_highs(model: Model | Path) -> Any:
    """Return a silent `highspy.Highs` that holds the model, or has read the file."""

    class SilentHighs(highspy.Highs):  # type: ignore[misc]
        def enableCallbacks(self) -> None:
            """Silence the banner, which some builds print when the constructor calls this, before any option is set."""
            self.setOptionValue("output_flag", False)
            super().enableCallbacks()

    highs = SilentHighs()
    for option, value in {"output_flag": False, "solver": "simplex", "threads": 1, "parallel": "off"}.items():
        highs.setOptionValue(option, value)
    loading = highs.readModel(str(model)) if isinstance(model, Path) else highs.passModel(*_highs_arguments(model))
    if loading == highspy.HighsStatus.kError:
        raise ValueError("HiGHS refuses this model")
    return highs


def _highs_arguments(model: Model) -> tuple[Any, ...]:
    by_columns, sense = 1, sense_sign(model)
    sizes = model.columns, model.rows, model.nonzeros
    vectors = model.cost, model.lower, model.upper, model.row_lower, model.row_upper
    continuous = np.zeros(model.columns, np.int32)
    return *sizes, by_columns, sense, model.offset, *vectors, *model.matrix[1:], continuous


def run_highs(
    model: Model | Path,
    time_limit: float | None = None,
    clock: Clock = time.perf_counter,
    peer: str = "highs",
    iteration_limit: int | None = None,
) -> Finish:
    """Solve with the simplex method of HiGHS, or with one of its `INTERIOR_POINTS`. The time leaves out loading."""
    highs = loaded_highs(model)
    highs.setOptionValue("solver", peer if peer in INTERIOR_POINTS else "simplex")
    if time_limit is not None:
        highs.setOptionValue("time_limit", float(time_limit))
    if iteration_limit is not None:
        highs.setOptionValue("simplex_iteration_limit", min(iteration_limit, LARGEST_COUNT))
    ending, seconds = clocked(highs.run, clock)
    if ending.name == "kError":  # A process has one pool of threads, and an earlier use may have made it larger.
        highs.resetGlobalScheduler(True)
        _, seconds = clocked(highs.run, clock)
    status, info = HIGHS_STATUSES.get(highs.getModelStatus().name, Status.NUMERICAL_FAILURE), highs.getInfo()
    objective = info.objective_function_value if status == Status.OPTIMAL else None
    return Finish(status, objective, max(info.simplex_iteration_count, 0), seconds)


def run_clp(model: Model, time_limit: float | None = None, iteration_limit: int | None = None) -> Finish:
    """Solve with Clp's dual simplex. The time is its own CPU time without reading, rounded down to steps of 10 ms."""
    sign = sense_sign(model)  # Clp ignores a file's sense.
    nameless = {"name": "model", "objective_name": "", "row_names": None, "column_names": None}
    plain = model.replace(cost=sign * model.cost, sense="minimize", offset=0, integer=False, **nameless)
    limit = [] if time_limit is None else ["-seconds", str(time_limit)]
    limit += [] if iteration_limit is None else ["-maxIterations", str(min(iteration_limit, LARGEST_COUNT))]
    with tempfile.TemporaryDirectory() as folder:
        write_quietly(plain, Path(folder, "model.mps"))
        command = ["clp", "model.mps", *limit, "-dualsimplex"]
        run = subprocess.run(command, cwd=folder, stdin=subprocess.DEVNULL, capture_output=True, text=True, check=False)
    ending = re.search(CLP_LAST_LINE, run.stdout)
    if not ending and run.returncode < 0:  # It has crashed on this model, and a race goes on without it.
        return Finish(Status.NUMERICAL_FAILURE, None, 0, 0.0)
    if not ending:
        raise ValueError(f"Clp gave no answer: {' '.join((run.stdout + run.stderr).splitlines()[-2:])}")
    status = CLP_STATUSES.get(ending[1], Status.NUMERICAL_FAILURE)
    if "After translating dual" in run.stdout:  # It chose to solve the dual model, and that line speaks of the dual.
        status, sign = status if status in (Status.OPTIMAL, Status.TIME_LIMIT) else Status.NUMERICAL_FAILURE, -sign
    if status == Status.TIME_LIMIT and iteration_limit is not None and int(ending[3]) >= iteration_limit:
        status = Status.ITERATION_LIMIT
    objective = sign * float(ending[2]) + model.offset if status == Status.OPTIMAL else None
    return Finish(status, objective, int(ending[3]), float(ending[4]))


def is_installed(peer: str) -> bool:
    return bool(shutil.which("clp") if peer == "clp" else find_spec("highspy_extras" if peer == "hipo" else "highspy"))
