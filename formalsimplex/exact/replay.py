"""The exact objective after each pivot that was taken in floats, for the trace of a small model.

The trace names each pivot's variables, so its bases can be had by undoing the pivots from the last. It does not say at
which of two bounds a variable stood. The objective in floats decides that, and one that nothing matches stays unknown.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import suppress
from fractions import Fraction
from itertools import combinations, islice
from math import isclose

from formalsimplex.base.basis_status import AT_LOWER, BASIC
from formalsimplex.base.tolerances import REPLAY_AGREEMENT
from formalsimplex.exact.form import IntegerForm
from formalsimplex.exact.ratios import as_fraction, difference
from formalsimplex.exact.rounding import as_float
from formalsimplex.exact.tableau import ExactTableau
from formalsimplex.exact.work import OutOfWork, WorkMeter
from formalsimplex.model.model import sense_sign
from formalsimplex.model.result import Result

REPLAY_WORK = 5e5  # Enough for any trace that a person would read.
MAX_GUESSES = 300  # Of the bounds at which the variables of one basis stood.


def replayed_objectives(
    floats: Result, form: IntegerForm, last: list[int], poll: Callable[[], None]
) -> list[Fraction | None]:
    """Return the exact objective after each pivot of the trace, or None. `last` has the last basis's statuses."""
    model, trace = floats.model, floats.trace or ()
    objectives: list[Fraction | None] = [None] * len(trace)
    if floats.presolved or not trace:
        return objectives
    meter, sign, statuses = WorkMeter(poll, REPLAY_WORK), sense_sign(model), list(last)
    named: dict[str, list[int]] = {}  # A row and a column may share a name.
    for variable, name in enumerate(model.column_names + model.row_names):
        named.setdefault(name, []).append(variable)
    with suppress(OutOfWork):
        for k, pivot in reversed(list(enumerate(trace))):
            minimised = _matching_objective(form, statuses, sign * pivot.objective, meter)
            objectives[k] = None if minimised is None else sign * minimised
            entering = [variable for variable in named[pivot.entering] if statuses[variable] == BASIC]
            leaving = [variable for variable in named[pivot.leaving] if statuses[variable] != BASIC]
            for name in (*pivot.flipped, *([pivot.entering] if pivot.entering == pivot.leaving else [])):
                statuses[named[name][0]] *= -1
            if pivot.entering != pivot.leaving:
                if not (entering and leaving):  # The floats started again from another basis here.
                    break
                statuses[entering[0]], statuses[leaving[0]] = AT_LOWER, BASIC
    return objectives


def _matching_objective(form: IntegerForm, statuses: list[int], wanted: float, meter: WorkMeter) -> Fraction | None:
    """Take as few variables to their other bounds as will give the wanted objective, and note that in `statuses`."""
    tableau = ExactTableau(form, statuses, meter)
    objective = as_fraction(tableau.objective(form.cost), meter)
    terms = (as_fraction(cost, meter) * as_fraction(tableau.value(k), meter) for k, cost in form.cost.items())
    margin = REPLAY_AGREEMENT * as_float(sum(map(abs, terms), abs(objective)))
    changes = dict(_flip_changes(tableau))
    guesses = (flips for count in range(len(changes) + 1) for flips in combinations(changes, count))
    for flips in islice(guesses, MAX_GUESSES):
        meter.spend(2 + 3 * len(flips))
        guess = sum(map(changes.__getitem__, flips), objective)
        if isclose(as_float(guess), wanted, rel_tol=REPLAY_AGREEMENT, abs_tol=margin):
            for variable in flips:
                statuses[variable] = -tableau.statuses[variable]
            return guess
    return None


def _flip_changes(tableau: ExactTableau) -> Iterator[tuple[int, Fraction]]:
    """Yield what the objective would gain if each nonbasic variable stood at its other bound."""
    for variable, reduced_cost in tableau.reduced_costs.of.items():
        lower, upper = tableau.form.lower[variable], tableau.form.upper[variable]
        if lower and upper and lower != upper:
            change = as_fraction(reduced_cost, tableau.meter) * as_fraction(difference(upper, lower), tableau.meter)
            yield variable, change if tableau.statuses[variable] == AT_LOWER else -change
