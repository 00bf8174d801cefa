"""The ways in which the strict check refuses, and what a person is told of each."""

from __future__ import annotations

from formalsimplex.model.model import Model

ACCEPTED = 0
OUT_OF_RANGE = 1
VIOLATION = 2
DUAL_VIOLATION = 3
GAP = 4
NOISE = 5
NO_CONTRADICTION = 6
NO_GAIN = 7

_WORDS = {
    OUT_OF_RANGE: "a number is too large or too small to be summed in floating point",
    VIOLATION: "{label} is broken by {amount:.3g}",
    DUAL_VIOLATION: "{label} has a price of {amount:.3g} toward a bound that it does not have",
    GAP: "the duals leave a gap of {amount:.3g}, most of it from {label}",
    NOISE: "round-off alone could move the objective by {amount:.3g}",
    NO_CONTRADICTION: "the rows combine to a contradiction of {amount:.3g} at most, which is within their round-off",
    NO_GAIN: "the objective improves along the ray by no more than round-off",
}


LEANS_ON_ROUND_OFF = "the certificate rests on entries that are no larger than its round-off"
NO_TWIN = "the certificate's sums cancel in floating point, but not for the model's own decimals"


def refusal_text(model: Model, refusal: int, culprit: int, amount: float) -> str:
    words = _WORDS[refusal]
    return words.format(label=label(model, culprit) if "{label}" in words else "", amount=abs(amount))


def label(model: Model, k: int) -> str:
    """What a message calls entry k of z = (x, A x)."""
    n = model.columns
    return f"column {model.column_names[k]!r}" if k < n else f"row {model.row_names[k - n]!r}"
