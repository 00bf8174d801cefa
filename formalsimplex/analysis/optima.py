"""All optima: the vertices of the optimal face, and its extreme rays.

A vertex is known by the bounds that are tight at it. It is the only point of its face just when no point is further
from those bounds, which one solve decides, however degenerate it is. Every other vertex has a bound tight that this one
has not, so holding each of those in turn leads to them all. The rays are the vertices of the face's cone, cut off by
one row.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from itertools import islice
from typing import Any, NamedTuple

import numpy as np

from formalsimplex.base.arrays import Reals
from formalsimplex.base.basis_status import is_nonbasic
from formalsimplex.base.tolerances import SAME_VERTEX
from formalsimplex.model.basis import own_statuses
from formalsimplex.model.faces import Sides, face_of, with_cost_as_row
from formalsimplex.model.model import Model, bounds_of, with_bounds
from formalsimplex.model.objective import exactly
from formalsimplex.model.result import Optima, Result, Status
from formalsimplex.model.standard_form import standard_form
from formalsimplex.prepare.selection import Columns
from formalsimplex.proof.exact import ExactSystem
from formalsimplex.proof.optimal_face import optimal_face, optimum_of
from formalsimplex.proof.tolerance import System
from formalsimplex.tableau.opening import header_of, tableau_of

Solve = Callable[[Model], Result]  # It raises at a limit, and where it has no verdict.
MAX_MISSES = 3  # Random objectives in a row that find nothing new. Then the search turns systematic.


class OptimaSearch:
    """However `run` ends, `found` says what is known."""

    def __init__(self, optimum: Result, count: int, solve: Solve) -> None:
        self._optimum, self._count, self._solve, self._names = optimum, count, solve, optimum.model.column_names
        self._points: list[Any] = [_values_of(optimum)[: len(self._names)]]
        self._rays: list[Any] = []
        self._unique: bool | None = None
        self._is_complete = False

    def run(self) -> None:
        optimum = self._optimum
        face = optimal_face(optimum.model, optimum_of(optimum))
        points = _Vertices(face.replace(cost=0.0, sense="maximize"), self._solve)
        first = points.vertex_from(optimum, points.model)
        reported = _tight(optimum, points.model)
        if not (is_vertex := np.array_equal(first.tight, reported)):
            self._points[0] = _values_of(first.result)[: len(self._names)]
        self._unique = is_vertex and not points.lines and points.is_alone(first, points.model)
        self._rays += [line * way for line in points.lines for way in (1, -1)]
        if self._unique:
            self._is_complete = True
            return
        has_all_points = self._take(islice(points.all_from(first), 1, None), self._points)
        self._is_complete = self._take(self._extreme_rays(points.model), self._rays) and has_all_points

    def _take(self, vertices: Iterator[_Vertex], into: list[Any]) -> bool:
        """False if there are more than were asked for."""
        for vertex in vertices:
            if len(into) >= self._count:
                return False
            into.append(_values_of(vertex.result)[: len(self._names)])
        return True

    def _extreme_rays(self, face: Model) -> Iterator[_Vertex]:
        is_finite = np.isfinite(bounds_of(face))
        cone = with_bounds(face, *np.where(is_finite, 0.0, bounds_of(face)))
        cone = _toward(cone, is_finite[0] * 1.0 - is_finite[1], is_exact=self._optimum.exact is not None)
        rays = _Vertices(with_cost_as_row(cone, "length", 1.0, 1.0).replace(cost=0.0), self._solve)
        if (first := self._solve(rays.model)).status == Status.OPTIMAL:
            yield from rays.all_from(rays.vertex_from(first, rays.model))

    def found(self) -> Optima:
        rays = [ray / np.abs(ray).max() for ray in self._rays]
        floats = self._record([[np.asarray(each, float) + 0.0 for each in part] for part in (self._points, rays)])
        return floats._replace(exact=self._record([self._points, rays])) if self._optimum.exact else floats

    def _record(self, parts: list[list[Any]]) -> Optima:
        points, rays = (tuple(dict(zip(self._names, each.tolist(), strict=True)) for each in part) for part in parts)
        return Optima(self._unique, self._is_complete, points, rays)


class _Vertex(NamedTuple):
    result: Result
    tight: Sides


class _Vertices:
    """Of a model with no costs, which is to be maximised. Each of its `lines` has been cut by holding a free column."""

    def __init__(self, model: Model, solve: Solve) -> None:
        self.model, self._solve = model, solve
        self.lines: list[Any] = []

    def vertex_from(self, result: Result, face: Model) -> _Vertex:
        """Move each nonbasic free variable to an end of its edge, if it has one. A point that is a vertex stays."""
        is_free = np.isinf(self.model.lower) & np.isinf(self.model.upper)
        while len(loose := np.flatnonzero(is_nonbasic(own_statuses(result.basis)[: face.columns]) & is_free)):
            is_free[loose[0]] = False
            edge = _at_zero(face_of(face, _tight(result, face) & is_nonbasic(own_statuses(result.basis))), loose[1:])
            ends = [self._solve(edge.replace(cost=way * np.eye(1, face.columns, loose[0])[0])) for way in (1, -1)]
            end = min(ends, key=lambda each: np.inf if each.objective is None else abs(each.objective))
            if end.status == Status.OPTIMAL:
                result = end
                continue
            assert end.certificate is not None
            self.lines.append(np.array(end.exact.certificate, object) if end.exact else end.certificate.vector)
            self.model, face = _at_zero(self.model, loose[:1]), _at_zero(face, loose[:1])
        return _Vertex(result, _tight(result, self.model))

    def is_alone(self, vertex: _Vertex, face: Model) -> bool:
        away = _toward(face, vertex.tight[0] * 1.0 - vertex.tight[1], is_exact=vertex.result.exact is not None)
        farthest = self._solve(away)
        return farthest.status == Status.OPTIMAL and np.array_equal(_tight(farthest, self.model), vertex.tight)

    def all_from(self, first: _Vertex) -> Iterator[_Vertex]:
        """Each once, beginning with `first`."""
        seen: set[bytes] = set()
        for source in (iter([first]), self._at_random(seen), self._in_turn(first)):
            for vertex in source:
                if (key := vertex.tight.tobytes()) not in seen:
                    seen.add(key)
                    yield vertex

    def _at_random(self, seen: set[bytes]) -> Iterator[_Vertex]:
        """On a large face, nearly every objective has another optimum. These draw each variable to a finite bound."""
        random, is_finite, misses = np.random.default_rng(0), np.isfinite(bounds_of(self.model)), 0
        while misses < MAX_MISSES:
            pulls = (random.integers(0, 8, is_finite.shape) * is_finite).astype(float)
            result, known = self._solve(_toward(self.model, pulls[1] - pulls[0], is_exact=False)), len(seen)
            if result.status == Status.OPTIMAL:
                yield self.vertex_from(result, self.model)
            misses = 0 if len(seen) > known else misses + 1

    def _in_turn(self, first: _Vertex) -> Iterator[_Vertex]:
        """A bound that has had its turn is not held again further down, since those vertices have been found."""
        waiting = [self._faces_below(first, self.model, _may_move(first.result, self.model))]
        while waiting:
            if (below := next(waiting[-1], None)) is None:
                waiting.pop()
            elif (result := self._solve(below[0])).status == Status.OPTIMAL:
                yield (vertex := self.vertex_from(result, below[0]))
                if not self.is_alone(vertex, below[0]):
                    waiting.append(self._faces_below(vertex, *below))

    def _faces_below(self, vertex: _Vertex, face: Model, is_open: Sides) -> Iterator[tuple[Model, Sides]]:
        is_open, bounds = is_open.copy(), bounds_of(face)
        for side, k in np.argwhere(is_open & ~vertex.tight & (bounds[0] < bounds[1])).tolist():
            held = np.zeros_like(is_open)
            is_open[side, k], held[side, k] = False, True
            yield face_of(face, held), is_open


def _values_of(result: Result) -> Any:
    """Of the columns and rows, as floats or as fractions."""
    exact = result.exact
    if exact is not None and exact.x is not None and exact.activities is not None:
        return np.array([*exact.x, *exact.activities], object)
    return np.concatenate((np.asarray(result.x), np.asarray(result.activities)))


def _tight(result: Result, model: Model) -> Sides:
    values, bounds = _values_of(result), bounds_of(model)
    if values.dtype == object:
        system = ExactSystem(model)
        return np.asarray(values == np.array([system.lower, system.upper], object), bool).reshape(bounds.shape)
    return np.asarray(np.abs(values - bounds) <= SAME_VERTEX * (1 + System(model).point(values[: model.columns]).size))


def _toward(model: Model, weights: Reals, *, is_exact: bool) -> Model:
    """With the objective `weights @ (x, A x)`. The weights are whole numbers."""
    n = model.columns
    if not is_exact:
        return model.replace(cost=weights[:n] + np.asarray(Columns(model.matrix).times_multipliers(weights[n:])))
    whole = list(map(exactly, weights.tolist()))
    return model.replace(cost=np.array(ExactSystem(model).reduced_costs([-w for w in whole[n:]], whole[:n]), object))


def _at_zero(model: Model, free: np.typing.NDArray[np.intp]) -> Model:
    lower, upper = model.lower.copy(), model.upper.copy()
    lower[free] = upper[free] = 0.0
    kept: dict[str, Any] = {field: model._decimals[field] for field in ("lower", "upper") if field in model._decimals}
    return model.replace(lower=lower, upper=upper)._with_decimals(kept)


def _may_move(result: Result, face: Model) -> Sides:
    """The finite bounds of the variables that follow a random move of the nonbasic ones. No other can become tight."""
    form, statuses = standard_form(face), own_statuses(result.basis)
    moves = form.lower < form.upper
    if result.exact is None:
        tableau = tableau_of(form.matrix, header_of(form.matrix, statuses))
        tableau.factorise()
        nonbasic = np.asarray(tableau.column_variables)
        rates = tableau.product(moves[nonbasic] * np.random.default_rng(0).uniform(1e6, 2e6, len(nonbasic)))
        moves[np.asarray(tableau.row_variables)[rates == 0]] = False
    return np.asarray(np.isfinite(bounds_of(face)) & moves)
