"""`sweep --plot`: the objective against the number that moves."""

from __future__ import annotations

from typing import Any

from matplotlib.path import Path
from matplotlib.transforms import Bbox

from formalsimplex.cli.plot.canvas import figure_at, label
from formalsimplex.cli.report.sweep import Swept
from formalsimplex.cli.terminal import number

INCHES = 8.0, 5.0
MAX_LABELLED = 12  # Points.
CORNERS = [(across, up) for far in (5, 17) for up in (-far, far) for across in (5, -5)]  # In points, from a dot.
DOT = 3  # Pixels that a label keeps from a dot's centre.


def write_curve(swept: Swept, file: str) -> None:
    points, below, above, _ = swept.curve
    with figure_at(file, INCHES) as figure:
        axes = figure.subplots()
        is_short = len(points) <= MAX_LABELLED
        axes.plot([p.value for p in points], [p.objective for p in points], marker="o", markersize=6 if is_short else 2)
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
        axes.margins(0.06, 0.1)
        if is_short:
            _label_points(axes, [(point.value, point.objective) for point in points])


def _label_points(axes: Any, places: list[tuple[float, float]]) -> None:
    """Label each point at its first corner where the label covers nothing, or not at all."""
    axes.figure.draw_without_rendering()
    axes.figure.set_layout_engine("none")  # The labels are placed by the pixel, so nothing may move after this.
    on_page = [axes.transData.transform(place) for place in places]
    taken = [Bbox([point, point]).padded(DOT) for point in on_page]
    for place in places:
        for across, up in CORNERS:
            words = f"({number(place[0], 5)}, {number(place[1], 5)})"
            alignment = {"ha": "left" if across > 0 else "right", "va": "bottom" if up > 0 else "top"}
            text = axes.annotate(words, place, (across, up), textcoords="offset points", size=9, **alignment)
            box = text.get_window_extent()
            is_inside = all(axes.bbox.contains(*corner) for corner in box.get_points())
            if is_inside and not box.count_overlaps(taken) and not Path(on_page).intersects_bbox(box, filled=False):
                taken.append(box)
                break
            text.remove()
