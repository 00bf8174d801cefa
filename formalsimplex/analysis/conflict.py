"""An irreducible set of rows and bounds that cannot all hold, by a deletion filter (Chinneck and Dravnieks).

The set starts as the bounds that the Farkas vector uses. Each member in turn is left out. If the rest can then hold,
the member is needed. If not, the new Farkas vector says which members remain, and often drops many at once.

One row of a tableau already gives an irreducible set, since each nonbasic variable in it can mend the basic one alone.
So most trials take a single pivot from the basis of the one before, and only prove what that promises.

Irreducible need not mean small, so the filter runs once more from a sparse Farkas vector, and the smaller set wins.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress

import numpy as np

from formalsimplex.analysis.relaxation import Solve, with_sparse_proof
from formalsimplex.analysis.trials import FloatTrials, Sides, Trials, Undecided
from formalsimplex.model import Model
from formalsimplex.prepare.standard import standard_form
from formalsimplex.result import Conflict, Member, Result
from formalsimplex.simplex.budget import Budget, OutOfBudget

SHORT = 3  # Members. A conflict this small is not worth another solve.


def find_conflict(result: Result, budget: Budget, solve: Solve) -> Conflict:
    """The conflict of an infeasible result. At the budget's end, or at Ctrl-C, it is the smallest set so far."""
    assert result.certificate is not None
    model = result.model
    if result.certificate.name is not None:
        return Conflict(True, _members(model, _crossed(model, result.certificate.name)))
    found: list[Conflict] = []
    try:
        _filter(result, budget, found)
        if len(found[0].members) > SHORT and result.exact is None:
            other = with_sparse_proof(result, solve, budget.time_limit - budget.seconds)
            if other is not None:
                _filter(other, budget, found)
    except (OutOfBudget, KeyboardInterrupt):
        if not found:
            raise
    return min(found, key=lambda conflict: (not conflict.irreducible, len(conflict.members)))


def _filter(result: Result, budget: Budget, found: list[Conflict]) -> None:
    """Add this result's conflict to `found`, as far as it has come, however the search ends."""
    trials = _trials_for(result, budget)
    kept, needed = trials.first, np.zeros_like(trials.first)
    try:
        for member in _in_turn(trials.first):
            if kept[member]:
                budget.check_time()
                with suppress(Undecided):
                    smaller = trials.contradiction(_without(kept, member))
                    needed[member] = smaller is None
                    kept = kept if smaller is None else smaller
    finally:
        found.append(Conflict(bool(needed[kept].all()), _members(result.model, kept)))


def _trials_for(result: Result, budget: Budget) -> Trials:
    if result.exact is None:
        return FloatTrials(result, budget)
    from formalsimplex.analysis.exact_trials import ExactTrials

    return ExactTrials(result, budget)


def _in_turn(sides: Sides) -> Iterator[tuple[int, int]]:
    """The rows come first: a set with few rows is easier to read than one with few bounds."""
    return ((side, k) for k, side in np.argwhere(sides.T)[::-1].tolist())


def _without(sides: Sides, member: tuple[int, int]) -> Sides:
    rest = sides.copy()
    rest[member] = False
    return rest


def _members(model: Model, sides: Sides) -> tuple[Member, ...]:
    rows, columns = (np.argwhere(part.T).tolist() for part in (sides[:, model.columns :], sides[:, : model.columns]))
    return (
        *(Member("row", model.row_names[i], "upper" if side else "lower") for i, side in rows),
        *(Member("column", model.column_names[j], "upper" if side else "lower") for j, side in columns),
    )


def _crossed(model: Model, name: str) -> Sides:
    """Both bounds, but one is enough for an empty row. A row and a column may have the same name."""
    form = standard_form(model)
    namesakes = [k for k, own in enumerate(model.column_names + model.row_names) if own == name]
    k = max(namesakes, key=lambda k: form.lower[k] - form.upper[k])
    sides = np.zeros((2, len(form.lower)), bool)
    is_empty_row = k >= model.columns and k - model.columns not in model.matrix.row
    sides[:, k] = (form.lower[k] > 0, form.lower[k] <= 0) if is_empty_row else True
    return sides
