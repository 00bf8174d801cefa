"""Go on past a certificate that is only round-off.

The logical of a redundant equation can never leave the basis, since its row of the tableau is zero. If round-off takes
its value off its bound, the loop finds no pivot and says "infeasible". A free direction gives "unbounded" in the same
way. So that one variable is excused, and the loop goes on. The answer is checked on the true model, as ever.
"""

from __future__ import annotations

import numpy as np

from formalsimplex.base.basis_status import is_nonbasic
from formalsimplex.base.tolerances import FINAL_FEASIBILITY
from formalsimplex.model.result import Status
from formalsimplex.model.standard_form import StandardForm
from formalsimplex.simplex.engine import SHIFTING, Engine, Verdict

WIDENING = 4.0  # Times the violation, since round-off wanders.


def excusing(form: StandardForm, engine: Engine, refused: Verdict) -> StandardForm:
    """`form` without what keeps the engine at this certificate: a ray's variables are fixed, a row's bounds widened."""
    assert refused.vector is not None
    point, lower, upper = engine.point(), form.lower.copy(), form.upper.copy()
    is_out = is_nonbasic(point.statuses)
    if refused.status == Status.UNBOUNDED:
        runaway = is_out & (refused.vector != 0)
        lower[runaway] = upper[runaway] = point.values[runaway]
    else:
        stuck = np.flatnonzero(~is_out & (refused.vector != 0))
        violation = np.maximum(engine.form.lower - point.values, point.values - engine.form.upper)[stuck]
        margin = WIDENING * np.maximum(violation, FINAL_FEASIBILITY)
        lower[stuck] -= margin
        upper[stuck] += margin
    return form._replace(lower=lower, upper=upper)


def solve_excused(engine: Engine, excused: StandardForm, method: str) -> Verdict:
    """Solve the excused form with this engine. Only the basis that it reaches is kept."""
    own = engine.form
    engine.change_levels(excused)
    try:
        return engine.solve(SHIFTING, method=method)
    finally:
        engine.change_levels(own)
