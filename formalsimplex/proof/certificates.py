"""Judge a Farkas vector or a ray on the user's own model. Both go through the one check of farkas.py.

A ray is a Farkas vector of the dual model. Its sums are the rows' activities, and the variables that they weigh are the
duals and reduced costs, which have a sign where the model has one bound. It shows that no duals that floats can hold
bound the objective.
"""

from __future__ import annotations

from functools import cached_property, partial
from math import inf
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from formalsimplex.base.arrays import Ints, Reals
from formalsimplex.base.deferred import Deferred, built
from formalsimplex.base.tolerances import CERTIFICATE_DROPS, COLLAPSED, DEPENDENT_EQUATION, STRICT_SHARE
from formalsimplex.linalg.lu.underdetermined import Underdetermined
from formalsimplex.model.decimals import matrix_ratios
from formalsimplex.model.matrix import Matrix
from formalsimplex.model.model import Model
from formalsimplex.model.standard_form import StandardForm, standard_form
from formalsimplex.proof.farkas import FarkasCheck
from formalsimplex.proof.integer_matrix import IntegerMatrix
from formalsimplex.proof.refusals import (
    ACCEPTED,
    NO_CONTRADICTION,
    NO_GAIN,
    NOT_EXACT,
    VIOLATION,
    WRONG_WEIGHT,
    Refusal,
)

MAX_MENDS = 3
_FOR_A_RAY = {NO_CONTRADICTION: NO_GAIN, WRONG_WEIGHT: VIOLATION}


class Judgement(NamedTuple):
    """`vector` is the certificate as it was judged: cleaned, and with a largest entry between 1 and 2.

    `weights` and `sizes` are those of its sums: one for each column, or for a ray each row. `gap` is the contradiction
    or the gain, and `gap_size` its size.
    """

    refusal: Refusal
    vector: Reals
    weights: Reals
    sizes: Reals
    gap: float
    gap_size: float

    @property
    def is_proven(self) -> bool:
        return self.refusal.code == ACCEPTED

    @property
    def holds_nearby(self) -> bool:
        """Whether it is true of a model within 1e-13, at least."""
        return self.refusal.code in (ACCEPTED, NOT_EXACT)

    @property
    def cancelling_sizes(self) -> Reals:
        """The size of each sum that is zero but for round-off, and 0 for the others."""
        return np.asarray(self.sizes * (np.abs(self.weights) <= STRICT_SHARE * self.sizes))


class CertificateJudge:
    """For all models that have the matrix of `source`, whose exact entries it keeps from one solve to the next."""

    def __init__(self, source: Model | Deferred[Model], matrix: Matrix) -> None:
        self._source, self._matrix = source, matrix

    @cached_property
    def _of_farkas(self) -> FarkasCheck:
        return FarkasCheck(IntegerMatrix(self._matrix, partial(_ratios, self._source, None)))

    @cached_property
    def _of_rays(self) -> FarkasCheck:
        by_rows = np.argsort(self._matrix.row, kind="stable")
        return FarkasCheck(IntegerMatrix(self._matrix.transposed(), partial(_ratios, self._source, by_rows)))

    def judge(self, form: StandardForm, vector: Reals, *, is_ray: bool) -> Judgement:
        """Try the vector without its smallest entries, which may be round-off, and last as it is."""
        check = self._for_rays(form) if is_ray else self._for_farkas(form)
        vector = normalised(vector)
        sizes, sums = np.abs(vector), form.matrix.shape[0 if is_ray else 1]
        best, kept = None, -1
        for least in CERTIFICATE_DROPS:
            if kept == (kept := int(np.count_nonzero(sizes > least))):
                continue
            holds = check.holds_nearby(vector, least)
            found = check.weights[sums:], check.weights[:sums], check.sizes[:sums], check.gap, check.gap_size
            if holds and check.is_proven():
                return Judgement(Refusal(), *found)
            if holds or best is None or not best.holds_nearby:
                best = Judgement(_refusal(check, form, is_ray=is_ray), *found)
        assert best is not None
        return best

    def mended(self, form: StandardForm, vector: Reals, least: float, *, is_ray: bool) -> Reals:
        """Return a vector beside this one in which the sums that have the wrong sign cancel, as far as floats can tell.

        Entries below `least` of the largest are dropped. It serves the solver, whose certificates may have lost digits.
        What comes of it is judged like any other vector.
        """
        check = self._for_rays(form) if is_ray else self._for_farkas(form)
        matrix, vector = check.integers.matrix, normalised(vector)
        for _ in range(MAX_MENDS):
            if check.holds_nearby(vector, least) or check.refusal != WRONG_WEIGHT:
                break
            vector = _corrected(matrix, check.weights, check.sizes, np.asarray(check.wrong_or_cancelling()))
        return vector

    def _for_farkas(self, form: StandardForm) -> FarkasCheck:
        self._of_farkas.load(form.lower, form.upper, form.cost[form.matrix.shape[1] :])  # Logicals cost nothing.
        return self._of_farkas

    def _for_rays(self, form: StandardForm) -> FarkasCheck:
        """The weights are (-A ray, ray), so the variables that they weigh are (-duals, reduced costs)."""
        n = form.matrix.shape[1]
        may_rise, may_fall = np.where(form.lower > -inf, inf, 0.0), np.where(form.upper < inf, inf, 0.0)
        lower, upper = -np.concatenate((may_rise[n:], may_fall[:n])), np.concatenate((may_fall[n:], may_rise[:n]))
        self._of_rays.load(lower, upper, form.cost[:n])
        return self._of_rays


def judged_on(model: Model, vector: Reals, *, is_ray: bool = False) -> Judgement:
    return CertificateJudge(model, model.matrix).judge(standard_form(model), vector, is_ray=is_ray)


def _ratios(source: Model | Deferred[Model], order: NDArray[np.intp] | None, at: Ints) -> list[tuple[int, int]]:
    """`order` gives the model's position of each nonzero, if that is another."""
    return matrix_ratios(built(source), at if order is None else order[at].astype(np.int32))


def _corrected(matrix: Matrix, weights: Reals, sizes: Reals, sums: Ints) -> Reals:
    """Take these sums to zero by one solve, in which each unknown is the share by which a multiplier changes."""
    multipliers = weights[matrix.shape[1] :]
    part = matrix.with_columns(sums.astype(np.intp))
    equations = part.entry_columns()
    terms = part.value * multipliers[part.row] / sizes[sums][equations]
    system = Underdetermined(Matrix.from_entries(part.shape, part.row, equations, terms), DEPENDENT_EQUATION)
    shares = np.zeros(len(multipliers))
    chosen = sums[np.asarray(system.chosen)[: system.rank]]
    system.solve(weights[chosen] / sizes[chosen], shares)
    return np.asarray(multipliers * np.where(np.abs(1.0 + shares) > COLLAPSED, 1.0 + shares, 0.0))


def normalised(vector: Reals) -> Reals:
    """Scale to a largest entry between 1 and 2. The factor is a power of two, so nothing is rounded."""
    scaled: Reals = np.ldexp(vector, 1 - np.frexp(np.abs(vector).max(initial=0.0))[1]) + 0.0
    return scaled


def _refusal(check: FarkasCheck, form: StandardForm, *, is_ray: bool) -> Refusal:
    if not is_ray:
        return Refusal(check.refusal, check.culprit, check.amount)
    return Refusal(_FOR_A_RAY.get(check.refusal, check.refusal), form.matrix.shape[1] + check.culprit, check.amount)
