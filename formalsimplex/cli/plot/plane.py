"""A model with two variables as a lecture draws it: its constraints, its region, its objective and the pivots."""

from __future__ import annotations

import re
import textwrap
from fractions import Fraction
from itertools import pairwise
from math import inf
from typing import Any

import numpy as np
from matplotlib.patches import FancyArrowPatch
from matplotlib.patheffects import withTickedStroke

from formalsimplex.base.arrays import Reals
from formalsimplex.base.tolerances import SHOWN_AS_SAME_POINT, SHOWN_AS_TIE
from formalsimplex.cli.plot.canvas import label
from formalsimplex.cli.plot.geometry import chord, half_planes, region, vertices_among, viewport_for
from formalsimplex.cli.plot.path import Visit
from formalsimplex.cli.terminal import number
from formalsimplex.model.model import Model, bounds_of, sense_sign, variable_name
from formalsimplex.model.result import Result, Status

COLOURS = ("C0", "C1", "C4", "C5", "C6", "C9", "C8", "navy", "darkgoldenrod", "teal")  # One for each labelled row.
MAX_LINES = 200  # Of the other rows, which are thin and grey.
LABELLED_IN_A_CROWD = 4  # Where there are more rows than colours, those nearest to the answer lie close together.
RECENT = 30  # So many vertices back, the path is searched for one that it visits again.
REGION, PATH, BOUND = "C2", "crimson", "dimgrey"
DIGITS = 5
LABELLED_CORNERS = 12  # The coordinates of more would hide the picture.
LONGEST_NAME, LONGEST_ON_LINE, LEGEND_WIDTH = 32, 18, 42  # Characters.
GLUE = "\0"  # Stands for a blank at which a line of the legend must not break. No printable name has it.
BACKING = {"boxstyle": "round,pad=0.15", "facecolor": "white", "edgecolor": "none", "alpha": 0.9}
# Lengths in the unit square of the picture.
ARROW, HALF_A_LETTER = 0.13, 0.007
CLEAR = 0.05  # What a label tries to keep from a line, and a numbered vertex from the next one.


def draw_plane(figure: Any, result: Result, visits: list[Visit]) -> None:
    axes, beside = figure.subplots(1, 2, width_ratios=(3, 2))
    drawing = _Drawing(axes, result, [visit for visit in visits if np.isfinite(visit).all()])
    drawing.constraints()
    drawing.region()
    drawing.path()
    drawing.ending()
    drawing.corners()
    drawing.objective()
    drawing.name_lines()
    drawing.legend(beside)


class _Drawing:
    """All is drawn in the unit square. `_taken` has the points that a label should keep away from."""

    def __init__(self, axes: Any, result: Result, visits: list[Visit]) -> None:
        self._axes, self._result, self._model, self._visits = axes, result, result.model, visits
        planes, points = half_planes(result.model), np.array([visit[1:] for visit in visits]).reshape(-1, 2)
        self._conflict = _conflict(result)
        is_crowded = result.model.rows > len(COLOURS)
        wanted = [k for k, each in enumerate(planes.variables) if each in self._conflict or not is_crowded]
        self._view = view = viewport_for(planes, points, wanted)
        self._planes, self._points = view.seen(planes), view.to_square(points)
        self._corners = np.zeros((0, 2)) if result.status == Status.INFEASIBLE else region(self._planes)
        self._entries: list[tuple[Any, str]] = []
        self._named: list[tuple[Reals, str, str]] = []
        self._taken = [*self._points]
        (left, bottom), (right, top) = view.origin, view.origin + view.span
        axes.set(xlim=(left, right), ylim=(bottom, top), box_aspect=1, autoscale_on=False)
        axes.set_xlabel(label(result.model.column_names[0], 2 * LONGEST_NAME))
        axes.set_ylabel(label(result.model.column_names[1], 2 * LONGEST_NAME))
        axes.grid(alpha=0.2)

    def constraints(self) -> None:
        """The rows that matter most get a colour and a name. The bounds of the variables are grey."""
        sides: dict[int, list[int]] = {}
        for k, variable in enumerate(self._planes.variables):
            sides.setdefault(variable, []).append(k)
        rows = sorted((row for row in sides if row >= 2), key=lambda row: self._remoteness(row, sides[row]))
        count = len(rows) if len(rows) <= len(COLOURS) else LABELLED_IN_A_CROWD
        labelled = dict(zip(sorted(rows[:count]), COLOURS, strict=False))
        for variable, colour in (*labelled.items(), *((column, BOUND) for column in sides if column < 2)):
            self._constraint(variable, sides[variable], colour)
        for row in rows[count : count + MAX_LINES]:
            for ends in self._chords(sides[row]):
                self._plot(ends, color="silver", linewidth=0.6, zorder=1)
        if others := len(rows) - len(labelled):
            drawn = f", of which the {MAX_LINES} nearest are drawn" if others > MAX_LINES else ""
            self._entry(f"{others:,} more rows{drawn}", color="silver", linewidth=0.6)

    def region(self) -> None:
        corners = self._corners
        if not len(corners):
            return
        x, y = corners.T
        if abs(x @ np.roll(y, 1) - y @ np.roll(x, 1)) > SHOWN_AS_SAME_POINT:
            (shape,) = self._axes.fill(x, y, color=REGION, alpha=0.25, linewidth=0, transform=self._axes.transAxes)
        else:  # It has no area.
            shape = self._plot(corners, color=REGION, alpha=0.45, linewidth=11, solid_capstyle="round", zorder=1)
        self._entries.append((shape, "feasible region"))

    def path(self) -> None:
        """Draw the pivots' path. Each vertex is labelled with the iterations that ended there, and 0 for the start."""
        route = self._points[np.hypot(*np.diff(self._points, axis=0, prepend=inf).T) > SHOWN_AS_SAME_POINT]
        for start, end in pairwise(route):
            self._arrow(start, end, color=PATH, linewidth=2, shrinkA=5, shrinkB=5)
            self._taken += [(2 * start + end) / 3, (start + 2 * end) / 3]
        stops = _stops(self._visits, self._points)
        in_view = [(point, counts) for point, counts in stops if (np.abs(point - 0.5) <= 0.5).all()]
        numbered = np.zeros((0, 2))
        for point, counts in (*in_view[-1:], *in_view[:-1]):
            self._plot(point[None], marker="o", markersize=8, color=PATH, mfc=self._filling(point), zorder=6)
            if len(stops) <= len(COLOURS) or np.hypot(*(numbered - point).T).min(initial=inf) > 2 * CLEAR:
                self._beside(point, _numbers(counts), color=PATH, fontweight="bold", fontsize=13)
                numbered = np.vstack((numbered, point))
        if len(route) > 1:
            hidden = f" ({len(stops) - len(in_view)} out of view)" if len(in_view) < len(stops) else ""
            self._entry(f"pivots, numbered from 0{hidden}", color=PATH, marker="o", linewidth=2)
        if any(self._filling(point) != PATH for point, _ in in_view):
            self._entry("a basic solution that is not feasible", color=PATH, marker="o", mfc="white", linestyle="")

    def ending(self) -> None:
        result = self._result
        if result.status == Status.OPTIMAL:
            style = {"marker": "*", "markersize": 20, "color": "gold", "mec": "black", "linestyle": "", "zorder": 7}
            x = result.exact.x if result.exact and result.exact.x else np.asarray(result.x).tolist()
            place = ", ".join(number(value, DIGITS) for value in x)
            self._entries.append((self._plot(self._points[-1:], **style), f"optimum at ({place})"))
            self._optimal_edge()
        elif result.status == Status.UNBOUNDED and result.certificate is not None:
            start, way = self._points[-1], _unit(np.asarray(result.certificate.vector) / self._view.span)
            with np.errstate(divide="ignore"):
                end = start + way * (np.where(way > 0, 1 - start, start) / np.abs(way)).min()
            self._arrow(start, end, color=PATH, linewidth=2.5, linestyle="dotted", shrinkA=5)
            self._entry("a ray that improves for ever", color=PATH, linewidth=2.5, linestyle="dotted")
            self._taken += [*np.linspace(start, end, 5)]

    def corners(self) -> None:
        """Write the coordinates of the region's corners. Where the picture's edge cuts it off there is no corner."""
        corners = vertices_among(self._corners)
        if len(corners) > LABELLED_CORNERS:
            return
        self._taken += [*corners]
        for corner in corners:
            pairs = zip(self._view.to_plane(corner).tolist(), self._view.span.tolist(), strict=True)
            words = ", ".join(_coordinate(value, span, self._result.exact is not None) for value, span in pairs)
            self._plot(corner[None], marker="o", markersize=4, color="black", zorder=4)
            self._beside(corner, f"({words})", fontsize=9.5, bbox=BACKING)

    def _optimal_edge(self) -> None:
        """The side of the region that lies on the optimum's contour line, if one does."""
        if not self._model.cost.any() or not len(self._corners):
            return
        normal = _unit(self._model.cost * self._view.span)
        optimal = self._corners[np.abs((self._corners - self._points[-1]) @ normal) <= SHOWN_AS_TIE]
        along = optimal @ np.array([-normal[1], normal[0]])
        if len(optimal) and np.ptp(along) > SHOWN_AS_SAME_POINT:
            style = {"color": "gold", "linewidth": 8, "solid_capstyle": "round", "zorder": 1.5}
            edge = self._plot(optimal[[along.argmin(), along.argmax()]], **style)
            self._entries.append((edge, "every point of this edge is optimal"))

    def objective(self) -> None:
        """Draw the objective's contour line through the last point, and an arrow at right angles to it."""
        model, verb = self._model, f"{self._model.sense} {_terms(self._model, self._model.cost, self._model.offset)}"
        if not model.cost.any():
            self._entry(verb, linestyle="")
            return
        better = _unit(-sense_sign(model) * model.cost * self._view.span)
        through = self._points[-1] if self._result.x is not None else np.full(2, 0.5)
        ends = chord(better, float(better @ through))
        if ends is not None:
            self._plot(ends, color="black", linestyle="dashed", linewidth=1.2)
            start = self._freest(np.linspace(ends[0], ends[1], 21), better * ARROW)
            self._arrow(start, start + better * ARROW, color="black", linewidth=1.5)
            self._beside(start + better * ARROW, "better", fontstyle="italic")
            self._taken += [start, start + better * ARROW]
        self._entry(verb, color="black", linestyle="dashed", linewidth=1.2)

    def name_lines(self) -> None:
        for ends, name, colour in self._named:
            place, (across, up) = self._freest(np.linspace(ends[0], ends[1], 41), np.zeros(2)), ends[1] - ends[0]
            angle = (np.degrees(np.arctan2(up, across)) + 90 - SHOWN_AS_SAME_POINT) % 180 - 90
            self._text(place, label(name, LONGEST_ON_LINE), color=colour, rotation=angle, bbox=BACKING)

    def legend(self, panel: Any) -> None:
        """Draw the legend. Its words are set afterward, since matplotlib drops an entry that starts with `_`."""
        self._entry("The hatched side of a line is forbidden.", linestyle="")
        handles = [handle for handle, _ in self._entries]
        panel.set_axis_off()
        legend = panel.legend(handles, ["?"] * len(handles), loc="upper left", frameon=False, labelspacing=0.7)
        legend.set_in_layout(False)  # Or a long one would squeeze the plane. The saved picture grows to hold it.
        for text, (_, words) in zip(legend.get_texts(), self._entries, strict=True):
            lines = textwrap.wrap(words, LEGEND_WIDTH, break_long_words=False, break_on_hyphens=False)
            text.set_text("\n".join(lines).replace(GLUE, " "))

    def _constraint(self, variable: int, sides: list[int], colour: str) -> None:
        model, in_conflict = self._model, variable in self._conflict
        lower, upper = (bounds[variable] for bounds in bounds_of(model))
        style = {"color": colour, "linewidth": 3 if in_conflict else 1 if colour == BOUND else 1.7}
        chords = self._chords(sides[:1] if lower == upper else sides)
        for ends in chords:
            self._plot(ends, **style)
            if lower != upper:
                hatching = [withTickedStroke(spacing=7, angle=-55, length=0.9)]
                self._plot(ends, color=colour, linewidth=0.6, path_effects=hatching)
            if colour != BOUND:
                self._named.append((ends, variable_name(model, variable), colour))
        notes = ["in conflict"] * in_conflict + ["out of view"] * (not chords)
        self._entry(_relation(model, variable, lower, upper) + "".join(f" ({note})" for note in notes), **style)

    def _remoteness(self, row: int, sides: list[int]) -> tuple[bool, float]:
        """The rows of a conflict come first, then those that pass nearest to the end of the path."""
        planes, end = self._planes, self._points[-1] if len(self._points) else np.full(2, 0.5)
        return row not in self._conflict, float(np.abs(planes.normals[sides] @ end - planes.limits[sides]).min())

    def _chords(self, sides: list[int]) -> list[Reals]:
        chords = (chord(self._planes.normals[k], self._planes.limits[k]) for k in sides)
        return [ends for ends in chords if ends is not None]

    def _filling(self, point: Reals) -> str:
        excess = self._planes.normals @ point - self._planes.limits
        is_feasible = excess.max(initial=0) <= SHOWN_AS_SAME_POINT and len(self._corners)
        return PATH if is_feasible else "white"

    def _freest(self, places: Reals, reach: Reals) -> Reals:
        """Take the place that is farthest from the picture's edge, the other lines and all that is taken."""
        room = np.minimum(*(0.5 - np.abs(each - 0.5).max(axis=1) for each in (places, places + reach)))
        for point in self._taken:
            room = np.minimum(room, np.hypot(*(places + reach / 2 - point).T))
        to_lines = np.abs(places @ self._planes.normals[:MAX_LINES].T - self._planes.limits[:MAX_LINES])
        to_lines = np.where(
            to_lines > SHOWN_AS_SAME_POINT, to_lines, np.where(np.ptp(to_lines, axis=0) > SHOWN_AS_SAME_POINT, 0, inf)
        )
        place: Reals = places[(room + np.minimum(to_lines.min(axis=1, initial=inf), CLEAR)).argmax()]
        self._taken.append(place)
        return place

    def _beside(self, point: Reals, words: str, **style: Any) -> None:
        """Write the words beside the point, on the side that has most room."""
        angles = np.linspace(0, 2 * np.pi, 24, endpoint=False)
        distance = np.array([0.03 + HALF_A_LETTER * len(words), 0.04])
        places = point + distance * np.column_stack((np.cos(angles), np.sin(angles)))
        place, half = self._freest(places, np.zeros(2)), np.array([HALF_A_LETTER * (len(words) - 1), 0.0])
        self._taken += [place - half, place + half]
        self._text(place, words, **style)

    def _text(self, place: Reals, words: str, **style: Any) -> None:
        self._axes.text(*place, words, transform=self._axes.transAxes, ha="center", va="center", zorder=8, **style)

    def _plot(self, points: Reals, **style: Any) -> Any:
        return self._axes.plot(*points.T, transform=self._axes.transAxes, **style)[0]

    def _arrow(self, start: Reals, end: Reals, **style: Any) -> None:
        shape = {"arrowstyle": "-|>", "mutation_scale": 18, "shrinkA": 0, "shrinkB": 0, "zorder": 5, **style}
        self._axes.add_artist(FancyArrowPatch(tuple(start), tuple(end), transform=self._axes.transAxes, **shape))

    def _entry(self, words: str, **style: Any) -> None:
        self._entries.append((self._plot(np.zeros((0, 2)), **style), words))


def _unit(vector: Reals) -> Reals:
    return vector / float(np.hypot(*vector))


def _coordinate(value: float, span: float, is_exact: bool) -> str:
    """A corner's coordinate, cleared of the round-off of clipping. After an exact solve, a short fraction is kept."""
    fraction = Fraction(value).limit_denominator(1000)
    if abs(value) <= SHOWN_AS_TIE * span:
        return "0"
    return number(fraction if is_exact and abs(fraction - value) <= SHOWN_AS_TIE * min(span, 1.0) else value, DIGITS)


def _conflict(result: Result) -> set[int]:
    """The variables that prove infeasibility: the rows of the Farkas vector, and the columns that do not cancel."""
    model, certificate = result.model, result.certificate
    if certificate is None or certificate.kind == "ray":
        return set()
    if certificate.vector is None:
        return set(np.flatnonzero(np.greater(*bounds_of(model))).tolist())
    terms = certificate.vector[:, None] * model.matrix.toarray()
    is_left = np.abs(terms.sum(axis=0)) > SHOWN_AS_TIE * np.abs(terms).sum(axis=0)
    return set(np.flatnonzero(np.concatenate((is_left, certificate.vector != 0))).tolist())


def _stops(visits: list[Visit], points: Reals) -> list[tuple[Reals, list[int]]]:
    """Each place of the path once, with the counts of iterations at which the solve stood there."""
    stops: list[tuple[Reals, list[int]]] = []
    for (count, *_), point in zip(visits, points, strict=True):
        known = [counts for place, counts in stops[-RECENT:] if np.hypot(*(point - place)) <= SHOWN_AS_SAME_POINT]
        if known:
            known[0].append(count)
        else:
            stops.append((point, [count]))
    return stops


def _numbers(counts: list[int]) -> str:
    distinct = sorted(set(counts))
    return ", ".join(map(str, distinct if len(distinct) <= 3 else (distinct[0], "\N{HORIZONTAL ELLIPSIS}", counts[-1])))


def _terms(model: Model, coefficients: Reals, constant: float = 0.0) -> str:
    names = [label(name, LONGEST_NAME) for name in model.column_names]
    terms = [
        f"{'-' if value < 0 else '+'} {'' if abs(value) == 1 and name else number(abs(value), DIGITS) + ' '}{name}"
        for value, name in zip([*coefficients.tolist(), constant], [*names, ""], strict=True)
        if value
    ]
    return re.sub(f"^\\+{GLUE}|(?<=^-){GLUE}", "", " ".join(term.rstrip().replace(" ", GLUE) for term in terms)) or "0"


def _relation(model: Model, variable: int, lower: float, upper: float) -> str:
    is_row = variable >= 2
    middle = _terms(model, model.matrix.toarray()[variable - 2] if is_row else np.eye(2)[variable])
    low, high = number(lower, DIGITS), number(upper, DIGITS)
    if lower == upper:
        words = f"{middle} = {low}"
    elif upper == inf:
        words = f"{middle} \N{GREATER-THAN OR EQUAL TO} {low}"
    else:
        words = " \N{LESS-THAN OR EQUAL TO} ".join([low, middle, high] if lower > -inf else [middle, high])
    words = re.sub(r" (?=\S+$)", GLUE, words)  # A limit stays with its relation.
    return f"{label(variable_name(model, variable), LONGEST_NAME)}: {words}" if is_row else words
