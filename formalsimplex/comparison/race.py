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
from formalsimplex.comparison.racers import Racer
from formalsimplex.driver.arguments import check_arguments
from formalsimplex.driver.plan import is_dense
from formalsimplex.driver.solve import solve_with
from formalsimplex.io.reading import read_quietly
from formalsimplex.io.rule_file import resolve_rule
from formalsimplex.model.model import Model, relaxed
from formalsimplex.model.options import Options
from formalsimplex.model.pivot_rule import PivotRule, View
from formalsimplex.model.progress import Progress
from formalsimplex.model.result import Status
from formalsimplex.model.result_parts import VERDICTS
from formalsimplex.model.standard_form import standard_form
from formalsimplex.simplex.budget import Budget
from formalsimplex.simplex.tally import Tally

WARM_UP_SIZE = (12, 18)  # Too large for the textbook's path, so it imports what a real model needs.


class Heat(NamedTuple):
    """One model that every run gets: a file, a draw of the paper's family at a size, or a `model` by its name."""

    source: str | tuple[int, int]
    seed: int
    model: Model | None = None

    @property
    def group(self) -> str:
        """The file or the size. Heats that have the same one share a line of the tables."""
        return self.source if isinstance(self.source, str) else "{}x{}".format(*self.source)

    @property
    def name(self) -> str:
        return self.source if isinstance(self.source, str) else f"paper-{self.group}-{self.seed}"


class Conditions(NamedTuple):
    racers: tuple[Racer, ...]
    tableau_form: str = "auto"
    presolve: bool = False
    relax: bool = False
    time_limit: float | None = None
    iteration_limit: int | None = None
    textbook: bool = False

    @property
    def options(self) -> Options:
        limits = Options(time_limit=self.time_limit, iteration_limit=self.iteration_limit, threads=1)
        return limits._replace(tableau_form=self.tableau_form, relax=self.relax, textbook=self.textbook)


class Outcome(NamedTuple):
    """How each run ended in a heat, by its label. `errors` has the cause of each status `error`."""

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

    @property
    def counts(self) -> bool:
        """Whether the runs can be compared here: none has met an error, and no two disagree."""
        return not self.errors and agree(self.finishes.values())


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
    return Outcome(heat, None, None, {racer.label: Finish("error") for racer in conditions.racers}, (cause,))


def race(heat: Heat, conditions: Conditions, on_progress: Callable[[Progress], None] | None = None) -> Outcome:
    """Solve the heat's model with each run, in CPU time. Raises ReadError, and KeyboardInterrupt at Ctrl-C."""
    if heat.model is not None:
        model = relaxed(heat.model) if conditions.relax else heat.model
    elif isinstance(heat.source, str):
        model = read_quietly(heat.source, relax=conditions.relax)
    else:
        model = families.paper(*heat.source, heat.seed)
    options = _shared_options(model, conditions)
    check_arguments(model, options)
    racers, errors = conditions.racers, []
    finishes = {racer.label: Finish("error") for racer in racers}
    # The first run finds the processor's caches cold, so which one that is varies from heat to heat.
    first = (heat.seed + model.nonzeros) % len(racers)
    for racer in (*racers[first:], *racers[:first]):
        try:
            finishes[racer.label] = _tallied(racer, model, options._replace(seed=heat.seed, on_progress=on_progress))
        except ValueError as error:
            errors.append(f"{racer.label}: {error}")
    return Outcome(heat, model.rows, model.columns, finishes, tuple(errors), model.origin.warnings)


def _tallied(racer: Racer, model: Model, options: Options) -> Finish:
    """Time one run, after the loading of its code, and add the counts of its kinds of iteration."""
    rule, tally = None if racer.rule is None else resolve_rule(racer.rule), Tally()
    unlimited = options._replace(seed=0, on_progress=None, time_limit=None, iteration_limit=None)
    _warm_up(racer.method, unlimited._replace(rule=_FirstEligible if isinstance(rule, PivotRule) else rule))
    finish = finish_of(racer.run, model, options._replace(rule=rule, tally=tally), time.process_time)
    if racer.is_peer:
        return finish
    return Finish(*finish[:4], tally.phase_1, tally.degenerate, tally.flipping, tally.rule_seconds)


def finish_of(run: str, model: Model, options: Options, clock: Clock) -> Finish:
    """Solve the model with one run, ours or a peer's, and time it. A rule in the options stands for the run's.

    Our time limit goes by the same clock.
    """
    if run == "clp":
        return run_clp(model, options.time_limit, options.iteration_limit)
    if run in ALL_PEERS:
        return run_highs(model, options.time_limit, clock, run, options.iteration_limit)
    method, _, rule = run.partition(":")
    options = options._replace(method=method, rule=(rule or None) if options.rule is None else options.rule)
    result, seconds = clocked(lambda: solve_with(model, options, _ClockedBudget(options, clock)), clock)
    if result.status == Status.INTERRUPTED:
        raise KeyboardInterrupt
    objective = result.objective if result.status == Status.OPTIMAL else None
    return Finish(result.status, objective, result.iterations, seconds)


class _ClockedBudget(Budget):
    def __init__(self, options: Options, clock: Clock) -> None:
        super().__init__(options.time_limit, options.iteration_limit)
        self._clock, self._start = clock, clock()

    @property
    def seconds(self) -> float:
        return self._clock() - self._start


def _shared_options(model: Model, conditions: Conditions) -> Options:
    """Return the options for all runs. Unless each is to be at its best, they differ only in method and rule."""
    options = conditions.options
    if conditions.presolve:
        return options
    form = "dense" if is_dense(standard_form(model), conditions.tableau_form) else "sparse"
    return options._replace(tableau_form=form, presolve=False, scale=False, plain=True)


class _FirstEligible(PivotRule):
    """Stands in for a user's rule in the warm-up, so that theirs sees only the models of the race."""

    def choose(self, view: View) -> int:
        return view.eligible[0]


@cache
def _warm_up(run: str, options: Options) -> None:
    """Solve a small model once, so that the imports of a first solve are not timed."""
    presolve = options.presolve is None
    finish_of(run, families.paper(*WARM_UP_SIZE), options._replace(presolve=presolve), time.process_time)
