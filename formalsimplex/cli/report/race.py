"""The tables and the figure of `fsimplex compare`."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Sequence

from rich.cells import cell_len, set_cell_size
from rich.console import Console
from rich.text import Text

from formalsimplex.cli import terminal
from formalsimplex.cli.tables import print_rows
from formalsimplex.cli.terminal import counted
from formalsimplex.comparison.experiment import DS, FSSE, PUBLISHED, SHORT_NAMES
from formalsimplex.comparison.peers import CLP_CLOCK_STEP, PEERS
from formalsimplex.comparison.race import Conditions, Outcome
from formalsimplex.comparison.standings import Mean, Standing, disagreements, standings, total
from formalsimplex.model.result_parts import VERDICTS

COLOURS = ("blue", "yellow", "green", "magenta", "cyan", "red")
SHORTEST_BAR, LONGEST_BAR = 10, 50
NUMBER_FORMATS = {"iterations": ",.0f", "seconds": ".4f"}
PUBLISHED_FORMATS = {"iterations": ",.0f", "seconds": ".2f"}


def print_report(outcomes: Sequence[Outcome], conditions: Conditions) -> None:
    screen, table, runs = terminal.console(), standings(outcomes), conditions.runs
    screen.print(terminal.text(_subject(outcomes, table)))
    if named := [f"{SHORT_NAMES[run]} is {run}" for run in runs if run in SHORT_NAMES]:
        screen.print(f"{', and '.join(named)}.")
    screen.print(_fairness(conditions), style="dim")
    terminal.heading(screen, "Table 1. Mean iterations")
    _print_table(screen, table, runs, "iterations")
    terminal.heading(screen, "Table 2. Mean CPU seconds")
    _print_table(screen, table, runs, "seconds")
    terminal.heading(screen, "Figure 1. Iterations x CPU seconds (log scale)")
    _print_figure(screen, table, runs)
    screen.print()
    for line in _tally(outcomes, runs):
        screen.print(terminal.text(line))


def _fairness(conditions: Conditions) -> str:
    words = []
    if any(run not in PEERS for run in conditions.runs):
        form = "" if conditions.tableau_form == "auto" else f"{conditions.tableau_form} "
        words.append(
            "Our runs presolve and scale, as solve does."
            if conditions.presolve
            else f"Our runs get the same {form}tableau, start, tolerances and cure for degeneracy, "
            "with no presolve and no scaling."
        )
    if any(run in PEERS for run in conditions.runs):
        words.append("Peers run their simplex on one thread, with their own presolve and scaling.")
    if "clp" in conditions.runs:
        words.append(
            f"Clp rounds its time down to steps of {CLP_CLOCK_STEP} s, so a shorter one gives no gain and no bar."
        )
    return " ".join(words)


def _subject(outcomes: Sequence[Outcome], table: Sequence[Standing]) -> str:
    if isinstance(table[0].source, str):
        return f"{counted(len(table), 'model')}, {counted(len(outcomes), 'solve')} by each run."
    return f"The paper's family: {counted(len(outcomes), 'draw')} over {counted(len(table), 'size')}."


def _print_table(screen: Console, table: Sequence[Standing], runs: Sequence[str], quantity: str) -> None:
    """Print one quantity for every run. A gain is the first run's figure over another's."""
    summed = sum(bool(line.counted) for line in table)
    lines = [
        (line.label + ("" if line.counted else " *"), [_figure(line.means[run], run, quantity) for run in runs])
        for line in table
    ]
    totals = [_figure(total(table, run), run, quantity, summed) if summed else "-" for run in runs]
    lines.append(("sum", totals))
    headers = ["model" if isinstance(table[0].source, str) else "size", *(SHORT_NAMES.get(run, run) for run in runs)]
    rows = [[label, *_cells(figures, NUMBER_FORMATS[quantity])] for label, figures in lines]
    if len(runs) == 2:
        headers.append("gain")
    elif len(runs) > 2:
        rows.append(["gain", *(_gain(totals[0], figure) for figure in totals)])
    if tuple(runs) == (DS, FSSE) and any(line.source in PUBLISHED[quantity] for line in table):
        headers += ["paper's DS", "FSSE", "gain"]
        rows = [row + published for row, published in zip(rows, _published(table, quantity), strict=True)]
    print_rows(screen, headers, rows)


def _figure(mean: Mean | str, run: str, quantity: str, terms: int = 1) -> float | str:
    """A cell's number, or words in its place. Each of a sum's `terms` may have lost one step of Clp's clock."""
    if isinstance(mean, str):
        return mean
    if run == "clp" and quantity != "iterations" and mean.seconds < terms * CLP_CLOCK_STEP:
        return f"<{CLP_CLOCK_STEP}" if terms == 1 else "too short"
    figure: float = getattr(mean, quantity)
    return figure


def _published(table: Sequence[Standing], quantity: str) -> list[list[str]]:
    """The paper's cells for each line, and for the sum if it is over the same sizes as ours."""
    pairs = [None if isinstance(line.source, str) else PUBLISHED[quantity].get(line.source) for line in table]
    summed = [pair for pair, line in zip(pairs, table, strict=True) if line.counted]
    known = [pair for pair in summed if pair]
    sums = (sum(ds for ds, _ in known), sum(fsse for _, fsse in known)) if known and known == summed else None
    return [_cells(pair or ("-", "-"), PUBLISHED_FORMATS[quantity]) for pair in (*pairs, sums)]


def _cells(figures: Sequence[float | str], layout: str) -> list[str]:
    cells = [figure.replace("_", " ") if isinstance(figure, str) else format(figure, layout) for figure in figures]
    return [*cells, _gain(*figures)] if len(figures) == 2 else cells


def _gain(first: float | str, other: float | str) -> str:
    return "-" if isinstance(first, str) or isinstance(other, str) or not other else f"{first / other:.2f}"


def _print_figure(screen: Console, table: Sequence[Standing], runs: Sequence[str]) -> None:
    bars = [
        (
            terminal.printable(line.label if run == runs[0] else ""),
            run,
            None if isinstance(height := _figure(mean, run, "product"), str) else height,
        )
        for line in table
        for run, mean in line.means.items()
    ]
    positive = [product for *_, product in bars if product] or [1]
    left_end = math.log10(min(positive)) - 1
    span = math.log10(max(positive)) - left_end
    names = {run: terminal.printable(SHORT_NAMES.get(run, run)) for run in runs}
    group_width, name_width = max(cell_len(group) for group, *_ in bars), max(map(cell_len, names.values()))
    room = min(max(screen.width - group_width - name_width - len("     1.23e-05"), SHORTEST_BAR), LONGEST_BAR)
    block = "#" if screen.options.ascii_only else "\N{BLACK SQUARE}"
    for group, run, product in bars:
        length = math.ceil(room * (math.log10(product) - left_end) / span) if product else 0
        label = f"{set_cell_size(group, group_width)}  {set_cell_size(names[run], name_width)}  "
        bar = block * min(length, room), COLOURS[runs.index(run) % len(COLOURS)]
        figure = terminal.number(None if product is None else float(f"{product:.3g}"))
        screen.print(Text.assemble(label, bar, f" {figure}"))


def _tally(outcomes: Sequence[Outcome], runs: Sequence[str]) -> list[str]:
    verdicts = Counter(outcome.verdict for outcome in outcomes)
    statuses = Counter((run, finish.status) for outcome in outcomes for run, finish in outcome.finishes.items())
    time_outs = sum(statuses[run, "time_limit"] for run in runs)
    lines = [f"{', '.join(f'{verdicts[status]} {status}' for status in VERDICTS)}; {counted(time_outs, 'time-out')}."]
    lines += [
        f"{run}: {status.replace('_', ' ')} on {count} of {len(outcomes)}."
        for (run, status), count in statuses.items()
        if status not in VERDICTS
    ]
    if verdicts[None]:
        lines.append(
            f"Left out of the means, as not every run reached the same verdict: {verdicts[None]} of {len(outcomes)}."
        )
    if not all(line.counted for line in standings(outcomes)):
        lines.append("* Nothing is left of this line, so each run shows its own figure, which is not in the sum.")
    if disputes := len(disagreements(outcomes)):
        lines.append(f"The runs DISAGREE on {disputes} of {len(outcomes)}.")
    elif len(runs) > 1 and verdicts[None] < len(outcomes):
        lines.append(f"All runs {'that ended ' if verdicts[None] else ''}agree on status and objective.")
    return lines
