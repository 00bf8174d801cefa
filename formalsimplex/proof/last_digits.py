"""Last digits cut both ways, and this tells which of two answers a user wants. It has no say in what is proven.

The rounding of a model's entries can make a contradiction that was never meant, and it can let a point at 1e13 escape
one that is plain. Either way, what the last digits can do is a share of the terms that cancel in the certificate's
sums, and those are measured at the vertex where the certificate was found. For a ray they are measured at its duals.
"""

from __future__ import annotations

import numpy as np

from formalsimplex.base.arrays import Reals
from formalsimplex.base.tolerances import COMPUTED_DIGITS, LAST_DIGITS, PLAIN_CONTRADICTION, ROUNDED_DATA
from formalsimplex.model.matrix import Matrix
from formalsimplex.proof.certificates import Judgement


def comes_from_last_digits(judgement: Judgement, vertex: Reals) -> bool:
    """Whether the last digits of the entries could make this gap, although those of the bounds could not."""
    return ROUNDED_DATA * judgement.gap_size < judgement.gap <= LAST_DIGITS * _cancelling_terms(judgement, vertex)


def is_escaped_by_last_digits(judgement: Judgement, vertex: Reals, matrix: Matrix, *, is_ray: bool) -> bool:
    """Whether a certificate that is not proven has a plain gap, and computed numbers in the sums that should cancel."""
    if not judgement.holds_nearby or judgement.gap <= PLAIN_CONTRADICTION * _cancelling_terms(judgement, vertex):
        return False
    sums, entries = (matrix.row, matrix.entry_columns()) if is_ray else (matrix.entry_columns(), matrix.row)
    numbers = np.unique(matrix.value[(judgement.cancelling_sizes[sums] > 0) & (judgement.vector[entries] != 0)])
    return any(float(f"{number:.{COMPUTED_DIGITS - 1}g}") != number for number in numbers.tolist())


def _cancelling_terms(judgement: Judgement, vertex: Reals) -> float:
    return float(judgement.cancelling_sizes @ np.abs(vertex))
