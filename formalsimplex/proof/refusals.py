"""The ways in which the strict check refuses, and what a person is told of each."""

from __future__ import annotations

from typing import NamedTuple

from formalsimplex.model.model import Model

ACCEPTED = 0
OUT_OF_RANGE = 1
VIOLATION = 2
DUAL_VIOLATION = 3
GAP = 4
NOISE = 5
NO_CONTRADICTION = 6
NO_GAIN = 7
WRONG_WEIGHT = 8
NOT_EXACT = 9

_WORDS = {
    OUT_OF_RANGE: "a number is too large or too small to be summed in floating point",
    VIOLATION: "{label} is broken by {amount:.3g}",
    DUAL_VIOLATION: "{label} has a price of {amount:.3g} toward a bound that it does not have",
    GAP: "the duals leave a gap of {amount:.3g}, most of it from {label}",
    NOISE: "round-off alone could move the objective by {amount:.3g}",
    NO_CONTRADICTION: "the rows combine to a contradiction of {amount:.3g} at most, which is within their round-off",
    NO_GAIN: "the objective improves along the ray by no more than round-off",
    WRONG_WEIGHT: "{label} has a weight of {amount:.3g} toward a bound that it does not have",
    NOT_EXACT: "the certificate's sums cancel in floating point, but not for the model's own decimals",
}


class Refusal(NamedTuple):
    """`code` is one of those above, about entry `culprit` of z = (x, A x). `amount` says by how much."""

    code: int = ACCEPTED
    culprit: int = 0
    amount: float = 0.0

    def text(self, model: Model) -> str:
        words = _WORDS[self.code]
        return words.format(label=label(model, self.culprit) if "{label}" in words else "", amount=abs(self.amount))


def label(model: Model, k: int) -> str:
    """What a message calls entry k of z = (x, A x)."""
    n = model.columns
    return f"column {model.column_names[k]!r}" if k < n else f"row {model.row_names[k - n]!r}"
