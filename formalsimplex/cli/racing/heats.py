"""Run the heats of a race, in this process or in several."""

from __future__ import annotations

import sys
from collections.abc import Callable, Generator, Mapping, Sequence
from contextlib import closing, redirect_stdout, suppress
from functools import partial

from formalsimplex.cli import terminal
from formalsimplex.cli.interrupt import Interrupt
from formalsimplex.cli.progress import SolveProgress
from formalsimplex.cli.racing.files import Files
from formalsimplex.cli.workers import Lost, in_workers
from formalsimplex.comparison.experiment import DRAWS, SIZES
from formalsimplex.comparison.race import Conditions, Heat, Outcome, claims, failed, race
from formalsimplex.comparison.standings import disagreements
from formalsimplex.io.rule_file import resolve_rule
from formalsimplex.model.model import Model


def heats_of(
    models: Mapping[str, Model | None], sizes: Sequence[tuple[int, int]], draws: int | None, seed: int
) -> list[Heat]:
    """`models` has each model by its name, or None under the name of a file. With none it is the paper's family."""
    seeds = range(seed, seed + (draws or (1 if models else DRAWS)))
    if models:
        return [Heat(name, each, model) for name, model in models.items() for each in seeds]
    return [Heat(size, each) for size in dict.fromkeys(sizes or SIZES) for each in seeds]


def check_rules(conditions: Conditions) -> None:
    """Raise ValueError if a rule cannot be loaded."""
    with redirect_stdout(sys.stderr):
        for racer in conditions.racers:
            if racer.rule is not None:
                resolve_rule(racer.rule)


def failures(outcome: Outcome) -> list[str]:
    disputes = (f"the runs disagree on {each.heat.name}: {claims(each.finishes)}" for each in disagreements([outcome]))
    return [*outcome.errors, *disputes]


def raced(
    heats: Sequence[Heat],
    conditions: Conditions,
    jobs: int,
    files: Files,
    status: SolveProgress | None = None,
    on_outcome: Callable[[Outcome], None] | None = None,
) -> list[Outcome]:
    """Return the outcome of each heat, or after Ctrl-C of those that had ended."""
    interrupt, outcomes = Interrupt(), []
    with interrupt.held(), closing(_ends(heats, conditions, jobs, interrupt, status)) as ends:
        for heat, end in zip(heats, ends, strict=False):
            if end is None:
                continue
            outcomes.append(failed(heat, conditions, f"{heat.name}: {end.cause}") if isinstance(end, Lost) else end)
            with suppress(OSError):  # The race goes on. The file is written anew at its end, which reports a failure.
                files.add_last(outcomes, conditions)
            if on_outcome is not None:
                on_outcome(outcomes[-1])
    return outcomes


def _ends(
    heats: Sequence[Heat], conditions: Conditions, jobs: int, interrupt: Interrupt, status: SolveProgress | None
) -> Generator[Outcome | Lost | None, None, None]:
    def show_progress(ended: int) -> None:
        if status is not None:
            status.preamble = f"{ended} of {len(heats)} models raced; "
            status.show(status.preamble.rstrip("; "))

    if jobs > 1:
        yield from in_workers(partial(_race, conditions, None), heats, jobs, interrupt, show_progress)
        return
    for ended, heat in enumerate(heats):
        show_progress(ended)
        yield _race(conditions, status, heat, interrupt)


def _race(conditions: Conditions, status: SolveProgress | None, heat: Heat, interrupt: Interrupt) -> Outcome | None:
    """Run one heat, or return None after Ctrl-C. What a user's rule prints goes to standard error."""
    try:
        with interrupt.allowed(), redirect_stdout(sys.stderr):
            return race(heat, conditions, status)
    except KeyboardInterrupt:
        return None
    except (ValueError, OSError, MemoryError) as problem:
        return failed(heat, conditions, terminal.cause(problem))
