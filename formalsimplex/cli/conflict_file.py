"""`--write-conflict`: a conflict as a model of its own, which any solver finds infeasible."""

from __future__ import annotations

from formalsimplex.analysis.conflict import conflict_model
from formalsimplex.io.formats import format_to_write
from formalsimplex.io.writing import write_quietly
from formalsimplex.model.result import Result, Status


def check_path(path: str) -> None:
    format_to_write(path, None)


def write(result: Result, path: str) -> list[str]:
    """Write the result's conflict, and return warnings."""
    if result.conflict is None:
        cause = "no conflict was found" if result.status == Status.INFEASIBLE else f"the status is {result.status}"
        return [f"{path} is not written: {cause}"]
    return write_quietly(conflict_model(result.model, result.conflict), path)
