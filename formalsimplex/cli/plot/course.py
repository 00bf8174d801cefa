"""The objective against the iteration, and below it the infeasibility that phase 1 has left, if it left any."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import groupby
from typing import Any

import numpy as np
from matplotlib.ticker import MaxNLocator

from formalsimplex.model.result import Iteration, Result, Status

MARKED_UP_TO = 60  # Iterations. With more, their dots would merge.
WIDE_SPAN = 1e3  # Numbers that differ by more than this factor get a logarithmic axis.
COLOURS = {("primal", 1): "C1", ("primal", 2): "C2", ("formal", 1): "C3", ("formal", 2): "C0"}


def draw_course(figure: Any, result: Result) -> None:
    """Draw the objective, and any infeasibility, over the iterations, in a colour for each method and phase."""
    trace = result.trace or ()
    has_infeasibility = any(step.phase == 1 and step.infeasibility > 0 for step in trace)
    panels = figure.subplots(2, 1, sharex=True, height_ratios=(3, 2)) if has_infeasibility else [figure.subplots()]
    above, below = panels[0], panels[-1]
    lines: dict[str, Any] = {}
    for (method, phase), run in groupby(range(len(trace)), key=lambda k: (trace[k].method, trace[k].phase)):
        steps = list(run)
        colour = COLOURS["primal" if method == "primal" else "formal", phase]
        marker = "o" if len(trace) <= MARKED_UP_TO else ""
        style = {"color": colour, "marker": marker, "markevery": slice(int(steps[0] > 0), None)}
        steps = [steps[0] - 1, *steps] if steps[0] else steps  # It goes on from the point before it.
        counts = np.add(steps, 1)
        (lines[f"{method}, phase {phase}"],) = above.plot(counts, [trace[k].objective for k in steps], **style)
        if has_infeasibility and (
            phase == 1 or method == "primal"
        ):  # The formal phase 2 is not feasible before its end.
            below.plot(counts, [trace[k].infeasibility for k in steps], **style)
    if result.status == Status.OPTIMAL:
        lines["optimum"] = above.axhline(result.objective, color="black", linestyle="dashed", linewidth=1)
    if lines:
        above.legend(lines.values(), lines, frameon=False)
    _scale_objective(above, trace)
    if has_infeasibility:
        _scale_infeasibility(below, trace)
    below.set_xlabel("iteration")
    below.xaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1, steps=(1, 2, 5, 10)))
    for panel in panels:
        panel.grid(alpha=0.3)


def _scale_objective(panel: Any, trace: Sequence[Iteration]) -> None:
    """Set up the objective's axis so that first points that lie far out do not flatten the rest."""
    panel.set_ylabel("objective")
    panel.ticklabel_format(axis="y", useOffset=False)
    if not trace:
        panel.text(0.5, 0.6, "No iteration was taken.", transform=panel.transAxes, ha="center", color="dimgrey")
        return
    sizes = np.abs([step.objective for step in trace])
    usual = max(sizes[-1], float(np.median(sizes)))
    if usual > 0 and sizes.max() > WIDE_SPAN * usual:
        _logarithmic(panel, usual)


def _scale_infeasibility(panel: Any, trace: Sequence[Iteration]) -> None:
    panel.set_ylabel("infeasibility left in phase 1")
    left = [step.infeasibility for step in trace if step.infeasibility > 0]
    if max(left) > WIDE_SPAN * min(left):
        least = max(min(left), max(left) / WIDE_SPAN**2)
        _logarithmic(panel, least)
        panel.set_ylim(-least / 10, 3 * max(left))


def _logarithmic(panel: Any, linear_up_to: float) -> None:
    panel.set_yscale("symlog", linthresh=10 ** np.floor(np.log10(linear_up_to)))
    panel.yaxis.get_major_locator().set_params(numticks=8)
    panel.yaxis.set_major_formatter("{x:g}")
