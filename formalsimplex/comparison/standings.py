"""The figures of a race: means, sums, wins and performance profiles.

A run with no verdict is never dropped, which would flatter it. It counts at its limit, wins nothing, and makes each
figure that it enters a lower bound.
"""

from __future__ import annotations

import math
import os
from collections import Counter, defaultdict
from collections.abc import Sequence
from statistics import fmean, geometric_mean
from typing import Any, NamedTuple

from formalsimplex.comparison.peers import CLP_CLOCK_STEP, Finish
from formalsimplex.comparison.race import Conditions, Outcome, agree
from formalsimplex.comparison.racers import Racer
from formalsimplex.model.result import Status
from formalsimplex.model.result_parts import VERDICTS

QUANTITIES = ("iterations", "seconds")
SHIFTS = {"iterations": 10, "seconds": 0.001}  # Of the geometric means, so that the smallest solves do not rule them.
LEAST = {"iterations": 1, "seconds": 1e-6}  # In a profile nothing counts as less, so that every ratio is finite.
RECORD_FIELDS = ("model", "rows", "columns", "run", *Finish._fields, "label", "seed")


class Cost(NamedTuple):
    """What a run took in a heat, or a mean or a sum of that. It `is_lower_bound` if a verdict is missing."""

    iterations: float
    seconds: float
    is_lower_bound: bool = False

    @property
    def product(self) -> float:
        """Iterations times seconds, which the paper's Figure 1 shows."""
        return self.iterations * self.seconds


class Standing(NamedTuple):
    """One size or file. `heats` are those that count, and `costs` has each run's cost in each of them.

    If none counts, the line stays out of the sums, and `costs` has all the heats in which the run met no error.
    """

    label: str
    source: str | tuple[int, int]
    heats: list[Outcome]
    costs: dict[str, list[Cost]]

    def mean(self, label: str) -> Cost | None:
        if not (costs := self.costs[label]):
            return None
        iterations, seconds, bounds = zip(*costs, strict=True)
        return Cost(fmean(iterations), fmean(seconds), any(bounds))


def standings(outcomes: Sequence[Outcome], conditions: Conditions) -> list[Standing]:
    groups = defaultdict(list)
    for outcome in outcomes:
        groups[outcome.heat.group].append(outcome)
    table, namesakes = [], Counter(map(os.path.basename, groups))
    for group, heats in groups.items():
        counted = [outcome for outcome in heats if outcome.counts]
        finishes = {label: [outcome.finishes[label] for outcome in counted or heats] for label in heats[0].finishes}
        costs = {label: [_cost(f, conditions) for f in own if f.status != "error"] for label, own in finishes.items()}
        label = os.path.basename(group) if namesakes[os.path.basename(group)] == 1 else group
        table.append(Standing(label or group, heats[0].heat.source, counted, costs))
    return table


def _cost(finish: Finish, conditions: Conditions) -> Cost:
    """A run that failed counts at every limit that there is, and one that was stopped at the limit that stopped it."""
    iterations, seconds = finish.iterations or 0, finish.seconds or 0.0
    if finish.status in VERDICTS:
        return Cost(iterations, seconds)
    if conditions.iteration_limit is not None and finish.status != Status.TIME_LIMIT:
        iterations = conditions.iteration_limit
    if conditions.time_limit is not None and finish.status != Status.ITERATION_LIMIT:
        seconds = conditions.time_limit
    return Cost(iterations, seconds, True)


def total(table: Sequence[Standing], label: str) -> Cost | None:
    """Return the sum of a run's means, or None if no line counts."""
    if not (means := [mean for line in table if line.heats and (mean := line.mean(label))]):
        return None
    iterations, seconds, bounds = zip(*means, strict=True)
    return Cost(sum(iterations), sum(seconds), any(bounds))


def costs_by_run(table: Sequence[Standing], conditions: Conditions) -> dict[str, list[Cost]]:
    """Return each run's cost in every heat that counts. Clp's times get the step that its clock may have dropped."""
    by_run = {}
    for racer in conditions.racers:
        step = CLP_CLOCK_STEP if racer.run == "clp" else 0.0
        costs = (cost for line in table if line.heats for cost in line.costs[racer.label])
        by_run[racer.label] = [c if c.is_lower_bound else c._replace(seconds=c.seconds + step) for c in costs]
    return by_run


def shifted_mean(costs: Sequence[Cost], quantity: str) -> float:
    shift = SHIFTS[quantity]
    return max(geometric_mean(getattr(cost, quantity) + shift for cost in costs) - shift, 0.0)


def ratios_to_best(by_run: dict[str, list[Cost]], quantity: str) -> dict[str, list[float]]:
    """Return each run's quantity in each heat over the least of any run that has a verdict: 1 for a win, inf for none.

    Their distribution is the performance profile. E. D. Dolan and J. J. Moré, "Benchmarking optimization software with
    performance profiles", Mathematical Programming 91 (2002), 201-213.
    """
    figures = {
        label: [math.inf if cost.is_lower_bound else max(getattr(cost, quantity), LEAST[quantity]) for cost in costs]
        for label, costs in by_run.items()
    }
    best = [min(heat) for heat in zip(*figures.values(), strict=True)]
    return {
        label: [figure / least if figure < math.inf else figure for figure, least in zip(own, best, strict=True)]
        for label, own in figures.items()
    }


def disagreements(outcomes: Sequence[Outcome]) -> list[Outcome]:
    return [outcome for outcome in outcomes if not agree(outcome.finishes.values())]


def records(outcomes: Sequence[Outcome], conditions: Conditions) -> list[dict[str, Any]]:
    """Return a record with the `RECORD_FIELDS` for each run in each heat."""
    return [_record(outcome, racer) for outcome in outcomes for racer in conditions.racers]


def _record(outcome: Outcome, racer: Racer) -> dict[str, Any]:
    heat, (status, *figures) = outcome.heat, outcome.finishes[racer.label]
    fields = heat.name, outcome.rows, outcome.columns, racer.run, str(status), *figures, racer.label, heat.seed
    return dict(zip(RECORD_FIELDS, fields, strict=True))
