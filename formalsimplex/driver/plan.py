"""The plan of a solve: which steps lie between the model and the loop.

It follows from the model and the options alone. Limits, questions and what was solved before have no say in it.
"""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from formalsimplex.base import tolerances
from formalsimplex.base.machine import usable_cores
from formalsimplex.model.options import RULES, Options
from formalsimplex.model.standard_form import Point, StandardForm
from formalsimplex.prepare.dualise import dual_rows
from formalsimplex.prepare.selection import Columns
from formalsimplex.simplex.sifting import WIDE

HAND_SIZE = 10  # The rows, and the columns, that a person would still pivot by hand.
HAND_RANGE = 1e4  # Well-scaled numbers lie between this and its inverse; bounds may reach its square.
MIN_PRESOLVE_NONZEROS = 1000  # With fewer, presolve takes longer than the pivots that it saves.
MIN_DUALISE_ROWS = 200  # With fewer, the factors are cheap whichever model is solved.
TALL = 8  # The rows of a model to those of its dual, from which the dual is solved.
MAX_THREADS = 8
SMALL_TREE = 3000  # Nodes.
DENSE_SHARE = 0.3  # With this share of nonzeros, the LU and its solves are as full as the tableau itself.
LARGEST_DENSE = 2**28  # Entries: 2 GiB, and as much again during a refactorisation.


class Plan(NamedTuple):
    """`sift` holds if the reduced model is wide.

    In a `portfolio`, `barrier` and `fold` say which runs take part beside the pivots. Without one, the barrier runs
    first if it is set.
    """

    dualise: bool = False
    presolve: bool = False
    sift: bool = False
    barrier: bool = False
    portfolio: bool = False
    fold: bool = False


def choose(form: StandardForm, options: Options, *, textbook: bool) -> Plan:
    if textbook:
        return Plan()
    rows = form.matrix.shape[0]
    # The two baselines and a user's own rule are there to be studied, so they get the model in its own shape.
    may_reshape = options.method in ("auto", "formal") and (options.rule is None or options.rule in RULES)
    may_reshape = may_reshape and not options.plain
    dualise = may_reshape and rows >= MIN_DUALISE_ROWS and TALL * dual_rows(form) <= rows
    # Loading a dense matrix for presolve takes longer than many pivots on it, and seldom finds anything.
    pays_to_presolve = len(form.matrix.value) >= MIN_PRESOLVE_NONZEROS and (dualise or not is_dense(form, "auto"))
    is_interior = bool(options.barrier) or not options.crossover
    is_left_to_us = options.method == "auto" and options.rule is None and not is_interior
    has_every_run = is_left_to_us and options.barrier is None
    return Plan(
        dualise=dualise,
        presolve=pays_to_presolve if options.presolve is None else options.presolve,
        sift=may_reshape,
        barrier=has_every_run or is_interior,
        portfolio=is_left_to_us,
        fold=has_every_run,
    )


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
    """Whether a solve that has no earlier basis takes its pivots as by hand."""
    if options.textbook or options.on_step:
        return True
    is_plain = not (options.presolve or options.barrier) and options.crossover and options.point is None
    return is_plain and options.scale and takes_textbook_pivots(form)


def choose_rule(options: Options) -> Any:
    """Projected steepest edge starts with exact weights from any basis for nothing, and is the fastest measured."""
    if options.rule is not None:
        return options.rule
    return "dantzig" if options.method == "dual" else "projected-steepest-edge"


def choose_side(for_primal: float, for_formal: float, slack: float, *, by_hand: bool = False) -> str:
    """Return the side that can skip phase 1, given by how much the basis is infeasible for each, and what is allowed.

    Where both can or neither, a course teaches the primal method, while the formal one is the faster on real models.
    """
    suits_primal = for_primal <= slack
    suits_formal = for_formal <= slack and not for_primal <= tolerances.FEASIBILITY < for_formal
    if suits_primal != suits_formal:
        return "primal" if suits_primal else "formal"
    return "primal" if by_hand else "formal"


def logical_violations(form: StandardForm) -> tuple[float, float]:
    """Return by how much the basis of all logicals is infeasible for the primal side, and for the formal one."""
    return Columns(form.matrix).logical_violations(form.cost, form.lower, form.upper)


def violations_at(form: StandardForm, start: Point) -> tuple[float, float]:
    """Return the same for any basic solution. A variable that can flip to its other bound is no violation."""
    is_unchecked = np.isinf(np.where(start.reduced_costs > 0, form.lower, form.upper))
    for_primal = np.maximum(form.lower - start.values, start.values - form.upper).max(initial=0.0)
    return float(for_primal), float(np.abs(start.reduced_costs[is_unchecked]).max(initial=0.0))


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


def threads(options: Options) -> int:
    """Return how many threads a solve may use."""
    return min(options.threads or MAX_THREADS, usable_cores())
