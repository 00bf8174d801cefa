"""Refuse the arguments of a solve that cannot be meant, naming each."""

from __future__ import annotations

import numbers

from formalsimplex.driver.plan import LARGEST_DENSE
from formalsimplex.model.basis import Basis
from formalsimplex.model.model import Model, unfixed_integers
from formalsimplex.model.options import METHODS, TABLEAU_FORMS, Options


def check_arguments(model: Model, options: Options) -> None:
    if not isinstance(model, Model):
        raise TypeError(f"solve takes a Model, not {type(model).__name__}: see read, Model and from_pulp")
    check_options(options)
    if not options.relax and model.integer.any() and len(unfixed_integers(model)):
        raise ValueError("the model has integer variables: pass relax=True to solve its linear relaxation")
    check_size(model.matrix.shape, options)


def check_options(options: Options) -> None:
    if not isinstance(options.basis, Basis | None):
        raise TypeError(f"basis must be a result's basis or come from read_basis, not {type(options.basis).__name__}")
    for name, valid in (("method", METHODS), ("tableau_form", TABLEAU_FORMS)):
        if getattr(options, name) not in valid:
            raise ValueError(f"unknown {name} {getattr(options, name)!r}: choose from {', '.join(valid)}")
    if options.presolve not in (None, True, False):
        raise ValueError(f"presolve must be True, False or None, not {options.presolve!r}")
    check_numbers(options)
    if options.presolve and (options.textbook or options.on_step):
        raise ValueError("textbook pivots and presolve exclude each other")


def check_size(shape: tuple[int, int], options: Options) -> None:
    if options.tableau_form == "dense" and shape[0] * shape[1] > LARGEST_DENSE:
        raise ValueError(f"a dense tableau of {shape[0]} x {shape[1]} is too large: use the sparse form")


def check_numbers(options: Options) -> None:
    if (
        options.time_limit is None
        and options.iteration_limit is None
        and type(options.seed) is int
        and options.seed >= 0
    ):
        return
    for name, kind in (("time_limit", numbers.Real), ("iteration_limit", numbers.Integral), ("seed", numbers.Integral)):
        value = getattr(options, name)
        if not (value is None and name != "seed") and not (isinstance(value, kind) and getattr(options, name) >= 0):
            raise ValueError(f"{name} must be a {'number' if kind is numbers.Real else 'whole number'}, 0 or more")
