"""Refuse the arguments of a solve that cannot be meant, naming each."""

from __future__ import annotations

import numbers
from collections.abc import Iterable, Mapping, Sequence
from math import isnan
from typing import Any

from formalsimplex.driver.plan import LARGEST_DENSE
from formalsimplex.model.basis import Basis
from formalsimplex.model.model import Model, unfixed_integers
from formalsimplex.model.options import METHODS, TABLEAU_FORMS, Options

_NEED_A_BASIS = ("ranging", "optima", "exact", "textbook", "basis", "point")
_NUMBERS: tuple[tuple[str, Any, int], ...] = (
    ("time_limit", numbers.Real, 0),
    ("iteration_limit", numbers.Integral, 0),
    ("seed", numbers.Integral, 0),
    ("threads", numbers.Integral, 1),
    ("optima", numbers.Integral, 1),
)


def check_arguments(model: Model, options: Options) -> None:
    if not isinstance(model, Model):
        raise TypeError(f"solve takes a Model, not {type(model).__name__}: see read, Model and from_pulp")
    check_options(options)
    if not options.relax and model.integer.any() and len(unfixed_integers(model)):
        raise ValueError("the model has integer variables: pass relax=True to solve its linear relaxation")
    if not options.crossover and len({objective.priority for objective in model.objectives}) > 1:
        raise ValueError("objectives of several priorities need a basis, and with no crossover there is none")
    check_size(model.matrix.shape, options)


def check_options(options: Options) -> None:
    if not isinstance(options.basis, Basis | None):
        raise TypeError(f"basis must be a result's basis or come from read_basis, not {type(options.basis).__name__}")
    if options.crossover not in (True, False):
        raise ValueError(f"crossover must be True or False, not {options.crossover!r}")
    for name in ("presolve", "barrier"):
        if getattr(options, name) not in (None, True, False):
            raise ValueError(f"{name} must be True, False or None, not {getattr(options, name)!r}")
        if getattr(options, name) and (options.textbook or options.on_step):
            raise ValueError(f"textbook pivots and {name} exclude each other")
    if options.point is not None and options.basis is not None:
        raise ValueError("a solve starts from a basis or from a point, not from both")
    check_one_solve(options)


def patterns(hold: str | Sequence[str]) -> tuple[str, ...]:
    listed = (hold,) if isinstance(hold, str) else tuple(hold) if isinstance(hold, Iterable) else (hold,)
    if not all(isinstance(pattern, str) for pattern in listed):
        raise ValueError("hold must be a shell pattern of row names, or a sequence of them")
    return listed


def check_size(shape: tuple[int, int], options: Options) -> None:
    if options.tableau_form == "dense" and shape[0] * shape[1] > LARGEST_DENSE:
        raise ValueError(f"a dense tableau of {shape[0]} x {shape[1]} is too large: use the sparse form")


def check_one_solve(options: Options) -> None:
    """Check the options that may differ from one solve of a `Solver` to the next."""
    for name, valid in (("method", METHODS), ("tableau_form", TABLEAU_FORMS)):
        if getattr(options, name) not in valid:
            raise ValueError(f"unknown {name} {getattr(options, name)!r}: choose from {', '.join(valid)}")
    if not (options.cutoff is None or (isinstance(options.cutoff, numbers.Real) and not isnan(options.cutoff))):
        raise ValueError(f"cutoff must be a number, not {options.cutoff!r}")
    if not options.crossover:
        _check_without_crossover(options)
    check_numbers(options)


def check_numbers(options: Options) -> None:
    for name, kind, least in _NUMBERS:
        value = getattr(options, name)
        is_absent = value is None and name != "seed"
        if not (is_absent or ((type(value) is int or isinstance(value, kind)) and value >= least)):
            raise ValueError(
                f"{name} must be a {'number' if kind is numbers.Real else 'whole number'}, {least} or more"
            )
    if options.hold and not (options.repair or options.explain):
        raise ValueError("hold names the rows that are taken as given, so it needs repair=True or explain=True")


def _check_without_crossover(options: Options) -> None:
    if options.barrier is not None and not options.barrier:
        raise ValueError("crossover=False takes the barrier's point, so it excludes barrier=False")
    if name := needing_a_basis(options._asdict()):
        raise ValueError(f"{name} needs a basis, and with crossover=False there is none")


def needing_a_basis(given: Mapping[str, Any]) -> str | None:
    """Return the first of these options that is set and needs a basis, if there is one."""
    return next((name for name in _NEED_A_BASIS if given.get(name) is not None and given[name] is not False), None)
