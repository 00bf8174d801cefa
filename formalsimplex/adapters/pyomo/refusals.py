"""What keeps a Pyomo model from being a linear program, other than its expressions."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from pyomo import core
from pyomo.contrib.solver.common.util import IncompatibleModelError
from pyomo.network import Port
from pyomo.repn.util import categorize_valid_components

from formalsimplex.adapters import running

_READ = {core.Block, core.Constraint, core.Objective, core.SOSConstraint, core.Suffix, core.Var}
_PASSIVE = {core.Expression, core.ExternalFunction, core.Param, core.RangeSet, core.Set, Port}


def refuse_unread_components(model: Any) -> None:
    """Raise for disjunctions, logical constraints and arcs, which Pyomo's persistent interface would ignore."""
    _, unread = categorize_valid_components(model, active=True, valid=_READ | _PASSIVE)
    if unread:
        kind, components = next(iter(unread.items()))
        raise IncompatibleModelError(
            f"{components[0].name} is an active {kind.__name__}, which is no part of a linear program: "
            "transform it into constraints first, or use another solver"
        )


def refuse_integers(variables: Iterable[Any]) -> None:
    for variable in variables:
        if not (variable.fixed or variable.is_continuous() or _has_one_value(variable)):
            raise IncompatibleModelError(running.integer_refusal(variable.name))


def _has_one_value(variable: Any) -> bool:
    lower, upper = variable.bounds
    return running.is_fixed_whole(lower, upper) and lower in variable.domain
