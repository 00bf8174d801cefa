"""The means and sums of a race."""

from __future__ import annotations

import os
from collections import Counter, defaultdict
from collections.abc import Sequence
from statistics import fmean
from typing import Any, NamedTuple

from formalsimplex.comparison.peers import Finish
from formalsimplex.comparison.race import Outcome, agree
from formalsimplex.model.result_parts import VERDICTS

RECORD_FIELDS = ("model", "rows", "columns", "run", "status", "objective", "iterations", "seconds")


class Mean(NamedTuple):
    iterations: float
    seconds: float

    @property
    def product(self) -> float:
        """Iterations times seconds, which the paper's Figure 1 shows."""
        return self.iterations * self.seconds


class Standing(NamedTuple):
    """The means of one size or file, over the `counted` heats: those in which all runs reached the same verdict.

    If there are none, it stays out of the sums; a run then has the mean of its own heats, or the status that kept it
    from a verdict.
    """

    label: str
    source: str | tuple[int, int]
    counted: int
    means: dict[str, Mean | str]


def standings(outcomes: Sequence[Outcome]) -> list[Standing]:
    groups = defaultdict(list)
    for outcome in outcomes:
        groups[outcome.heat.group].append(outcome)
    table, namesakes = [], Counter(map(os.path.basename, groups))
    for group, heats in groups.items():
        counted = [outcome for outcome in heats if outcome.verdict]
        means = {run: _mean([outcome.finishes[run] for outcome in counted or heats]) for run in heats[0].finishes}
        label = os.path.basename(group) if namesakes[os.path.basename(group)] == 1 else group
        table.append(Standing(label or group, heats[0].heat.source, len(counted), means))
    return table


def _mean(finishes: Sequence[Finish]) -> Mean | str:
    unfinished = [finish.status for finish in finishes if finish.status not in VERDICTS]
    if unfinished:
        return str(unfinished[0])
    return Mean(fmean(f.iterations or 0 for f in finishes), fmean(f.seconds or 0 for f in finishes))


def total(table: Sequence[Standing], run: str) -> Mean:
    means = [mean for line in table if line.counted and isinstance(mean := line.means[run], Mean)]
    return Mean(sum(mean.iterations for mean in means), sum(mean.seconds for mean in means))


def disagreements(outcomes: Sequence[Outcome]) -> list[Outcome]:
    return [outcome for outcome in outcomes if not agree(outcome.finishes.values())]


def records(outcomes: Sequence[Outcome]) -> list[dict[str, Any]]:
    """Return a record with the `RECORD_FIELDS` for each run in each heat."""
    return [
        dict(zip(RECORD_FIELDS, (outcome.heat.name, outcome.rows, outcome.columns, run, *finish), strict=True))
        for outcome in outcomes
        for run, finish in outcome.finishes.items()
    ]
