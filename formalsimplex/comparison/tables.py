"""The tables of a race, as plain words, for the screen and for files."""

from __future__ import annotations

from collections.abc import Sequence
from statistics import stdev
from typing import NamedTuple

from formalsimplex.comparison.experiment import DS, FSSE, PUBLISHED
from formalsimplex.comparison.peers import CLP_CLOCK_STEP
from formalsimplex.comparison.race import Conditions
from formalsimplex.comparison.racers import Racer
from formalsimplex.comparison.standings import (
    QUANTITIES,
    Cost,
    Standing,
    costs_by_run,
    ratios_to_best,
    shifted_mean,
    total,
)

NUMBER_FORMATS = {"iterations": ",.0f", "seconds": ".4f"}
PUBLISHED_FORMATS = {"iterations": ",.0f", "seconds": ".2f"}
KINDS = {"phase 1": "phase_1_iterations", "degenerate": "degenerate_iterations", "flipping": "flipping_iterations"}


class Table(NamedTuple):
    """The first column has words, and the others figures."""

    title: str
    headers: list[str]
    rows: list[list[str]]


class Figure(NamedTuple):
    value: float
    is_lower_bound: bool = False


def tables(table: Sequence[Standing], conditions: Conditions) -> list[Table]:
    """Return the paper's two tables, and those of the others that have something to show."""
    racers = conditions.racers
    found = [
        _means("Mean iterations", table, racers, "iterations"),
        _means("Mean CPU seconds", table, racers, "seconds"),
    ]
    if any(line.heats for line in table):
        found += _summary(table, conditions), _kinds(table, racers), _spread(table, racers)
    shown = (each for each in found if each.rows)
    return [each._replace(title=f"Table {number}. {each.title}") for number, each in enumerate(shown, 1)]


def figure_of(cost: Cost | None, racer: Racer, quantity: str, terms: int = 1) -> Figure | str:
    """A cell's number, or words in its place. Each of a sum's `terms` may have lost one step of Clp's clock."""
    if cost is None:
        return "error" if terms else "-"
    is_timed_by_clp = racer.run == "clp" and quantity != "iterations" and not cost.is_lower_bound
    if is_timed_by_clp and cost.seconds < terms * CLP_CLOCK_STEP:
        return f"<{CLP_CLOCK_STEP}" if terms == 1 else "too short"
    return Figure(getattr(cost, quantity), cost.is_lower_bound)


def _means(title: str, table: Sequence[Standing], racers: Sequence[Racer], quantity: str) -> Table:
    """One quantity for every run. A gain is the first run's figure over another's."""
    summed = sum(bool(line.heats) for line in table)
    lines = [
        (line.label + ("" if line.heats else " *"), [figure_of(line.mean(r.label), r, quantity) for r in racers])
        for line in table
    ]
    totals = [figure_of(total(table, racer.label), racer, quantity, summed) for racer in racers]
    headers = _headers(table, racers)
    rows = [[label, *_cells(figures, NUMBER_FORMATS[quantity])] for label, figures in (*lines, ("sum", totals))]
    if len(racers) == 2:
        headers.append("gain")
    elif len(racers) > 2:
        rows.append(["gain", *(_gain(totals[0], figure) for figure in totals)])
    if [racer.run for racer in racers] == [DS, FSSE] and any(line.source in PUBLISHED[quantity] for line in table):
        headers += ["paper's DS", "FSSE", "gain"]
        rows = [row + published for row, published in zip(rows, _published(table, quantity), strict=True)]
    return Table(title, headers, rows)


def _headers(table: Sequence[Standing], racers: Sequence[Racer]) -> list[str]:
    return ["model" if isinstance(table[0].source, str) else "size", *(racer.label for racer in racers)]


def _published(table: Sequence[Standing], quantity: str) -> list[list[str]]:
    """The paper's cells for each line, and for the sum if it is over the same sizes as ours."""
    pairs = [None if isinstance(line.source, str) else PUBLISHED[quantity].get(line.source) for line in table]
    summed = [pair for pair, line in zip(pairs, table, strict=True) if line.heats]
    known = [pair for pair in summed if pair]
    sums = (sum(ds for ds, _ in known), sum(fsse for _, fsse in known)) if known and known == summed else None
    layout = PUBLISHED_FORMATS[quantity]
    return [_cells([Figure(value) for value in pair] if pair else ("-", "-"), layout) for pair in (*pairs, sums)]


def _cells(figures: Sequence[Figure | str], layout: str) -> list[str]:
    cells = [_cell(figure, layout) for figure in figures]
    return [*cells, _gain(*figures)] if len(figures) == 2 else cells


def _cell(figure: Figure | str, layout: str) -> str:
    return figure if isinstance(figure, str) else ">" * figure.is_lower_bound + format(figure.value, layout)


def _gain(first: Figure | str, other: Figure | str) -> str:
    if isinstance(first, str) or isinstance(other, str) or not other.value:
        return "-"
    if first.is_lower_bound and other.is_lower_bound:
        return "-"
    return f"{'>' * first.is_lower_bound}{'<' * other.is_lower_bound}{first.value / other.value:.2f}"


def _summary(table: Sequence[Standing], conditions: Conditions) -> Table:
    by_run = costs_by_run(table, conditions)
    ratios = {quantity: ratios_to_best(by_run, quantity) for quantity in QUANTITIES}
    rows = []
    for label, costs in by_run.items():
        solved = sum(not cost.is_lower_bound for cost in costs)
        rows.append([label, f"{solved} of {len(costs)}"])
        for quantity, layout in zip(QUANTITIES, (",.1f", ".4f"), strict=True):
            mean = Figure(shifted_mean(costs, quantity), solved < len(costs))
            rows[-1] += _cell(mean, layout), str(ratios[quantity][label].count(1.0))
    return Table("Shifted geometric means, and wins", ["run", "solved", "iterations", "wins", "seconds", "wins"], rows)


def _kinds(table: Sequence[Standing], racers: Sequence[Racer]) -> Table:
    rows = []
    for racer in (racer for racer in racers if not racer.is_peer):
        finishes = [outcome.finishes[racer.label] for line in table for outcome in line.heats]
        made, *counts = (sum(getattr(f, field) for f in finishes) for field in ("iterations", *KINDS.values()))
        rows.append([racer.label, f"{made:,}", *(f"{count:,} ({count / max(made, 1):.0%})" for count in counts)])
    return Table("Kinds of iteration, over all solves", ["run", "all", *KINDS], rows)


def _spread(table: Sequence[Standing], racers: Sequence[Racer]) -> Table:
    def spread(costs: Sequence[Cost]) -> str:
        counts = [cost.iterations for cost in costs]
        most = Figure(max(counts), any(cost.is_lower_bound for cost in costs))
        return f"{stdev(counts):,.1f} ({min(counts):,} to {_cell(most, ',')})"

    rows = [[line.label, *map(spread, line.costs.values())] for line in table if len(line.heats) > 1]
    return Table("Iterations over the seeds: standard deviation (least to most)", _headers(table, racers), rows)
