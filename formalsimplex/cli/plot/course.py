"""The objective against the iteration, and below it the infeasibility that phase 1 has left, if it left any."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from matplotlib.ticker import MaxNLocator

from formalsimplex.model.first_iteration import start_of
from formalsimplex.model.result import Iteration, Result, Status

MARKED_UP_TO = 60  # Iterations. With more, their dots would merge.
WIDE_SPAN = 1e3  # Numbers that differ by more than this factor get a logarithmic axis.
COLOURS = {
    "primal, phase 1": "C1",
    "primal, phase 2": "C2",
    "formal, phase 1": "C3",
    "formal, phase 2": "C0",
    "dual, phase 1": "C3",
    "dual, phase 2": "C0",
    "crossover": "C4",
}
START = {"marker": "s", "color": "black", "markerfacecolor": "white", "markersize": 8, "linestyle": "", "zorder": 3}


class _Point(NamedTuple):
    iteration: int
    objective: float
    infeasibility: float


class _Leg(NamedTuple):
    """The iterations of one method and phase in a row. `origin` is the point before them, if that is known."""

    name: str
    origin: _Point | None
    is_start: bool
    points: list[_Point]


def draw_course(figure: Any, result: Result) -> None:
    """Draw the objective, and any infeasibility, over the iterations, in a colour for each method and phase."""
    legs = _legs(result.trace or ())
    points = [point for leg in legs for point in (leg.origin, *leg.points) if point is not None]
    has_infeasibility = any(point.infeasibility > 0 for point in points)
    panels = figure.subplots(2, 1, sharex=True, height_ratios=(3, 2)) if has_infeasibility else [figure.subplots()]
    above, below = panels[0], panels[-1]
    lines: dict[str, Any] = {}
    for leg in legs:
        marker = "o" if len(points) <= MARKED_UP_TO or len(leg.points) == 1 else ""
        lines |= _draw_leg(above, leg, "objective", marker)
        # The formal phase 2 and crossover are not feasible before their ends.
        if has_infeasibility and (leg.name.startswith("primal") or leg.name.endswith("phase 1")):
            _draw_leg(below, leg, "infeasibility", marker)
    if result.status == Status.OPTIMAL:
        lines["optimum"] = above.axhline(result.objective, color="black", linestyle="dashed", linewidth=1)
    if lines:
        above.legend(lines.values(), lines, frameon=False)
    _scale_objective(above, points)
    if has_infeasibility:
        _scale_infeasibility(below, points)
    below.set_xlabel("iteration")
    below.xaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1, steps=(1, 2, 5, 10)))
    for panel in panels:
        panel.grid(alpha=0.3)


def _legs(trace: Sequence[Iteration]) -> list[_Leg]:
    """A leg goes on from the one before it, unless it begins a run. Crossover begins at an interior point."""
    legs: list[_Leg] = []
    for count, step in enumerate(trace):
        name = step.method if step.method == "crossover" else f"{step.method}, phase {step.phase}"
        if (start := start_of(step)) is not None:
            legs.append(_Leg(name, _Point(count, *start), True, []))
        elif not legs or legs[-1].name != name:
            legs.append(_Leg(name, legs[-1].points[-1] if legs and name != "crossover" else None, False, []))
        legs[-1].points.append(_Point(count + 1, step.objective, step.infeasibility))
    return legs


def _draw_leg(panel: Any, leg: _Leg, quantity: str, marker: str) -> dict[str, Any]:
    """Draw one quantity along the leg, and return its lines by their names in the legend."""
    points = leg.points if leg.origin is None else [leg.origin, *leg.points]
    counts, values = [point.iteration for point in points], [getattr(point, quantity) for point in points]
    lines = {"start": panel.plot(counts[:1], values[:1], **START)[0]} if leg.is_start else {}
    style = {"color": COLOURS[leg.name], "marker": marker, "markevery": slice(int(leg.origin is not None), None)}
    width = 5 if leg.name == "crossover" else 1.5  # It runs along the optimum's line, which would hide it.
    return lines | {leg.name: panel.plot(counts, values, linewidth=width, **style)[0]}


def _scale_objective(panel: Any, points: Sequence[_Point]) -> None:
    """Set up the objective's axis so that first points that lie far out do not flatten the rest."""
    panel.set_ylabel("objective")
    panel.ticklabel_format(axis="y", useOffset=False)
    if not points:
        panel.text(0.5, 0.6, "No iteration was taken.", transform=panel.transAxes, ha="center", color="dimgrey")
        return
    sizes = np.abs([point.objective for point in points])
    usual = max(sizes[-1], float(np.median(sizes)))
    if usual > 0 and sizes.max() > WIDE_SPAN * usual:
        _logarithmic(panel, usual)


def _scale_infeasibility(panel: Any, points: Sequence[_Point]) -> None:
    panel.set_ylabel("infeasibility left in phase 1")
    left = [point.infeasibility for point in points if point.infeasibility > 0]
    if max(left) > WIDE_SPAN * min(left):
        least = max(min(left), max(left) / WIDE_SPAN**2)
        _logarithmic(panel, least)
        panel.set_ylim(-least / 10, 3 * max(left))


def _logarithmic(panel: Any, linear_up_to: float) -> None:
    panel.set_yscale("symlog", linthresh=10 ** np.floor(np.log10(linear_up_to)))
    panel.yaxis.get_major_locator().set_params(numticks=8)
    panel.yaxis.set_major_formatter("{x:g}")
