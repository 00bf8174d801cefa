"""An irreducible set of rows and bounds that cannot all hold, by a deletion filter (Chinneck and Dravnieks).

The set starts as the bounds that a Farkas vector uses. Each member in turn is left out. If the rest can then hold, the
member is needed. If not, the new Farkas vector says which members remain, and often drops many at once.

One row of a tableau already gives an irreducible set, since each nonbasic variable in it can mend the basic one alone.
So most trials take a single pivot from the basis of the one before, and only prove what that promises.

Irreducible need not mean small, so the filter runs once more from a sparse Farkas vector. And a member whose weight is
1e-12 looks like round-off, so each set is put to exact arithmetic, which takes over if floats have found no true one.

Rows may be *held*. They and the columns' bounds then take part in every trial until no other row can be dropped,
and only after that are they filtered in their turn.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from formalsimplex.analysis.exact_trials import ExactTrials
from formalsimplex.analysis.relaxation import with_sparse_proof
from formalsimplex.analysis.trials import FloatTrials, Subproblems, Trials, Undecided, restricted, with_only
from formalsimplex.model.faces import Sides
from formalsimplex.model.model import Model, bounds_of, variable_name
from formalsimplex.model.options import Options
from formalsimplex.model.progress import PROGRESS_SECONDS, Progress
from formalsimplex.model.result import Conflict, Member, Result, Status
from formalsimplex.model.standard_form import standard_form
from formalsimplex.simplex.budget import Budget, OutOfBudget

SHORT = 3  # Members. A conflict this small is not worth another search.
PATIENCE = 200  # Trials that drop nothing, after which a search that is behind an earlier one is given up.
EXACT_CHECK_SECONDS = 2.0  # Fractions of a large dense set grow too long to wait for, and the proof in floats stands.


class Reporter:
    """Tells `listener` how many trials the search has made, and how many members are left."""

    def __init__(self, listener: Callable[[Progress], None] | None, clock: Callable[[], float]) -> None:
        self.listener, self._clock, self._told = listener, clock, clock()
        self.trials = self.members = 0

    def tell_if_due(self, *_: object) -> None:
        if self.listener is not None and (now := self._clock()) >= self._told + PROGRESS_SECONDS:
            self._told = now
            self.listener(Progress("conflict", 2, self.trials, self.members, now))


def find_conflict(
    result: Result, budget: Budget, subproblems: Subproblems, reporter: Reporter, held: NDArray[np.bool_] | None
) -> Conflict:
    """The conflict of an infeasible result. At the budget's end, or at Ctrl-C, it is the smallest set so far.

    `held` marks the variables whose bounds are taken as given.
    """
    assert result.certificate is not None
    model = result.model
    if result.certificate.name is not None:
        return Conflict(True, _members(model, _crossed(model, result.certificate.name)))
    search = _Search(result, budget, subproblems, reporter, held)
    try:
        search.run()
    except (OutOfBudget, KeyboardInterrupt):
        if not search.found:
            raise
    return Conflict(search.best.irreducible, _members(model, search.best.sides))


def conflict_model(model: Model, conflict: Conflict) -> Model:
    """The conflict's rows and their columns under their own names, with no objective and no bounds but its members."""
    sides = np.zeros((2, model.columns + model.rows), bool)
    sides[[int(member.side == "upper") for member in conflict.members], variables_of(model, conflict.members)] = True
    part, variables = restricted(model, sides)
    names = [variable_name(model, variable) for variable in variables.tolist()]
    named = part.replace(name=model.name, column_names=names[: part.columns], row_names=names[part.columns :])
    return with_only(named, sides[:, variables])


def variables_of(model: Model, members: Sequence[Member]) -> list[int]:
    """The variable that each member bounds. The rows follow the columns."""
    index = {
        "column": {name: j for j, name in enumerate(model.column_names)},
        "row": {name: i for i, name in enumerate(model.row_names, model.columns)},
    }
    return [index[member.kind][member.name] for member in members]


class _Found(NamedTuple):
    sides: Sides
    irreducible: bool
    refuted: bool = False


class _Search:
    def __init__(
        self,
        result: Result,
        budget: Budget,
        subproblems: Subproblems,
        reporter: Reporter,
        held: NDArray[np.bool_] | None,
    ) -> None:
        self._result, self._budget, self._subproblems, self._reporter = result, budget, subproblems, reporter
        finite: Sides = np.isfinite(bounds_of(result.model))
        self._held = finite & (False if held is None else held)
        reporter.members = int(np.count_nonzero(finite))
        self.found: list[_Found] = []

    @property
    def best(self) -> _Found:
        return min(self.found, key=self._rank)

    def _rank(self, one: _Found) -> tuple[int, ...]:
        return one.refuted, not one.irreducible, int((one.sides & ~self._held).sum()), int(one.sides.sum())

    def _is_behind(self, sides: Sides) -> bool:
        """Whether an earlier set is the better one, even if this one proves irreducible."""
        return any(self._rank(one) <= self._rank(_Found(sides, True)) for one in self.found)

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
        if self.best is not self.found[-1]:
            return
        model, sides = result.model, self.found[-1].sides
        part, variables = restricted(model, sides)
        point = self._solved(with_only(part, sides[:, variables]), EXACT_CHECK_SECONDS, exact=True)
        if point.status == Status.OPTIMAL:
            self.found[-1] = _Found(sides, irreducible=False, refuted=True)

    def _in_fractions(self, result: Result) -> None:
        self._filter(ExactTrials(result, self._budget))

    def _filter(self, trials: Trials) -> None:
        """However it ends, the set is recorded as far as it has come."""
        self._kept, self._needed = trials.first, np.zeros_like(trials.first)
        try:
            if self._held.any():
                self._drop_what_can_go(trials, self._held)
            self._drop_what_can_go(trials, np.zeros_like(self._held))
        finally:
            self.found.append(_Found(self._kept, bool(self._needed[self._kept].all())))

    def _drop_what_can_go(self, trials: Trials, given: Sides) -> None:
        """Try each member that is not `given` and not known to be needed. The given bounds join every trial."""
        trials.keep_to(self._kept | given)
        fruitless, is_last_pass = 0, not given.any()
        for member in _in_turn(self._kept & ~self._needed & ~given):
            if is_last_pass and trials.is_irreducible():
                self._needed = self._kept
                return
            if fruitless >= PATIENCE and self._is_behind(self._kept):
                return
            if self._kept[member]:
                self._before_trial()
                with suppress(Undecided):
                    smaller = trials.contradiction(_without(self._kept | given, member))
                    self._needed[member] = smaller is None
                    self._kept, fruitless = (self._kept, fruitless + 1) if smaller is None else (smaller, 0)

    def _before_trial(self) -> None:
        self._budget.check_time()
        self._reporter.members = int(np.count_nonzero(self._kept))
        self._reporter.tell_if_due()
        self._reporter.trials += 1

    def _solved(self, model: Model, seconds: float = np.inf, **choices: Any) -> Result:
        left = max(self._budget.time_limit - self._budget.seconds, 0.0)
        heard = self._reporter.tell_if_due if self._reporter.listener else None
        result = self._subproblems.solve(model, Options(time_limit=min(seconds, left), on_progress=heard, **choices))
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
