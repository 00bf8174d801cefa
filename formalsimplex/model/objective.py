"""Several objectives for one model. Those of one priority are blended by weight, and solved together."""

from __future__ import annotations

import math
import numbers
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np

from formalsimplex.base.given_numbers import floats_and_fractions, shortest_decimal
from formalsimplex.base.lazy import fractions


class Objective(NamedTuple):
    """One of a model's several objectives: `cost @ x + constant`, in the model's sense.

    `cost`: A coefficient for each column.
    `name`: Its name in results, by default obj1, obj2...
    `priority`: A whole number. Higher priorities are optimised first.
    `weight`: Its factor in the sum of the objectives of its priority. A negative one reverses the sense.
    `abs_tol`, `rel_tol`: Lower priorities may worsen it by the larger of `abs_tol` and `rel_tol` times the size of its
        optimum.
    `constant`: Added to its value.
    """

    cost: Any
    name: str = ""
    priority: int = 0
    weight: float = 1
    abs_tol: float = 0
    rel_tol: float = 0
    constant: float = 0


class Priority(NamedTuple):
    """The blend of the objectives of one priority, with the largest of their tolerances. It may hold fractions."""

    priority: int
    members: tuple[Objective, ...]
    cost: Any
    constant: Any
    abs_tol: float
    rel_tol: float


def checked_objectives(given: Iterable[Objective], columns: int) -> tuple[Objective, ...]:
    """Check the objectives, and return copies that each have a name and a read-only cost array."""
    objectives = tuple(_checked(objective, f"obj{k}", columns) for k, objective in enumerate(given, 1))
    if len({objective.name for objective in objectives}) < len(objectives):
        raise ValueError("two objectives have the same name")
    return objectives


def priorities_of(objectives: Sequence[Objective]) -> list[Priority]:
    """The blend of each priority, from the highest down, which is the order of solving."""
    priorities = sorted({objective.priority for objective in objectives}, reverse=True)
    return [blend_of(objectives, priority) for priority in priorities]


def blend_of(objectives: Sequence[Objective], priority: int) -> Priority:
    members = tuple(objective for objective in objectives if objective.priority == priority)
    tolerances = max(member.abs_tol for member in members), max(member.rel_tol for member in members)
    if len(members) == 1 and abs(weight := members[0].weight) == 1:
        return Priority(
            priority, members, int(weight) * members[0].cost, int(weight) * members[0].constant, *tolerances
        )
    cost = np.zeros(len(members[0].cost), object)  # In fractions, so that `exact` solves the blend that was asked for.
    for member in members:
        used = np.flatnonzero(member.cost)
        cost[used] += exactly(member.weight) * np.array(list(map(exactly, member.cost[used].tolist())), object)
    constant = sum(exactly(member.weight) * exactly(member.constant) for member in members)
    return Priority(priority, members, cost, constant, *tolerances)


def exactly(number: Any) -> Any:
    """The number as a fraction. A float stands for its shortest decimal."""
    ratio = shortest_decimal(float(number)) if isinstance(number, float) else (number,)
    return fractions.Fraction(*ratio)


def same_objectives(first: Sequence[Objective], second: Sequence[Objective]) -> bool:
    pairs = zip(first, second, strict=False)
    return len(first) == len(second) and all(np.array_equal(a.cost, b.cost) and a[1:] == b[1:] for a, b in pairs)


def _checked(objective: Objective, default_name: str, columns: int) -> Objective:
    if not isinstance(objective, Objective):
        raise ValueError(f"objectives must hold Objective records, not {type(objective).__name__}")
    name = objective.name or default_name
    try:
        floats, exact = floats_and_fractions(objective.cost)
    except (TypeError, ValueError) as error:
        raise ValueError(f"the cost of objective {name!r} must hold numbers: {error}") from None
    if floats.shape != (columns,) or not np.isfinite(floats).all():
        raise ValueError(f"the cost of objective {name!r} must hold {columns} finite numbers")
    if not (isinstance(name, str) and isinstance(objective.priority, numbers.Integral)):
        raise ValueError(f"objective {name!r} needs a string as its name, and a whole number as its priority")
    for field in ("weight", "abs_tol", "rel_tol", "constant"):
        value = getattr(objective, field)
        if not (isinstance(value, numbers.Real) and math.isfinite(value) and (float(value) >= 0 or "tol" not in field)):
            raise ValueError(f"{field} of objective {name!r} must be a finite number{', 0 or more' * ('tol' in field)}")
    cost = floats.astype(object if exact else np.float64)
    cost[list(exact)] = list(exact.values())
    cost.setflags(write=False)
    return objective._replace(cost=cost, name=name, priority=int(objective.priority))
