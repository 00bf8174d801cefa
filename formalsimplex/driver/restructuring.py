"""Carry an engine over to a model that has gained or lost rows and columns, or has other entries.

A new row is a new column of the formal tableau, so each edit is written once. A line that is added starts as a
*column* of one side's tableau: a nonbasic variable, or a basic logical. A line that is removed must be one too, and
otherwise is first pivoted there by a ratio test, which keeps that side feasible.
"""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from formalsimplex.base.arrays import Flags, Ints, Reals
from formalsimplex.base.basis_status import is_nonbasic
from formalsimplex.base.scans import basic_first
from formalsimplex.base.tolerances import BACK_OFF_SHARE, FEASIBILITY, MIN_PIVOT
from formalsimplex.driver import plan
from formalsimplex.driver.model_engine import ModelEngine
from formalsimplex.driver.renumbering import carried_statuses, destinations_of, renumbered
from formalsimplex.driver.request import Request
from formalsimplex.linalg.columns import AllColumns
from formalsimplex.model.matrix import Matrix
from formalsimplex.prepare.curtis_reid import extended_factors, scaled_matrix
from formalsimplex.prepare.scaling import MatrixScaling
from formalsimplex.simplex.engine import Engine
from formalsimplex.simplex.side import Side
from formalsimplex.tableau.revised import RevisedTableau

MAX_PIVOTED_OUT = 50  # Each takes a pass over the model. More are left to one repair of the basis.


def restructured(request: Request, old: ModelEngine, index_map: Ints, has_same_entries: bool) -> ModelEngine:
    """Return an engine for the edited model, and use `old` up.

    If `has_same_entries`, no entry has changed where old rows and columns cross.
    """
    engine, matrix = old.engine, request.form.matrix
    destinations, removed = destinations_of(index_map, len(engine.statuses))
    if removed:
        _pivot_out_removed(engine, destinations < 0)
    statuses = carried_statuses(engine.statuses, index_map, matrix.shape[1])
    if old.scaling is None or old.scaling.is_outgrown_by(matrix):
        return ModelEngine.open(request, statuses)
    factors = extended_factors(matrix, old.scaling.factors, index_map)
    scaling = MatrixScaling(scaled_matrix(matrix, factors), factors, old.scaling.entries_seen)
    # New rows would come last.
    has_same_rows = engine.basic.size == matrix.shape[0] and (not matrix.shape[0] or index_map[-1] >= 0)
    keeps_factors = has_same_entries and has_same_rows and not plan.is_dense(request.form, request.options.tableau_form)
    tableau = _with_old_factors(engine, scaling.matrix, destinations, statuses) if keeps_factors else None
    new = ModelEngine.open(request, statuses, scaling, tableau)
    if engine.last_side is not None and not new.engine.repairs:
        new.engine.turn_to(engine.last_side.method).inherit(engine.last_side, index_map)
    return new


def _with_old_factors(engine: Engine, matrix: Matrix, destinations: Ints, statuses: Flags) -> RevisedTableau | None:
    basic, (header, count) = renumbered(engine.basic.variable, destinations), basic_first(statuses)
    if not isinstance(engine.tableau, RevisedTableau) or basic is None:
        return None
    nonbasic = header[count:]
    return RevisedTableau(AllColumns(matrix), basic, nonbasic, engine.tableau)


@np.errstate(all="ignore")
def _pivot_out_removed(engine: Engine, is_removed: NDArray[np.bool_]) -> None:
    """A logical that goes must be basic, and enters on the primal side. A column must be nonbasic: the formal side."""
    columns = engine.form.matrix.shape[1]
    is_logical = np.arange(len(is_removed)) >= columns
    misplaced = np.flatnonzero(is_removed & (is_nonbasic(engine.statuses) == is_logical))
    for variable in misplaced.tolist() if len(misplaced) <= MAX_PIVOTED_OUT else ():
        keeper = engine.last_side or engine.turn_to("formal")
        keeper.compute_solution()
        r, s = _pivot_for(engine, variable, is_removed)
        is_done = min(r, s) >= 0 and _exchange(keeper, r, s)
        engine.basic.sync_statuses()
        engine.nonbasic.sync_statuses()
        engine.change_levels(engine.form)
        if not is_done:
            engine.refactorise()
            engine.last_side = None
            return


def _exchange(side: Side, r: int, s: int) -> bool:
    """On the side whose edge weights are current, whichever side chose the pivot."""
    is_done: bool = side.loop.exchange_at(r, s) if side.is_primal else side.loop.exchange_at(s, r)
    return is_done


def _pivot_for(engine: Engine, variable: int, is_removed: NDArray[np.bool_]) -> tuple[int, int]:
    """Its row and column in the primal tableau. Either is -1 if there is none."""
    is_basic = not is_nonbasic(engine.statuses[variable])
    own, others = (engine.basic, engine.nonbasic) if is_basic else (engine.nonbasic, engine.basic)
    found = np.flatnonzero(np.asarray(own.variable) == variable)
    rates: Reals = -(engine.tableau.formal() if is_basic else engine.tableau).column_array(int(found[0]))
    rates[is_removed.take(others.variable)] = 0.0
    value = np.asarray(others.value)
    blocker = _nearest_blocker(rates, value - others.low, others.high - value)
    return (int(found[0]), blocker) if is_basic else (blocker, int(found[0]))


def _nearest_blocker(rates: Reals, below: Reals, above: Reals) -> int:
    """In either direction, among the entries that are safe pivots. Ties go to the largest."""
    sizes = np.abs(rates)
    safe = np.flatnonzero(sizes >= max(BACK_OFF_SHARE**3 * sizes.max(initial=0.0), MIN_PIVOT))
    if not len(safe):
        return -1
    steps = (np.minimum(below, above)[safe].clip(0.0) + FEASIBILITY) / sizes[safe]
    return int(safe[steps.argmin() if np.isfinite(steps).any() else sizes[safe].argmax()])
