"""Settle what a solve's options leave to the solver, from the model's structure."""

from __future__ import annotations

from typing import Any

import numpy as np

from formalsimplex import tolerances
from formalsimplex.base.arrays import Reals
from formalsimplex.base.nonbasic import load_nonbasic_values, move_to_finite_bounds
from formalsimplex.options import Options
from formalsimplex.prepare.standard import Point, StandardForm, logical_statuses
from formalsimplex.simplex.engine import Engine

HAND_SIZE = 10  # The rows, and the columns, that a person would still pivot by hand.
HAND_RANGE = 1e4  # Well-scaled numbers lie between this and its inverse; bounds may reach its square.
PRESOLVE_FROM = 1000  # With fewer nonzeros, presolve takes longer than the pivots that it saves.
WIDE = 10  # Columns to a row, from which a working set of a few for each row is a small part of them.
SIFT_FROM = 10_000  # With fewer columns, updating all prices costs less than the rounds of sifting do.
MANY_FAULTS = 30  # Values and prices outside their intervals. An edit to a solved model leaves fewer than this,
FAULTS_PER_ROW = 0.02  # and this many for each row.
DENSE_SHARE = 0.3  # With this share of nonzeros, the LU and its solves are as full as the tableau itself.
LARGEST_DENSE = 2**28  # Entries: 2 GiB, and as much again during a refresh.


def takes_textbook_pivots(form: StandardForm) -> bool:
    """Whether the model is small and well scaled enough that someone may be following it by hand."""
    if max(form.matrix.shape) > HAND_SIZE:
        return False
    entries = np.abs(np.concatenate((form.matrix.value, form.cost[form.cost != 0])))
    bounds = np.abs(np.concatenate((form.lower, form.upper)))
    bounds = bounds[(bounds > 0) & (bounds < np.inf)]
    least = min(entries.min(initial=1.0), bounds.min(initial=1.0))
    return bool(max(1 / least, entries.max(initial=1.0), bounds.max(initial=1.0) / HAND_RANGE) <= HAND_RANGE)


def is_textbook(form: StandardForm, options: Options) -> bool:
    if options.textbook or options.on_step:
        return True
    return not options.presolve and options.scale and takes_textbook_pivots(form)


def choose_rule(options: Options) -> Any:
    """Projected steepest edge starts with exact weights from any basis for nothing, and is the fastest measured."""
    if options.rule is not None:
        return options.rule
    return "dantzig" if options.method == "dual" else "projected-steepest-edge"


def presolves(form: StandardForm, options: Options) -> bool:
    if options.presolve is None:
        return len(form.matrix.value) >= PRESOLVE_FROM and not is_textbook(form, options)
    return options.presolve


def is_nearly_optimal(engine: Engine) -> bool:
    return max(engine.violations()) <= tolerances.NEARLY_FEASIBLE


def is_far_from_the_end(engine: Engine) -> bool:
    """Whether so much is left to mend that presolve and a perturbation will pay, as they do from no basis at all."""
    engine.violations()
    faults = sum(axis.count_violations(tolerances.NEARLY_FEASIBLE) for axis in (engine.basic, engine.nonbasic))
    return faults > MANY_FAULTS + FAULTS_PER_ROW * engine.basic.size


def choose_method(form: StandardForm, start: Point | None, *, by_hand: bool) -> str:
    """The side that can skip phase 1 from `start`, which is None for the logical basis.

    Where both can or neither, a course teaches the primal method, while the formal one is the faster on real models.
    """
    slack = tolerances.FEASIBILITY
    reduced_costs = form.cost if start is None else start.reduced_costs
    is_unchecked = ((reduced_costs > slack) & np.isinf(form.lower)) | ((reduced_costs < -slack) & np.isinf(form.upper))
    is_dual_feasible = not is_unchecked.any()
    if by_hand and not is_dual_feasible:
        return "primal"
    if is_dual_feasible and not by_hand:
        return "formal"
    values = _logical_values(form) if start is None else start.values
    return "primal" if ((values >= form.lower - slack) & (values <= form.upper + slack)).all() else "formal"


def _logical_values(form: StandardForm) -> Reals:
    statuses, values, columns = logical_statuses(form), np.empty(len(form.cost)), form.matrix.shape[1]
    move_to_finite_bounds(statuses, form.lower, form.upper)
    load_nonbasic_values(statuses, form.lower, form.upper, values)
    values[columns:] = form.matrix.times(values[:columns])
    return values


def is_wide(form: StandardForm) -> bool:
    """Whether to sift: most columns must be of the kind that a working set can leave out."""
    rows, columns = form.matrix.shape
    if columns < SIFT_FROM:
        return False
    resting = int(np.count_nonzero((form.lower[:columns] == 0) & (form.cost[:columns] >= 0)))
    return resting >= WIDE * max(rows, columns - resting)


def is_dense(form: StandardForm, tableau_form: str) -> bool:
    if tableau_form != "auto":
        return tableau_form == "dense"
    rows, columns = form.matrix.shape
    area = rows * columns
    return area <= LARGEST_DENSE and len(form.matrix.value) >= DENSE_SHARE * area
