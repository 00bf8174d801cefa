"""The first iteration of a run, which also tells where the run started."""

from __future__ import annotations

from formalsimplex.model.result_parts import Iteration


class FirstIteration(Iteration):
    """To its users an `Iteration` like any other. `start` is the objective and the infeasibility before it."""

    start: tuple[float, float] | None = None


def with_start(iteration: Iteration, objective: float, infeasibility: float) -> Iteration:
    first = FirstIteration(*iteration)
    first.start = objective, infeasibility
    return first


def start_of(iteration: Iteration) -> tuple[float, float] | None:
    return iteration.start if isinstance(iteration, FirstIteration) else None
