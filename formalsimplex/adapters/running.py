"""Solve on behalf of another library's user, who expects that library's manners."""

from __future__ import annotations

from typing import Any

from formalsimplex.model import Model
from formalsimplex.result import Result, Status
from formalsimplex.solver import solve


def run(model: Model, announce: bool, **choices: Any) -> Result:
    """Ctrl-C stops the caller's program, as it would with any other solver. `announce` is their `msg` or `disp`."""
    result = solve(model, **choices)
    if result.status == Status.INTERRUPTED:
        raise KeyboardInterrupt
    if announce:
        objective = f", objective {result.objective:.10g}" if result.status == Status.OPTIMAL else ""
        print(
            f"formalsimplex: {result.status}{objective} ({model.rows} rows, {model.columns} columns, "
            f"{result.method} method, {result.iterations} iterations, {result.seconds:.3f} s)",
            *(f"warning: {warning}" for warning in result.warnings),
            sep="\n",
        )
    return result
