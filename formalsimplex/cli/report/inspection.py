"""What `fsimplex inspect` prints for people."""

from __future__ import annotations

from collections.abc import Sequence

from rich.console import Console

from formalsimplex.analysis.inspection import Extreme, Inspection, Remark, Span
from formalsimplex.cli import terminal, verdict
from formalsimplex.cli.tables import print_rows
from formalsimplex.cli.terminal import counted, heading, number, text
from formalsimplex.model.model import Model, unfixed_integers

ROW_WORDS = {"lower": "at least (>=)", "upper": "at most (<=)", "equality": "equal (=)"}
COLUMN_WORDS = {
    "nonnegative": "at least 0",
    "lower": "with another lower bound",
    "upper": "with only an upper bound",
    "boxed": "with two bounds",
}
SPAN_WORDS = {"matrix": "entries", "cost": "costs", "row_bounds": "right-hand sides", "bounds": "bounds"}
DIGITS = 4
SHOWN_NAMES = 5


def print_inspection(model: Model, inspection: Inspection) -> None:
    screen = terminal.console()
    screen.print(text(f"{model.name or 'Model'}: {verdict.sizes(model)}", "bold"))
    screen.print(f"Rows: {_tally(inspection.row_kinds, ROW_WORDS)}")
    screen.print(f"Columns: {_tally(inspection.column_kinds, COLUMN_WORDS)}")
    if integers := int(model.integer.sum()):
        outcome = "so solve needs --relax" if len(unfixed_integers(model)) else "all fixed by their bounds"
        screen.print(f"Integer columns: {integers:,}, {outcome}")
    if model.nonzeros:
        density = number(100 * model.nonzeros / (model.rows * model.columns), 3)
        screen.print(f"Density: {density}%, or {model.nonzeros / model.columns:,.1f} entries a column")
    _print_spans(screen, inspection.spans)
    heading(screen, "What looks troublesome" if inspection.findings else "Nothing looks troublesome.")
    for finding in inspection.findings:
        _print_finding(screen, finding)


def _tally(kinds: dict[str, int], words: dict[str, str]) -> str:
    return ", ".join(f"{count:,} {words.get(kind, kind)}" for kind, count in kinds.items() if count) or "none"


def _print_spans(screen: Console, spans: dict[str, Span | None]) -> None:
    lines = [(SPAN_WORDS[key], *(map(_placed, span) if span else ("none", "none"))) for key, span in spans.items()]
    heading(screen, "Magnitudes, without zeros and infinities")
    print_rows(screen, ("", "smallest", "largest"), lines, labels=3)


def _placed(extreme: Extreme) -> str:
    names = (name for name in (extreme.row, extreme.column) if name is not None)
    return f"{number(extreme.value, DIGITS)} ({', '.join(names)})"


def _print_finding(screen: Console, finding: Remark) -> None:
    screen.print(text(f"{finding.message}."))
    for noun, names in (("row", finding.rows), ("column", finding.columns)):
        if names:
            screen.print(text(f"  {counted(len(names), noun)}: {_some(names)}"))


def _some(names: Sequence[str]) -> str:
    return ", ".join(names[:SHOWN_NAMES]) + (", ... (--json gives every one)" if len(names) > SHOWN_NAMES else "")
