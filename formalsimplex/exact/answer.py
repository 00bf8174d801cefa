"""From where an exact run ended to the fields of a result: the fractions, and the floats that are nearest to them."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from typing import Any

import numpy as np

from formalsimplex.base.arrays import Reals
from formalsimplex.base.basis_status import BASIC
from formalsimplex.exact.engine import ExactVerdict
from formalsimplex.exact.form import IntegerForm
from formalsimplex.exact.ratios import ZERO, Ratio, as_fraction, magnitude, quotient
from formalsimplex.exact.rounding import as_float
from formalsimplex.exact.tableau import ExactTableau
from formalsimplex.exact.work import WorkMeter
from formalsimplex.model.basis import Basis
from formalsimplex.model.model import Model, sense_sign, variable_name
from formalsimplex.model.result import Certificate, Exact, Residuals, Status

NO_FRACTIONS = Exact(None, None, None, None, None, None)
UNPROVEN = dict.fromkeys(("reduced_costs", "duals", "residuals", "certificate", "proof")) | {"exact": NO_FRACTIONS}
_NO_POINT = dict.fromkeys(("objective", "x", "activities", "basis", "_header"))


def crossed_bounds_fields(model: Model, form: IntegerForm) -> dict[str, Any] | None:
    if (variable := form.first_crossed()) is None:
        return None
    certificate = Certificate("crossed_bounds", name=variable_name(model, variable))
    return {**UNPROVEN, **_NO_POINT, "status": Status.INFEASIBLE, "certificate": certificate, "proof": "exact"}


def answer_fields(model: Model, tableau: ExactTableau, verdict: ExactVerdict, header: Sequence[int]) -> dict[str, Any]:
    """Return the result's fields at this tableau. `header` orders the basic variables, and the nonbasic ones."""
    exact, certificate = _fractions(model, tableau, verdict), None
    if exact.certificate is not None:
        certificate = Certificate("ray" if verdict.status == Status.UNBOUNDED else "farkas", _floats(exact.certificate))
    return {
        "status": verdict.status,
        "proof": "exact" if verdict.status in (Status.OPTIMAL, Status.INFEASIBLE, Status.UNBOUNDED) else None,
        "exact": exact,
        "objective": None if exact.objective is None else as_float(exact.objective),
        "x": _floats(exact.x),
        "reduced_costs": _floats(exact.reduced_costs),
        "activities": _floats(exact.activities),
        "duals": _floats(exact.duals),
        "residuals": Residuals(0.0, 0.0, 0.0) if verdict.status == Status.OPTIMAL else None,
        "certificate": certificate,
        "basis": Basis(model, np.array(tableau.statuses, np.int8)),
        "_header": np.array(sorted(header, key=lambda variable: tableau.statuses[variable] != BASIC), np.int32),
    }


def _fractions(model: Model, tableau: ExactTableau, verdict: ExactVerdict) -> Exact:
    columns, sign, meter, variables = model.columns, sense_sign(model), tableau.meter, range(len(tableau.statuses))
    if verdict.status == Status.INFEASIBLE:
        ours = (verdict.certificate.get(row, ZERO) for row in range(model.rows))
        multipliers = [(above * tableau.form.row_scale(row), below) for row, (above, below) in enumerate(ours)]
        return NO_FRACTIONS._replace(certificate=_normalised(multipliers, meter))
    values = _as_fractions(list(map(tableau.value, variables)), meter)
    point = NO_FRACTIONS._replace(x=values[:columns], activities=values[columns:])
    if verdict.status == Status.UNBOUNDED:
        return point._replace(
            certificate=_normalised([verdict.certificate.get(j, ZERO) for j in range(columns)], meter)
        )
    point = point._replace(objective=sign * as_fraction(tableau.objective(tableau.form.cost), meter))
    if verdict.status != Status.OPTIMAL:
        return point
    minimised = (tableau.reduced_costs.of.get(variable, ZERO) for variable in variables)
    reduced_costs = _as_fractions([(sign * above, below) for above, below in minimised], meter)
    return point._replace(reduced_costs=reduced_costs[:columns], duals=reduced_costs[columns:])


def _as_fractions(ratios: Sequence[Ratio], meter: WorkMeter) -> tuple[Fraction, ...]:
    fractions = {ratio: as_fraction(ratio, meter) for ratio in dict.fromkeys(ratios)}
    return tuple(map(fractions.__getitem__, ratios))


def _normalised(vector: Sequence[Ratio], meter: WorkMeter) -> tuple[Fraction, ...]:
    """Scale a certificate so that its largest entry is 1 in size, and its floats cannot overflow."""
    sizes = {entry: magnitude(entry) for entry in vector if entry[0]}
    least = max(sizes.values()) - 1
    largest = max(abs(as_fraction(entry, meter)) for entry, size in sizes.items() if size > least).as_integer_ratio()
    return _as_fractions([quotient(entry, largest) if entry[0] else ZERO for entry in vector], meter)


def _floats(fractions: Sequence[Fraction] | None) -> Reals | None:
    return None if fractions is None else np.array(list(map(as_float, fractions)), float)
