"""Is a Farkas vector or a ray true of the user's own model?

The strict check shows that it is true of a model within 1e-13. That is too little: any model with a redundant equation
lies that close to an infeasible one, and any with a free direction to an unbounded one. What the check excuses are the
*undecided* sums, those that are zero but for round-off. So the certificate's twin is computed, in which they are zero
exactly, and that is checked again. All other sums have signs that round-off cannot turn.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from formalsimplex.base.arrays import Ints, Reals
from formalsimplex.base.tolerances import CERTIFICATE_NOISE, STRICT_SHARE
from formalsimplex.model.standard_form import StandardForm
from formalsimplex.proof.strict import StrictCheck

MAX_ROUNDS = 4  # A twin may leave other sums undecided. One round is usual.
# What a twin may cost. An operation takes half a microsecond, so a large model's may take as long as reading it.
MIN_OPERATIONS, OPERATIONS_PER_NONZERO = 100_000, 2


class Judgement(NamedTuple):
    """Of a certificate that has passed the strict check. `vector` is the one that was judged, cleaned.

    It *leans on round-off* if most of its contradiction or gain comes from entries that are tiny beside the others.
    """

    vector: Reals
    is_proven: bool
    leans_on_round_off: bool


def judge(check: StrictCheck, form: StandardForm, vector: Reals, *, is_ray: bool, screens: bool) -> Judgement | None:
    """None if the strict check refuses, which then holds the reason.

    If it `screens`, a certificate that leans on round-off is not proven, and no twin is sought for it.
    """
    return (_Ray if is_ray else _Farkas)(check, form).judge(vector, screens)


def leans_on_round_off(form: StandardForm, vector: Reals, *, is_ray: bool) -> bool:
    kind = _Ray if is_ray else _Farkas
    return kind(StrictCheck(form.matrix), form).leans_on_round_off(vector)


class _Kind(ABC):
    """Nonzero k of the matrix multiplies entry `entries[k]` of the certificate, and is a term of sum `sums[k]`."""

    entries: Ints
    sums: Ints
    sum_count: int

    def __init__(self, check: StrictCheck, form: StandardForm) -> None:
        self.check, self.form, self.columns = check, form, form.matrix.shape[1]

    @abstractmethod
    def cleaned(self, vector: Reals) -> Reals | None:
        """As the strict check has passed it, or None."""

    @abstractmethod
    def gain(self, vector: Reals) -> float:
        """The contradiction, or the fall of the objective."""

    @abstractmethod
    def matters(self, vector: Reals, undecided_sizes: Reals) -> NDArray[np.bool_]:
        """For each sum: could its round-off overturn the verdict?"""

    def judge(self, given: Reals, screens: bool) -> Judgement | None:
        if (vector := self.cleaned(given)) is None:
            return None
        leans = self.leans_on_round_off(vector)
        if leans and screens:
            return Judgement(vector, False, leans)
        try:
            twin = self.true_twin(vector)
        except _TooDear:  # Then the screen is all that there is.
            return Judgement(vector, not leans, leans)
        return Judgement(vector if twin is None else twin, twin is not None, leans)

    def true_twin(self, vector: Reals) -> Reals | None:
        cancelled, is_twin = np.zeros(self.sum_count, bool), True
        for _ in range(MAX_ROUNDS):
            undecided = self.undecided(vector)
            if is_twin and not (undecided & ~cancelled).any():
                return vector
            cancelled |= undecided
            twin = self.twin(vector, cancelled)
            if (cleaned := self.cleaned(twin)) is None:
                return None
            vector, is_twin = cleaned, np.array_equal(cleaned, twin)
        return None

    def sums_and_sizes(self, vector: Reals) -> tuple[Reals, Reals]:
        terms = self.form.matrix.value * vector[self.entries]
        sums, sizes = (np.bincount(self.sums, each, self.sum_count) for each in (terms, np.abs(terms)))
        return np.asarray(sums, np.float64), np.asarray(sizes, np.float64)

    def undecided(self, vector: Reals) -> NDArray[np.bool_]:
        sums, sizes = self.sums_and_sizes(vector)
        sizes[np.abs(sums) > 2 * STRICT_SHARE * sizes] = 0.0
        return (sizes > 0) & self.matters(vector, sizes)

    def twin(self, vector: Reals, cancelled: NDArray[np.bool_]) -> Reals:
        from formalsimplex.proof.twin import twin_of

        values = self.form.matrix.value
        used = np.flatnonzero(cancelled[self.sums] & (vector != 0)[self.entries])
        operations = MIN_OPERATIONS + OPERATIONS_PER_NONZERO * len(values) - len(used)
        if (twin := twin_of(vector, self.sums[used], self.entries[used], values[used], operations)) is None:
            raise _TooDear
        return twin

    def leans_on_round_off(self, vector: Reals) -> bool:
        largest = np.zeros(len(vector))
        np.maximum.at(largest, self.entries, np.abs(self.form.matrix.value))
        weights = np.abs(vector) * largest
        is_noise = (weights > 0) & (weights < CERTIFICATE_NOISE * weights.max(initial=0.0))
        return bool(is_noise.any()) and not self.gain(np.where(is_noise, 0.0, vector)) >= self.gain(vector) / 2


class _TooDear(Exception):
    pass


class _Farkas(_Kind):
    def __init__(self, check: StrictCheck, form: StandardForm) -> None:
        super().__init__(check, form)
        self.entries, self.sums, self.sum_count = form.matrix.row, form.matrix.entry_columns(), self.columns

    def cleaned(self, vector: Reals) -> Reals | None:
        return self.check.reduced_costs[self.columns :] if self.check.farkas(vector) else None

    def gain(self, vector: Reals) -> float:
        sums, sizes = self.sums_and_sizes(vector)
        weights = np.concatenate((np.where(np.abs(sums) > STRICT_SHARE * sizes, -sums, 0.0), vector))
        limits = np.where(weights > 0, self.form.lower, self.form.upper)
        return float(weights @ np.where(np.isfinite(limits), limits, 0.0))

    def matters(self, vector: Reals, undecided_sizes: Reals) -> NDArray[np.bool_]:
        """A column between two bounds can only do so much."""
        reach = np.maximum(np.abs(self.form.lower), np.abs(self.form.upper))[: self.columns]
        harm = 4 * STRICT_SHARE * undecided_sizes * np.where(undecided_sizes > 0, reach, 0.0)
        return np.asarray(harm * np.count_nonzero(undecided_sizes) >= self.gain(vector) / 2)


class _Ray(_Kind):
    def __init__(self, check: StrictCheck, form: StandardForm) -> None:
        super().__init__(check, form)
        self.entries, self.sums, self.sum_count = form.matrix.entry_columns(), form.matrix.row, form.matrix.shape[0]

    def cleaned(self, vector: Reals) -> Reals | None:
        return self.check.values[: self.columns] if self.check.ray(vector) else None

    def gain(self, vector: Reals) -> float:
        return -float(self.form.cost[: self.columns] @ vector)

    def matters(self, vector: Reals, undecided_sizes: Reals) -> NDArray[np.bool_]:
        return np.asarray((np.isfinite(self.form.lower) | np.isfinite(self.form.upper))[self.columns :])
