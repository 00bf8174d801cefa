"""Make a floating-point certificate exact, so that a verdict that was right needs no further pivot.

Rounded to fractions, such a vector is off by its round-off and proves nothing. But it comes from a basis, where it is
a short combination of the tableau's rows or columns. That combination is read off and taken of the exact tableau.
"""

from __future__ import annotations

from itertools import chain
from math import log2

import numpy as np

from formalsimplex.base.basis_status import BASIC
from formalsimplex.base.tolerances import CERTIFICATE_ROUND_OFF
from formalsimplex.exact.engine import ExactVerdict, power_of_two, unbounded_along
from formalsimplex.exact.form import IntegerForm
from formalsimplex.exact.ratio_test import ratio_test
from formalsimplex.exact.ratios import ZERO, Ratios, magnitude, negated, subtract_multiple, without_zeros
from formalsimplex.exact.tableau import ExactTableau
from formalsimplex.exact.work import WorkMeter
from formalsimplex.model.result import Certificate, Status


def confirmed(tableau: ExactTableau, hint: Certificate | None) -> ExactVerdict | None:
    """Return the verdict that the certificate in floats hints at, if it can be made exact at this basis."""
    if hint is None or hint.vector is None or not np.isfinite(hint.vector).all():
        return None
    guess = {key: entry.as_integer_ratio() for key, entry in enumerate(hint.vector.tolist()) if entry}
    return _farkas(tableau, guess) if hint.kind == "farkas" else _ray(tableau, guess)


def combined_row(form: IntegerForm, multipliers: Ratios, meter: WorkMeter) -> Ratios:
    """Return each variable's weight in a combination of the equations, where it is not zero."""
    weights: Ratios = {}
    for row, multiplier in multipliers.items():
        subtract_multiple(weights, negated(multiplier), form.rows[row], meter)
    return without_zeros(weights)


def on_integer_rows(form: IntegerForm, multipliers: Ratios) -> Ratios:
    """Convert multipliers of the user's rows to those of the integer form."""
    return {row: (above, below * form.row_scale(row)) for row, (above, below) in multipliers.items()}


def _farkas(tableau: ExactTableau, given: Ratios) -> ExactVerdict | None:
    """Return an exact Farkas vector near the given one, or None.

    From the formal side it is one row of the tableau. The primal phase 1 weighs many, each by a power of 2.
    """
    form, meter, guess = tableau.form, tableau.meter, on_integer_rows(tableau.form, given)
    basic = {k: weight for k, weight in combined_row(form, guess, meter).items() if tableau.statuses[k] == BASIC}
    sizes = _significant(basic)
    weights = {k: power_of_two(round(size), basic[k][0]) for k, size in sizes.items()}
    heaviest = {k: weights[k] for k in sorted(sizes, key=sizes.__getitem__)[-1:]}
    tries = [heaviest, weights] if len(weights) > 1 else [weights]
    for multipliers in chain(map(tableau.factors.btran, tries), [guess]):
        if _is_farkas(form, multipliers, meter):
            return ExactVerdict(Status.INFEASIBLE, multipliers)
    return None


def _is_farkas(form: IntegerForm, multipliers: Ratios, meter: WorkMeter) -> bool:
    """Return whether y'[A, -I] z is negative throughout the bounds. At a solution it would be 0."""
    most = {0: ZERO}
    for variable, (above, below) in combined_row(form, multipliers, meter).items():
        bound = (form.upper if above > 0 else form.lower)[variable]
        if bound is None:
            return False
        if bound[0]:
            subtract_multiple(most, (above, below * bound[1]), {0: -bound[0]}, meter)
    return most[0][0] < 0


def _ray(tableau: ExactTableau, guess: Ratios) -> ExactVerdict | None:
    """Return an exact ray, or None. It is sought among the edges of the nonbasic variables that the guess moves."""
    if tableau.values.infeasibilities:
        return None
    form, infeasibilities, sums = tableau.form, tableau.reduced_costs.infeasibilities, Ratios()
    for variable, direction in guess.items():
        subtract_multiple(sums, direction, form.columns[variable], tableau.meter)
    activities = {form.logical(row): rate for row, rate in on_integer_rows(form, without_zeros(sums)).items()}
    for variable in _significant(guess | activities):
        if variable in infeasibilities and not (form.lower[variable] and form.upper[variable]):
            blockers, _ = ratio_test(tableau, variable, tableau.edge(variable))
            if not blockers:
                return unbounded_along(tableau, variable)
    return None


def _significant(vector: Ratios) -> dict[int, float]:
    """The magnitudes of the entries that are more than round-off."""
    sizes = {key: magnitude(entry) for key, entry in vector.items()}
    least = max(sizes.values(), default=0.0) + log2(CERTIFICATE_ROUND_OFF)
    return {key: size for key, size in sizes.items() if size > least}
