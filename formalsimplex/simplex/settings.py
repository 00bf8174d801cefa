"""What an engine is told: how to pivot, and how precisely."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

from formalsimplex.base import tolerances
from formalsimplex.simplex.rules.base import Rule
from formalsimplex.simplex.staircase import Axis
from formalsimplex.simplex.tally import Tally
from formalsimplex.tableau.base import WorkingTableau

RuleFactory = Callable[[WorkingTableau, Axis, Axis], Rule]


class Settings(NamedTuple):
    method: str  # "primal", "formal" or "dual"
    rule: RuleFactory
    dense: bool = False
    textbook: bool = False
    seed: int = 0
    network: bool = False  # A network may have its spanning tree as the tableau.
    is_followed: bool = False  # An observer hears of every iteration.
    plain: bool = False  # No long steps and no partial PRICE, which the classical dual simplex does not have.
    tally: Tally | None = None


class Precision(NamedTuple):
    """The tolerances for one run of one side.

    Rows that start within `shift_limit` of their intervals have their bounds shifted, in place of a phase 1. With
    `trusts_updates`, no refactorisation confirms a verdict on updated factors: the proof judges it.
    """

    feasibility: float = tolerances.FINAL_FEASIBILITY
    min_alpha: float = tolerances.MIN_ALPHA
    shift_limit: float = tolerances.NEARLY_FEASIBLE
    perturbs: bool = False
    trusts_updates: bool = True
