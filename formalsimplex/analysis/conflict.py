"""An irreducible set of rows and bounds that cannot all hold, by a deletion filter (Chinneck and Dravnieks).

The set starts as the bounds that a Farkas vector uses. Each member in turn is left out. If the rest can then hold, the
member is needed. If not, the new Farkas vector says which members remain, and often drops many at once.

One row of a tableau already gives an irreducible set, since each nonbasic variable in it can mend the basic one alone.
So most trials take a single pivot from the basis of the one before, and only prove what that promises.

Irreducible need not mean small, so the filter runs once more from a sparse Farkas vector. And a member whose weight is
1e-12 looks like round-off, so each set is put to exact arithmetic, which takes over if floats have found no true one.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from typing import Any, NamedTuple

import numpy as np

from formalsimplex.analysis.exact_trials import ExactTrials
from formalsimplex.analysis.relaxation import with_sparse_proof
from formalsimplex.analysis.trials import FloatTrials, Subproblems, Trials, Undecided, restricted, with_only
from formalsimplex.model.faces import Sides
from formalsimplex.model.model import Model
from formalsimplex.model.options import Options
from formalsimplex.model.result import Conflict, Member, Result, Status
from formalsimplex.model.standard_form import standard_form
from formalsimplex.simplex.budget import Budget, OutOfBudget

SHORT = 3  # Members. A conflict this small is not worth another search.
EXACT_CHECK_SECONDS = 2.0  # Fractions of a large dense set grow too long to wait for, and the proof in floats stands.


def find_conflict(result: Result, budget: Budget, subproblems: Subproblems) -> Conflict:
    """The conflict of an infeasible result. At the budget's end, or at Ctrl-C, it is the smallest set so far."""
    assert result.certificate is not None
    model = result.model
    if result.certificate.name is not None:
        return Conflict(True, _members(model, _crossed(model, result.certificate.name)))
    search = _Search(result, budget, subproblems)
    try:
        search.run()
    except (OutOfBudget, KeyboardInterrupt):
        if not search.found:
            raise
    return Conflict(search.best.irreducible, _members(model, search.best.sides))


class _Found(NamedTuple):
    sides: Sides
    irreducible: bool
    refuted: bool = False


class _Search:
    def __init__(self, result: Result, budget: Budget, subproblems: Subproblems) -> None:
        self._result, self._budget, self._subproblems = result, budget, subproblems
        self.found: list[_Found] = []

    @property
    def best(self) -> _Found:
        return min(self.found, key=lambda one: (one.refuted, not one.irreducible, np.count_nonzero(one.sides)))

    def run(self) -> None:
        result = self._result
        if result.exact is not None:
            self._in_fractions(result)
            return
        if result.proof == "strict":
            self._in_floats(result if result._header is not None else self._at_a_vertex())
        else:  # Its Farkas vector proves nothing, so the rows in it might all hold.
            self._in_fractions(self._exactly_infeasible())
            return
        if np.count_nonzero(self.best.sides) > SHORT and (other := with_sparse_proof(result, self._solved)):
            self._in_floats(other)
        if not self.best.irreducible:
            with suppress(ArithmeticError):
                self._in_fractions(self._exactly_infeasible())

    def _at_a_vertex(self) -> Result:
        """The barrier's Farkas vector uses nearly every row, so the search starts from the loop's if there is time."""
        by_pivots = self._solved(self._result.model, barrier=False)
        return by_pivots if by_pivots.status == Status.INFEASIBLE and by_pivots.proof == "strict" else self._result

    def _exactly_infeasible(self) -> Result:
        exact = self._solved(self._result.model.replace(cost=0.0), exact=True, basis=self._result.basis)
        self._budget.check_time()
        if exact.status != Status.INFEASIBLE:
            raise ArithmeticError("in exact arithmetic the model is not infeasible")
        return exact

    def _in_floats(self, result: Result) -> None:
        self._filter(FloatTrials(result, self._budget, self._subproblems))
        model, sides = result.model, self.found[-1].sides
        part, variables = restricted(model, sides)
        point = self._solved(with_only(part, sides[:, variables]), EXACT_CHECK_SECONDS, exact=True)
        if point.status == Status.OPTIMAL:
            self.found[-1] = _Found(sides, irreducible=False, refuted=True)

    def _in_fractions(self, result: Result) -> None:
        self._filter(ExactTrials(result, self._budget))

    def _filter(self, trials: Trials) -> None:
        """However it ends, the set is recorded as far as it has come."""
        kept, needed = trials.first, np.zeros_like(trials.first)
        try:
            for member in _in_turn(trials.first):
                if trials.is_irreducible():
                    needed = kept
                    break
                if kept[member]:
                    self._budget.check_time()
                    with suppress(Undecided):
                        smaller = trials.contradiction(_without(kept, member))
                        needed[member] = smaller is None
                        kept = kept if smaller is None else smaller
        finally:
            self.found.append(_Found(kept, bool(needed[kept].all())))

    def _solved(self, model: Model, seconds: float = np.inf, **choices: Any) -> Result:
        left = max(self._budget.time_limit - self._budget.seconds, 0.0)
        result = self._subproblems.solve(model, Options(time_limit=min(seconds, left), **choices))
        if result.status == Status.INTERRUPTED:
            raise KeyboardInterrupt
        return result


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
