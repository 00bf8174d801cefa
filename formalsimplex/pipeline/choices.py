"""Check a solve's options, and settle what they leave to the solver."""

from __future__ import annotations

import numbers

import numpy as np

from formalsimplex import tolerances
from formalsimplex.basis import Basis
from formalsimplex.model import Model
from formalsimplex.options import METHODS, TABLEAU_FORMS, Options
from formalsimplex.prepare.standard import Point, StandardForm, logical_places

HAND_SIZE = 10  # The rows, and the columns, that a person would still pivot by hand.
HAND_RANGE = 1e4  # Well-scaled numbers lie between this and its inverse; bounds may reach its square.
PRESOLVE_FROM = 1000  # With fewer nonzeros, presolve takes longer than the pivots that it saves.
WIDE = 10  # Columns to a row, from which a working set of a few for each row is a small part of them.
SIFT_FROM = 10_000  # With fewer columns, updating all prices costs less than the rounds of sifting do.
DENSE_SHARE = 0.3  # With this share of nonzeros, the LU and its solves are as full as the tableau itself.
LARGEST_DENSE = 2**28  # Entries: 2 GiB, and as much again during a refresh.


def check(model: Model, options: Options) -> None:
    if not isinstance(model, Model):
        raise TypeError(f"solve takes a Model, not {type(model).__name__}: see read, Model and from_pulp")
    if not isinstance(options.basis, Basis | None):
        raise TypeError(f"basis must be a result's basis or come from read_basis, not {type(options.basis).__name__}")
    for name, valid in (("method", METHODS), ("tableau_form", TABLEAU_FORMS)):
        if getattr(options, name) not in valid:
            raise ValueError(f"unknown {name} {getattr(options, name)!r}: choose from {', '.join(valid)}")
    _check_numbers(options)
    if options.presolve and (options.textbook or options.on_step):
        raise ValueError("textbook pivots and presolve exclude each other")
    if model.integer.any() and not options.relax:
        raise ValueError("the model has integer variables: pass relax=True to solve its linear relaxation")
    if options.tableau_form == "dense" and model.rows * model.columns > LARGEST_DENSE:
        raise ValueError(f"a dense tableau of {model.rows} x {model.columns} is too large: use the sparse form")


def _check_numbers(options: Options) -> None:
    for name, kind in (("time_limit", numbers.Real), ("iteration_limit", numbers.Integral), ("seed", numbers.Integral)):
        value = getattr(options, name)
        if not (value is None and name != "seed") and not (isinstance(value, kind) and float(value) >= 0):
            raise ValueError(f"{name} must be a {'number' if kind is numbers.Real else 'whole number'}, 0 or more")


def takes_textbook_pivots(model: Model) -> bool:
    """Whether the model is small and well scaled enough that someone may be following it by hand."""
    if max(model.rows, model.columns) > HAND_SIZE:
        return False
    entries = np.abs(np.concatenate((model.matrix.value, model.cost[model.cost != 0])))
    bounds = np.abs(np.concatenate((model.lower, model.upper, model.row_lower, model.row_upper)))
    bounds = bounds[(bounds > 0) & (bounds < np.inf)]
    least = min(entries.min(initial=1.0), bounds.min(initial=1.0))
    return bool(max(1 / least, entries.max(initial=1.0), bounds.max(initial=1.0) / HAND_RANGE) <= HAND_RANGE)


def is_textbook(model: Model, options: Options) -> bool:
    if options.textbook or options.on_step:
        return True
    return not options.presolve and options.scale and takes_textbook_pivots(model)


def default_rule(method: str) -> str:
    return "dantzig" if method == "dual" else "projected-steepest-edge"


def presolves(model: Model, options: Options) -> bool:
    if options.presolve is None:
        return model.nonzeros >= PRESOLVE_FROM and not is_textbook(model, options)
    return options.presolve


def choose_method(form: StandardForm, start: Point | None, *, by_hand: bool) -> str:
    """The side that can skip phase 1 from `start`, which is None for the logical basis.

    A course teaches the formal method for a dual feasible start only. Otherwise it is the faster side from a cold
    start, even one that is feasible, since its long steps and its edge weights serve real models better.
    """
    if start is None and not by_hand:
        return "formal"
    if start is None:
        start = _logical_start(form)
    slack = tolerances.FEASIBILITY
    is_feasible = (start.values >= form.lower - slack).all() and (start.values <= form.upper + slack).all()
    bound = np.where(start.reduced_costs > 0, form.lower, form.upper)
    is_dual_feasible = np.isfinite(bound[np.abs(start.reduced_costs) > slack]).all()
    return "primal" if is_feasible or (by_hand and not is_dual_feasible) else "formal"


def _logical_start(form: StandardForm) -> Point:
    matrix, columns = form.matrix, form.matrix.shape[1]
    x = np.select([np.isfinite(form.lower), np.isfinite(form.upper)], [form.lower, form.upper])[:columns]
    activities = np.bincount(matrix.row, matrix.value * x[matrix.entry_columns()], matrix.shape[0])
    return Point(logical_places(form), np.concatenate((x, activities)), form.cost)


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
    return rows * columns <= LARGEST_DENSE and len(form.matrix.value) >= DENSE_SHARE * rows * columns
