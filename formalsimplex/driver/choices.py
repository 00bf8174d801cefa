"""Settle what a solve's options leave to the solver, from the model's structure."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

from formalsimplex.base import tolerances
from formalsimplex.base.arrays import Reals
from formalsimplex.model.options import RULES, Options
from formalsimplex.model.standard_form import Point, StandardForm
from formalsimplex.prepare.dualise import dual_rows
from formalsimplex.prepare.selection import Columns
from formalsimplex.simplex.engine import Engine
from formalsimplex.tableau.network.arcs import Arcs

HAND_SIZE = 10  # The rows, and the columns, that a person would still pivot by hand.
HAND_RANGE = 1e4  # Well-scaled numbers lie between this and its inverse; bounds may reach its square.
MIN_PRESOLVE_NONZEROS = 1000  # With fewer nonzeros, presolve takes longer than the pivots that it saves.
MIN_DUALISE_ROWS = 200  # Rows. With fewer, the factors are cheap whichever model is solved.
TALL = 8  # The rows of a model to those of its dual, from which the dual is solved.
SMALL_TREE = 3000  # Nodes.
WIDE = 10  # Columns to a row, from which a working set of a few for each row is a small part of them.
MIN_SIFTING_COLUMNS = 10_000  # With fewer columns, updating all prices costs less than the rounds of sifting do.
MIN_HELD_ROWS = 2000  # Rows of the held model. With fewer, a dense column of the tableau costs less than the rounds do.
LONG = 10  # A linking column has this many times the usual number of entries.
LINKED_SHARE = 0.2  # Of the rows, which the linking columns must reach between them.
ONE_WAY = 0.8  # The `loosening` of a capacity. Most linking columns must be such, or few held values are feasible.
MAX_LINKING = 120  # The rounds grow with the linking columns, and at about this many they have used up the gain.
MAX_OWN_ROWS = 500  # Rows of linking columns alone. They are in each round's dense master problem.
RELAX_FROM = 2000  # Nodes of all commodities together.
MAX_NODES = 1000  # Of one commodity. In larger networks each round of tolls takes too many pivots.
MANY_FAULTS = 30  # Values and prices outside their intervals. An edit to a solved model leaves fewer than this,
FAULTS_PER_ROW = 0.02  # and this many for each row.
DENSE_SHARE = 0.3  # With this share of nonzeros, the LU and its solves are as full as the tableau itself.
LARGEST_DENSE = 2**28  # Entries: 2 GiB, and as much again during a refactorisation.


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
        return len(form.matrix.value) >= MIN_PRESOLVE_NONZEROS and not is_textbook(form, options)
    return options.presolve


def is_nearly_optimal(engine: Engine) -> bool:
    return max(engine.violations()) <= tolerances.NEARLY_FEASIBLE


def faults_of_the_better_side(engine: Engine) -> int:
    """The variables that keep a basis from being nearly feasible."""
    engine.violations()
    return min(axis.count_violations(tolerances.ONCE_PERTURBED) for axis in (engine.basic, engine.nonbasic))


def is_far_from_the_end(engine: Engine) -> bool:
    """Whether so much is left to mend that presolve and a perturbation will pay, as they do from no basis at all."""
    engine.violations()
    faults = sum(axis.count_violations(tolerances.NEARLY_FEASIBLE) for axis in (engine.basic, engine.nonbasic))
    return faults > MANY_FAULTS + FAULTS_PER_ROW * engine.basic.size


def choose_method(
    form: StandardForm, start: Point | None, *, by_hand: bool, slack: float = tolerances.FEASIBILITY
) -> str:
    """The side that can skip phase 1 from `start`, which is None for the logical basis.

    Where both can or neither, a course teaches the primal method, while the formal one is the faster on real models.
    """
    if start is None:
        for_primal, for_formal = Columns(form.matrix).logical_violations(form.cost, form.lower, form.upper)
    else:
        for_primal = np.maximum(form.lower - start.values, start.values - form.upper).max(initial=0.0)
        is_unchecked = np.isinf(np.where(start.reduced_costs > 0, form.lower, form.upper))
        for_formal = np.abs(start.reduced_costs[is_unchecked]).max(initial=0.0)
    is_dual_feasible = for_formal <= slack and not for_primal <= tolerances.FEASIBILITY < for_formal
    if is_dual_feasible != by_hand:
        return "primal" if by_hand else "formal"
    return "primal" if for_primal <= slack else "formal"


def reshapes(options: Options) -> bool:
    """Whether a method may be given another model. The two baselines and a user's own rule get the model as it is."""
    return options.method in ("auto", "formal") and (options.rule is None or options.rule in RULES)


def dualises(form: StandardForm, options: Options) -> bool:
    rows = form.matrix.shape[0]
    return rows >= MIN_DUALISE_ROWS and reshapes(options) and TALL * dual_rows(form) <= rows


def sifts(form: StandardForm, options: Options) -> bool:
    """Most columns must be of the kind that a working set can leave out."""
    rows, columns = form.matrix.shape
    if columns < MIN_SIFTING_COLUMNS or not reshapes(options):
        return False
    resting = int(np.count_nonzero(may_rest(form)))
    return resting >= WIDE * max(rows, columns - resting)


def may_rest(form: StandardForm) -> NDArray[np.bool_]:
    """The columns with a bound of 0. One whose cost draws it to its other bound is better left to bound flipping."""
    cost, lower, upper = (levels[: form.matrix.shape[1]] for levels in (form.cost, form.lower, form.upper))
    rests: NDArray[np.bool_] = np.where(
        lower == 0, (cost >= 0) | (upper == np.inf), (upper == 0) & ((cost <= 0) | (lower == -np.inf))
    )
    return rests


def linking_columns(form: StandardForm, options: Options) -> NDArray[np.intp] | None:
    """The few long columns that tie the model together, if it pays to hold them at first.

    It does not if the other columns cost nothing, for then no round gives a slope. Nor does it if none of them joins
    two rows, for then the pivots are cheap as it is.
    """
    (rows, columns), lengths = form.matrix.shape, np.diff(form.matrix.start).astype(np.int64)
    if rows < MIN_HELD_ROWS or not reshapes(options):
        return None
    linking = np.flatnonzero(lengths * columns > LONG * len(form.matrix.value))
    if len(linking) > MAX_LINKING or lengths[linking].sum() < LINKED_SHARE * rows:
        return None
    if np.median(np.abs(loosening(form, linking))) < ONE_WAY:
        return None
    others = form.matrix.with_columns(np.delete(np.arange(columns), linking))
    row_lengths = np.bincount(others.row, minlength=rows)
    is_large = np.count_nonzero(row_lengths > 1) >= MIN_HELD_ROWS and np.count_nonzero(row_lengths == 0) <= MAX_OWN_ROWS
    joins_rows = np.bincount(others.entry_columns()[row_lengths[others.row] > 1]).max(initial=0) > 1
    return linking if is_large and joins_rows and np.delete(form.cost, linking).any() else None


def loosening(form: StandardForm, columns: NDArray[np.intp]) -> Reals:
    """For each column, from 1 if raising it loosens all its rows to -1 if lowering it does."""
    terms, n = form.matrix.with_columns(columns), form.matrix.shape[1]
    open_end = np.isinf(form.upper[n:]).astype(np.float64) - np.isinf(form.lower[n:])
    loosens = np.sign(terms.value) * open_end[terms.row]
    return np.asarray(np.add.reduceat(loosens, terms.start[:-1]) / np.diff(terms.start))


def coupling_rows(form: StandardForm, options: Options) -> NDArray[np.bool_] | None:
    """The capacities of a multicommodity flow. Its other rows are equations, and form a network.

    A capacity has an entry for each commodity, which tells how many nodes a commodity has.
    """
    rows, n = form.matrix.shape
    if rows < RELAX_FROM or not reshapes(options) or options.tableau_form != "auto" or not form.cost.any():
        return None
    is_capacity = np.isinf(form.lower[n:]) & np.isfinite(form.upper[n:])
    capacities, nodes = np.count_nonzero(is_capacity), np.count_nonzero(form.lower[n:] == form.upper[n:])
    if nodes < RELAX_FROM or capacities == 0 or capacities + nodes < rows:
        return None
    network = form.matrix.with_rows(~is_capacity)
    if not Arcs(network).find():
        return None
    loads = form.matrix.with_columns(np.flatnonzero(np.diff(network.start))).with_rows(is_capacity).value
    return is_capacity if (loads > 0).all() and nodes * capacities <= MAX_NODES * len(loads) else None


def use_network(form: StandardForm, options: Options, method: str) -> bool:
    """If the model is a network. Primal edge weights take a pass over the whole tree, which only many arcs outweigh."""
    rows, columns = form.matrix.shape
    has_cheap_weights = method != "primal" and options.rule != "steepest-edge"
    return options.tableau_form == "auto" and (has_cheap_weights or columns >= WIDE * rows or rows <= SMALL_TREE)


def is_dense(form: StandardForm, tableau_form: str) -> bool:
    if tableau_form != "auto":
        return tableau_form == "dense"
    rows, columns = form.matrix.shape
    area = rows * columns
    return area <= LARGEST_DENSE and len(form.matrix.value) >= DENSE_SHARE * area
