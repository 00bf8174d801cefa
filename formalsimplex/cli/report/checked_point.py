"""What `verify` says of a point that comes with no verdict."""

from __future__ import annotations

from collections.abc import Iterator

from formalsimplex.audit.point import PointFinding
from formalsimplex.cli.terminal import number
from formalsimplex.io.point_file import GivenPoint
from formalsimplex.model.model import Model, sense_sign
from formalsimplex.model.result import Result
from formalsimplex.model.result_parts import VERDICTS

MOST_FAULTS = 50


def finding_lines(model: Model, point: GivenPoint, checked: PointFinding) -> Iterator[str]:
    """The lines for a point that is not shown to be optimal."""
    faults = checked.finding.faults
    if not checked.is_feasible:
        yield from (f"not feasible: {fault}" for fault in faults[:MOST_FAULTS])
        if len(faults) > MOST_FAULTS:
            yield f"and {len(faults) - MOST_FAULTS:,} more, which --json lists"
        return
    scope = " (for the LP relaxation)" if model.origin.relaxed else ""
    yield f"feasible: the {'first ' * bool(model.objectives)}objective is {number(checked.objective)}{scope}"
    if faults:
        yield f"not proven optimal: {faults[0]}"
    else:
        reason = "the file has no duals" if point.duals is None else "the model has several objectives"
        yield f"only feasibility was checked, since {reason}"


def comparison_lines(model: Model, point: GivenPoint, checked: PointFinding, solved: Result) -> Iterator[str]:
    """How far the point is from the optimum that a solve has found."""
    if solved.status not in VERDICTS:
        yield f"a solve found no optimum to compare with: {solved.status.replace('_', ' ')}"
    elif solved.x is None or solved.objective is None:
        yield f"a solve finds the model {solved.status}"
    elif model.objectives:
        for objective in model.objectives:
            here, there = (number(float(objective.cost @ x + objective.constant)) for x in (point.x, solved.x))
            yield f"{objective.name} is {here} at this point, and {there} at the optimum that a solve finds"
    else:
        best = f"a solve finds the {'maximum' if model.sense == 'maximize' else 'minimum'} {number(solved.objective)}"
        loss = sense_sign(model) * (checked.objective - solved.objective)
        share = f" ({number(100 * loss / abs(solved.objective), digits=3)}%)" if solved.objective else ""
        yield f"{best}, so this point is " + ("optimal" if loss <= checked.margin else f"{number(loss)}{share} from it")
