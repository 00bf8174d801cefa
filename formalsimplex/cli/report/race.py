"""The report of `fsimplex compare` on a screen."""

from __future__ import annotations

import math
from collections.abc import Sequence

from rich.cells import cell_len, set_cell_size
from rich.console import Console
from rich.text import Text

from formalsimplex.cli import terminal
from formalsimplex.cli.racing import words
from formalsimplex.cli.tables import print_rows
from formalsimplex.comparison.race import Conditions, Outcome
from formalsimplex.comparison.racers import Racer
from formalsimplex.comparison.standings import Standing, standings
from formalsimplex.comparison.tables import Figure, figure_of, tables

COLOURS = ("blue", "yellow", "green", "magenta", "cyan", "red")
SHORTEST_BAR, LONGEST_BAR = 10, 50


def print_report(screen: Console, outcomes: Sequence[Outcome], conditions: Conditions) -> None:
    table = standings(outcomes, conditions)
    for line in words.subject(outcomes, table, conditions):
        screen.print(terminal.text(line))
    screen.print(words.fairness(conditions), style="dim")
    sheets = tables(table, conditions)
    for title, headers, rows in sheets:
        terminal.heading(screen, title)
        print_rows(screen, [terminal.printable(header) for header in headers], rows)
        if title == sheets[1].title:  # As in the paper. The summaries come last, where they stay in view.
            terminal.heading(screen, "Figure 1. Iterations x CPU seconds (log scale)")
            _print_figure(screen, table, conditions.racers)
    screen.print()
    for line in words.findings(outcomes, table, conditions):
        screen.print(terminal.text(line))


def _print_figure(screen: Console, table: Sequence[Standing], racers: Sequence[Racer]) -> None:
    bars = [
        (terminal.printable("" if turn else line.label), turn, figure_of(line.mean(racer.label), racer, "product"))
        for line in table
        for turn, racer in enumerate(racers)
    ]
    positive = [figure.value for *_, figure in bars if isinstance(figure, Figure) and figure.value] or [1]
    left_end = math.log10(min(positive)) - 1
    span = math.log10(max(positive)) - left_end
    names = [terminal.printable(racer.label) for racer in racers]
    group_width, name_width = max(cell_len(group) for group, *_ in bars), max(map(cell_len, names))
    room = min(max(screen.width - group_width - name_width - len("     >1.23e-05"), SHORTEST_BAR), LONGEST_BAR)
    block = "#" if screen.options.ascii_only else "\N{BLACK SQUARE}"
    for group, turn, figure in bars:
        length, number = 0, "-"
        if isinstance(figure, Figure):
            length = math.ceil(room * (math.log10(figure.value) - left_end) / span) if figure.value else 0
            number = ">" * figure.is_lower_bound + terminal.number(float(f"{figure.value:.3g}"))
        label = f"{set_cell_size(group, group_width)}  {set_cell_size(names[turn], name_width)}  "
        screen.print(Text.assemble(label, (block * min(length, room), COLOURS[turn % len(COLOURS)]), f" {number}"))
