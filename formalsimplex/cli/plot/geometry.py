"""The half-planes of a model with two variables, the polygon that they leave, and a window that shows it."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from formalsimplex.base.arrays import Reals
from formalsimplex.base.tolerances import SHOWN_AS_FLAT, SHOWN_AS_SAME_POINT, SHOWN_AS_TOUCHING
from formalsimplex.model.model import Model, bounds_of

SQUARE = np.array([[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0]])
MARGIN = 0.16  # Of what must be seen, on each side of it.
FAR = 8.0  # In windows. A vertex or a line that lies farther off would shrink the rest to a dot.
SAME_UNITS = 2.0  # Axes whose spans differ by less than this factor get one scale, which keeps angles true.


class HalfPlanes(NamedTuple):
    """`normals[k] @ point <= limits[k]` is a bound of `variables[k]`, among which the rows follow the columns."""

    normals: Reals
    limits: Reals
    variables: list[int]


class Viewport(NamedTuple):
    """Lays the unit square over a part of the plane. Lengths and angles in the square are those on the page."""

    origin: Reals
    span: Reals

    def to_square(self, points: Reals) -> Reals:
        return (points - self.origin) / self.span

    def to_plane(self, points: Reals) -> Reals:
        return self.origin + points * self.span

    def seen(self, planes: HalfPlanes) -> HalfPlanes:
        """The half-planes in the coordinates of the unit square, with normals of length 1."""
        normals = planes.normals * self.span
        lengths = np.hypot(*normals.T)
        limits = (planes.limits - planes.normals @ self.origin) / lengths
        return HalfPlanes(normals / lengths[:, None], limits, planes.variables)

    def grown(self, factor: float) -> Viewport:
        return Viewport(self.origin - (factor - 1) / 2 * self.span, factor * self.span)


def half_planes(model: Model) -> HalfPlanes:
    """A half-plane for each finite bound of a column, or of a row that has an entry."""
    normals, (lower, upper) = np.vstack((np.eye(2), model.matrix.toarray())), bounds_of(model)
    limits = np.column_stack((-lower, upper))
    variables, is_upper = np.nonzero(np.isfinite(limits) & np.any(normals, axis=1, keepdims=True))
    signs = np.where(is_upper, 1.0, -1.0)[:, None]
    return HalfPlanes(signs * normals[variables], limits[variables, is_upper], variables.tolist())


def region(planes: HalfPlanes) -> Reals:
    """The corners of what the half-planes leave of the square. Equalities leave a segment or a point.

    Each plane in turn cuts the polygon: I. E. Sutherland and G. W. Hodgman, "Reentrant polygon clipping",
    Communications of the ACM 17 (1974), 32-42.
    """
    corners = SQUARE
    for normal, limit in zip(planes.normals, planes.limits, strict=True):
        excess = corners @ normal - limit
        excess[np.abs(excess) <= SHOWN_AS_TOUCHING] = 0
        if (excess > 0).any():
            following, next_excess = np.roll(corners, -1, axis=0), np.roll(excess, -1)
            crosses = excess * next_excess < 0
            share = excess / np.where(crosses, excess - next_excess, 1)
            crossings = corners + share[:, None] * (following - corners)
            corners = np.stack((corners, crossings), axis=1)[np.column_stack((excess <= 0, crosses))]
    return corners


def vertices_among(corners: Reals) -> Reals:
    """The corners that do not lie on the square's edge, each once."""
    inside = corners[_is_inside(corners)]
    is_new = [(np.hypot(*(inside[:k] - corner).T) > SHOWN_AS_SAME_POINT).all() for k, corner in enumerate(inside)]
    return np.compress(np.array(is_new, bool), inside, axis=0)


def chord(normal: Reals, limit: float) -> Reals | None:
    """The ends of the line `normal @ point = limit` in the square. The side `> limit` lies to its right."""
    foot, along = normal * limit, np.array([-normal[1], normal[0]])
    with np.errstate(divide="ignore", invalid="ignore"):
        at_walls = (np.array([[0.0], [1.0]]) - foot) / along
    first, last = at_walls.min(axis=0).max(), at_walls.max(axis=0).min()
    return foot + np.array([[first], [last]]) * along if first < last else None


def viewport_for(planes: HalfPlanes, visited: Reals, wanted: list[int]) -> Viewport:
    """Choose the window of the picture.

    It holds the last visited point. Unless they lie far off, it also holds the other ones, the region's vertices and a
    piece of each `wanted` line.
    """
    typical = _typical_span(planes)
    last = visited[-1] if len(visited) else np.zeros(2)
    reach = np.maximum(typical, np.abs(last))
    points = np.vstack((last, visited[(np.abs(visited) <= FAR * reach).all(axis=1)]))
    wide = Viewport(last - FAR * reach, 2 * FAR * reach)
    corners = region(wide.seen(planes))
    vertices = corners[_is_inside(corners)]
    points = np.vstack((points, wide.to_plane(vertices)))
    view = _around(_with_lines(points, _around(points, typical), planes, wanted), typical)
    if len(vertices) == len(corners):
        return view
    # The region goes on beyond the picture, which should show it opening.
    toward = view.to_square(wide.to_plane(corners.mean(axis=0))) - 0.5
    beyond = 0.5 + 0.6 * toward / (np.abs(toward).max() or 1)
    return _around(np.vstack((view.grown(1 / (1 + 2 * MARGIN)).to_plane(SQUARE), view.to_plane(beyond))), typical)


def _is_inside(points: Reals) -> NDArray[np.bool_]:
    return np.asarray((np.abs(points - 0.5) < 0.5 - SHOWN_AS_TOUCHING).all(axis=1))


def _with_lines(points: Reals, view: Viewport, planes: HalfPlanes, lines: list[int]) -> Reals:
    """The points, and also the point of each of these lines that is nearest to the middle of the view."""
    seen = view.seen(planes)
    normals, distances = seen.normals[lines], seen.limits[lines] - seen.normals[lines].sum(axis=1) / 2
    feet = 0.5 + normals * distances[:, None]
    return np.vstack((points, view.to_plane(feet[np.abs(distances) <= FAR])))


def _typical_span(planes: HalfPlanes) -> Reals:
    """The median distance at which the lines cross each axis."""
    spans = []
    for slopes in planes.normals.T:
        crosses = (slopes != 0) & (planes.limits != 0)
        crossings = np.sort(np.abs(planes.limits[crosses] / slopes[crosses]))
        spans.append(crossings[(len(crossings) - 1) // 2] if len(crossings) else 0.0)
    return np.array([span or max(spans) or 1.0 for span in spans])


def _around(points: Reals, typical: Reals) -> Viewport:
    low, high = points.min(axis=0), points.max(axis=0)
    span = np.where(high - low > SHOWN_AS_FLAT * np.maximum(typical, np.abs(high)), high - low, typical)
    if span.max() <= SAME_UNITS * span.min():
        span = np.full(2, span.max())
    return Viewport(low, span).grown(1 + 2 * MARGIN)
