"""Re-solves of a model whose feasibility hangs on round-off.

Fix an objective at its optimum and then optimise something else, as flux variability and lexicographic goals do, and
the feasible set is a face, shifted by the rounding of that optimum. Whether it is empty then depends on the last digit,
which floats cannot settle, and fractions would take hundreds of times as long as each re-solve. So an optimum that
misses the strict check by round-off alone is reported at the level `tolerance`, until the bounds or the matrix change.
"""

from __future__ import annotations

import numpy as np

from formalsimplex.base.tolerances import DOUBTFUL_OBJECTIVE, STRICT_GAP, STRICT_SHARE
from formalsimplex.driver.evidence import Candidate, proven_strictly, within_tolerance
from formalsimplex.driver.job import Job
from formalsimplex.driver.whole import WholeModel
from formalsimplex.model.result import Result, Status
from formalsimplex.model.standard_form import StandardForm
from formalsimplex.proof.faults import GAP, NO_CONTRADICTION, NOISE, VIOLATION
from formalsimplex.proof.strict import StrictCheck
from formalsimplex.simplex.engine import Verdict


class KnifeEdge:
    """What a session remembers of it."""

    def __init__(self) -> None:
        self._form: StandardForm | None = None

    def is_known(self, form: StandardForm) -> bool:
        known = self._form
        if known is None or known.matrix is not form.matrix:
            return False
        return np.array_equal(known.lower, form.lower) and np.array_equal(known.upper, form.upper)

    def found(self, job: Job, check: StrictCheck, refused: list[Candidate]) -> Result | None:
        """The answer, if mending an optimum's last violation has led to a contradiction of round-off's size."""
        if not refused or refused[-1].status != Status.INFEASIBLE or check.fault != NO_CONTRADICTION:
            return None
        for candidate in reversed(refused):
            if candidate.status == Status.OPTIMAL and (result := _but_for_round_off(job, check, candidate)):
                self._form = job.form
                return result
        return None

    def result(self, job: Job, whole: WholeModel, verdict: Verdict) -> Result | None:
        """For a model that is known to be on the edge. The strict check is still tried first."""
        if verdict.status == Status.OPTIMAL:
            for candidate in whole.candidates(verdict, refine_first=True):
                if result := _but_for_round_off(job, whole.check, candidate):
                    return result
        return None


def _but_for_round_off(job: Job, check: StrictCheck, candidate: Candidate) -> Result | None:
    """A violation is measured here against the largest value, where the strict check takes its own row's size."""
    if result := proven_strictly(job, check, candidate):
        return result
    if check.fault not in (VIOLATION, GAP, NOISE) or check.wrong_price > STRICT_GAP:
        return None
    unit = max(abs(check.objective), min(float(np.abs(job.form.cost).max()), 1.0))
    if (
        check.violation > STRICT_SHARE * np.abs(check.values).max()
        or check.gap + check.noise > DOUBTFUL_OBJECTIVE * unit
    ):
        return None
    return within_tolerance(job, candidate)
