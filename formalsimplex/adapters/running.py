"""Solve on behalf of another library's user, who expects that library's manners."""

from __future__ import annotations

import warnings
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from time import monotonic
from typing import Any

from formalsimplex.driver.solve import solve
from formalsimplex.model.model import Model, unfixed_integers
from formalsimplex.model.result import Member, Result, Status
from formalsimplex.proof.tolerance import check_point

NAME = "formalsimplex"
QUIET_SECONDS = 1.0
_print = partial(print, flush=True)


def run(model: Model, **choices: Any) -> Result:
    return unless_interrupted(solve(model, **choices))


def unless_interrupted(result: Result) -> Result:
    """Return the result, or raise KeyboardInterrupt after Ctrl-C, as any other solver would."""
    if result.status == Status.INTERRUPTED:
        raise KeyboardInterrupt
    return result


def summary(result: Result) -> str:
    """The log of a solve, for a tool's `msg`, `disp`, `verbose` or `tee`."""
    model = result.model
    objective = f", objective {result.objective:.10g}" if result.status == Status.OPTIMAL else ""
    headline = (
        f"formalsimplex: {result.status}{objective} ({model.rows} rows, {model.columns} columns, "
        f"{result.method} method, {result.iterations} iterations, {result.seconds:.3f} s)"
    )
    members = result.conflict.members if result.conflict else ()
    conflict = (f"in conflict: the {member.side} bound of {member.name}" for member in members)
    changes = result.repair.changes if result.repair else ()
    moves = (f"repair: the {each.side} bound of {each.name}, from {each.from_:g} to {each.to:g}" for each in changes)
    return "\n".join([headline, *(f"warning: {warning}" for warning in result.warnings), *conflict, *moves])


def long_solve_log(say: Callable[[str], object]) -> Callable[[str], None]:
    """Return a `log` for a tool's switch. It is quiet for a second, so a short solve has only its summary."""
    started = monotonic()

    def log(line: str) -> None:
        if monotonic() - started >= QUIET_SECONDS:
            say(f"{NAME}: {line}")

    return log


def with_log(choices: dict[str, Any], is_wanted: object, say: Callable[[str], object] = _print) -> dict[str, Any]:
    return {"log": long_solve_log(say), **choices} if is_wanted else choices


def pass_on_warnings(result: Result, category: type[Warning] = UserWarning) -> None:
    """Issue the result's warnings as Python warnings, since a tool's user never sees our report."""
    for warning in result.warnings:
        warnings.warn(f"formalsimplex: {warning}", category, stacklevel=3)


def has_feasible_point(result: Result) -> bool:
    """Whether the result is optimal, or a limit stopped it at a point that meets every bound."""
    if result.status == Status.OPTIMAL:
        return True
    return result.x is not None and result.certificate is None and not check_point(result.model, result.x).fault


def with_conflict_renamed(result: Result, name_of: Callable[[Member], str]) -> Result:
    if result.conflict is None:
        return result
    members = tuple(member._replace(name=name_of(member)) for member in result.conflict.members)
    return replace(result, conflict=result.conflict._replace(members=members))


def first_integer(model: Model) -> str | None:
    """The name of a column that keeps the model from being a linear program."""
    columns = unfixed_integers(model)
    return model.column_names[columns[0]] if len(columns) else None


def is_fixed_whole(lower: float | None, upper: float | None) -> bool:
    """Whether these bounds leave an integer variable nothing to choose. None is no bound."""
    return lower is not None and lower == upper and float(lower).is_integer()


def integer_refusal(name: str, relaxing: str = "relax=True") -> str:
    return (
        f"{name!r} is an integer variable that its bounds do not fix, and only linear programs are solved: "
        f"{relaxing} gives the relaxation, and the mixed-integer model itself needs another solver"
    )


def nonlinear_refusal(cause: str) -> str:
    return f"{cause}, and only linear programs are solved: this model needs another solver"
