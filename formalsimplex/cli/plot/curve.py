"""`sweep --plot`: the objective against the number that moves."""

from __future__ import annotations

from formalsimplex.cli.plot.canvas import figure_at, label
from formalsimplex.cli.report.sweep import Swept
from formalsimplex.cli.terminal import number
from formalsimplex.compare.plot import plot_format

INCHES = 8.0, 5.0
MAX_LABELLED = 12  # Points.


def write_curve(swept: Swept, file: str) -> None:
    plot_format(file)
    points, below, above = swept.curve
    with figure_at(file, INCHES) as figure:
        axes = figure.subplots()
        is_short = len(points) <= MAX_LABELLED
        axes.plot([p.value for p in points], [p.objective for p in points], marker="o", markersize=6 if is_short else 2)
        for point in points if is_short else ():
            place = point.value, point.objective
            axes.annotate(
                f"({number(place[0], 5)}, {number(place[1], 5)})", place, (5, -13), textcoords="offset points", size=9
            )
        for end, far in ((below, swept.first), (above, swept.last)):
            if end is not None:
                axes.axvspan(end.value, far, color="0.5", alpha=0.2, linewidth=0)
                where = (end.value + far) / 2, 0.5
                axes.text(
                    *where,
                    str(end.status).replace("_", " "),
                    transform=axes.get_xaxis_transform(),
                    ha="center",
                    rotation=90,
                )
        axes.set_xlabel(label(swept.subject, 70))
        axes.set_ylabel("maximum" if swept.model.sense == "maximize" else "minimum")
        axes.grid(alpha=0.3)
