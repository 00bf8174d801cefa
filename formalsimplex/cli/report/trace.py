"""The table of a report that lists the iterations."""

from __future__ import annotations

from rich.console import Console

from formalsimplex.cli.tables import print_rest, print_rows
from formalsimplex.cli.terminal import heading, number
from formalsimplex.model.result import Iteration, Result

AT_EACH_END = 5


def print_trace(screen: Console, result: Result, most: int | None) -> None:
    """Print the iterations, but of more than `most` only the first and the last few.

    A column that would say the same of each one is left out.
    """
    trace = result.trace or ()
    heading(screen, "Iterations on the presolved model" if result.presolved else "Iterations")
    if not trace:
        screen.print("None.")
        return
    words = {
        "": [str(count + 1) for count in range(len(trace))],
        "method": [step.method for step in trace] if any(step.method != result.method for step in trace) else None,
        "phase": [str(step.phase) for step in trace] if any(step.phase == 1 for step in trace) else None,
        "entering": [step.entering for step in trace],
        "leaving": ["(to its other bound)" if step.leaving == step.entering else step.leaving for step in trace],
        "flipped": list(map(_flipped, trace)) if any(step.flipped for step in trace) else None,
    }
    columns = {header: cells for header, cells in words.items() if cells is not None}
    labels = len(columns)
    fractions = (result.exact and result._exact_objectives) or [None] * len(trace)
    columns["objective"] = [
        number(step.objective if fraction is None else fraction)
        for step, fraction in zip(trace, fractions, strict=True)
    ]
    if "phase" in columns:
        columns["infeasibility"] = [number(step.infeasibility) if step.phase == 1 else "" for step in trace]
    lines = list(zip(*columns.values(), strict=True))
    is_cut = most is not None and len(lines) > most
    if is_cut:
        lines[AT_EACH_END:-AT_EACH_END] = [("...", *[""] * (len(columns) - 1))]
    print_rows(screen, list(columns), lines, labels)
    print_rest(screen, len(trace), 2 * AT_EACH_END if is_cut else None, "--trace")
    if result._trace_note:
        screen.print(result._trace_note)


def _flipped(step: Iteration) -> str:
    return f"{step.flipped[0]} and {len(step.flipped) - 1} more" if len(step.flipped) > 1 else "".join(step.flipped)
