"""Timed runs of several methods, rules and peers on one model."""

from __future__ import annotations

import math
import time
from collections.abc import Callable, Iterable, Sequence
from functools import cache
from itertools import combinations
from typing import NamedTuple

from formalsimplex.base.tolerances import SAME_OBJECTIVE
from formalsimplex.comparison import families
from formalsimplex.comparison.peers import ALL_PEERS, Clock, Finish, clocked, run_clp, run_highs
from formalsimplex.driver.plan import is_dense
from formalsimplex.driver.solve import solve_with
from formalsimplex.io.reading import read_quietly
from formalsimplex.model.model import Model
from formalsimplex.model.options import Options
from formalsimplex.model.progress import Progress
from formalsimplex.model.result import Status
from formalsimplex.model.result_parts import VERDICTS
from formalsimplex.model.standard_form import standard_form

WARM_UP_SIZE = (12, 18)  # Too large for the textbook's path, so it imports what a real model needs.


class Heat(NamedTuple):
    """One model that every run gets: a file, or a draw of the paper's family at a size."""

    source: str | tuple[int, int]
    seed: int

    @property
    def group(self) -> str:
        """The file or the size. Heats that have the same one share a line of the tables."""
        return self.source if isinstance(self.source, str) else "{}x{}".format(*self.source)

    @property
    def name(self) -> str:
        return self.source if isinstance(self.source, str) else f"paper-{self.group}-{self.seed}"


class Conditions(NamedTuple):
    runs: tuple[str, ...]  # Each is METHOD, METHOD:RULE or the name of a peer.
    tableau_form: str = "auto"
    presolve: bool = False
    relax: bool = False
    time_limit: float | None = None


class Outcome(NamedTuple):
    """How each run ended in a heat. `errors` has the cause of each status `error`."""

    heat: Heat
    rows: int | None
    columns: int | None
    finishes: dict[str, Finish]
    errors: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()

    @property
    def verdict(self) -> str | None:
        """The verdict, if every run reached it."""
        return common_verdict(list(self.finishes.values()))


def common_verdict(finishes: Sequence[Finish]) -> str | None:
    """Return the verdict that all these runs reached, or None if one has no verdict or two disagree."""
    return finishes[0].status if all(f.status in VERDICTS for f in finishes) and agree(finishes) else None


def agree(finishes: Iterable[Finish]) -> bool:
    """Whether those that reached a verdict reached the same one."""
    return all(
        first.status == second.status
        and math.isclose(first.objective or 0, second.objective or 0, rel_tol=SAME_OBJECTIVE, abs_tol=SAME_OBJECTIVE)
        for first, second in combinations([finish for finish in finishes if finish.status in VERDICTS], 2)
    )


def claims(finishes: dict[str, Finish]) -> str:
    """List what each run says, for a message about their disagreement."""
    return ", ".join(f"{run} says {f.status if f.objective is None else f.objective}" for run, f in finishes.items())


def failed(heat: Heat, conditions: Conditions, cause: str) -> Outcome:
    return Outcome(heat, None, None, dict.fromkeys(conditions.runs, Finish("error")), (cause,))


def race(heat: Heat, conditions: Conditions, on_progress: Callable[[Progress], None] | None = None) -> Outcome:
    """Solve the heat's model with each run, in CPU time. Raises ReadError, and KeyboardInterrupt at Ctrl-C."""
    if isinstance(heat.source, str):
        model = read_quietly(heat.source, relax=conditions.relax)
    else:
        model = families.paper(*heat.source, heat.seed)
    options = _shared_options(model, conditions)._replace(seed=heat.seed, on_progress=on_progress)
    finishes, errors = {}, []
    for run in conditions.runs:
        try:
            _warm_up(run, options._replace(seed=0, on_progress=None))
            finishes[run] = finish_of(run, model, options, time.process_time)
        except ValueError as error:
            finishes[run] = Finish("error")
            errors.append(f"{run}: {error}")
    return Outcome(heat, model.rows, model.columns, finishes, tuple(errors), model.origin.warnings)


def finish_of(run: str, model: Model, options: Options, clock: Clock) -> Finish:
    """Solve the model with one run, ours or a peer's, and time it."""
    if run == "clp":
        return run_clp(model, options.time_limit)
    if run in ALL_PEERS:
        return run_highs(model, options.time_limit, clock, run)
    method, _, rule = run.partition(":")
    result, seconds = clocked(lambda: solve_with(model, options._replace(method=method, rule=rule or None)), clock)
    if result.status == Status.INTERRUPTED:
        raise KeyboardInterrupt
    objective = result.objective if result.status == Status.OPTIMAL else None
    return Finish(result.status, objective, result.iterations, seconds)


def _shared_options(model: Model, conditions: Conditions) -> Options:
    """Return the options for all runs. By default scaling and presolve are off: they change the pivots."""
    options = Options(tableau_form=conditions.tableau_form, relax=conditions.relax, time_limit=conditions.time_limit)
    if conditions.presolve:
        return options
    form = "dense" if is_dense(standard_form(model), conditions.tableau_form) else "sparse"
    return options._replace(tableau_form=form, presolve=False, scale=False)


@cache
def _warm_up(run: str, options: Options) -> None:
    """Solve a small model once, so that the imports of a first solve are not timed."""
    finish_of(run, families.paper(*WARM_UP_SIZE), options._replace(iteration_limit=1), time.process_time)
