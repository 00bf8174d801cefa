"""Make a floating-point certificate exact, so that a verdict that was right needs no further pivot.

Rounded to fractions, such a vector is off by its round-off and proves nothing. But it comes from a basis, where it is
a short combination of the tableau's rows or columns. That combination is read off and taken of the exact tableau.
"""

from __future__ import annotations

from collections.abc import Mapping
from fractions import Fraction
from heapq import nlargest
from itertools import chain
from math import inf, log2

from formalsimplex.result import Certificate, Status
from formalsimplex.textbook.rational.engine import Verdict, unbounded_along
from formalsimplex.textbook.rational.lu import Sparse, dot, subtract
from formalsimplex.textbook.rational.vertex import Problem, Vertex
from formalsimplex.tolerances import CERTIFICATE_ROUND_OFF


def confirmed(vertex: Vertex, certificate: Certificate | None) -> Verdict | None:
    if certificate is None or certificate.vector is None:
        return None
    guess = {key: Fraction(entry) for key, entry in enumerate(certificate.vector.tolist()) if entry}
    return _farkas(vertex, guess) if certificate.kind == "farkas" else _ray(vertex, guess)


def _farkas(vertex: Vertex, guess: Sparse) -> Verdict | None:
    """On the formal side it is one row. In the primal phase 1 it weighs many, each by a scale factor: a power of 2."""
    problem = vertex.problem
    weights = _significant({basic: dot(problem.matrix[basic], guess) for basic in vertex.rows})
    weights = {basic: _nearest_power_of_two(weight) for basic, weight in weights.items()}
    heaviest = dict(nlargest(1, weights.items(), key=lambda weight: abs(weight[1])))
    for multipliers in chain(map(vertex.frame.lu.solve_transposed, (heaviest, weights)), [guess]):
        if _is_farkas(problem, multipliers):
            return Verdict(Status.INFEASIBLE, multipliers)
    return None


def _nearest_power_of_two(number: Fraction) -> Fraction:
    exponent = round(log2(abs(number.numerator)) - log2(number.denominator))
    return Fraction(2) ** exponent * (1 if number > 0 else -1)


def _is_farkas(problem: Problem, multipliers: Sparse) -> bool:
    """Every solution has y'[A, -I] z = 0, so there is none if that is negative throughout the bounds."""
    most = Fraction()
    for column, lower, upper in zip(problem.matrix, problem.lower, problem.upper, strict=True):
        if weight := dot(column, multipliers):
            bound = upper if weight > 0 else lower
            if abs(bound) == inf:
                return False
            most += weight * Fraction(bound)
    return most < 0


def _ray(vertex: Vertex, guess: Sparse) -> Verdict | None:
    """From a feasible vertex, a ray is the column of one of the nonbasic variables that the guess moves."""
    if vertex.faults(vertex.rows):
        return None
    logicals = range(len(vertex.statuses) - len(vertex.rows), len(vertex.statuses))
    activities: Sparse = {}
    for variable, way in guess.items():
        subtract(activities, -way, vertex.problem.matrix[variable])
    moving = _significant(guess | {logicals[row]: way for row, way in activities.items()})
    for variable in vertex.faults(moving):
        if vertex.reach(variable) == inf and not vertex.ratios(variable):
            return unbounded_along(vertex, variable)
    return None


def _significant(vector: Mapping[int, Fraction]) -> Sparse:
    least = max(map(abs, vector.values()), default=0) * Fraction(CERTIFICATE_ROUND_OFF)
    return {key: entry for key, entry in vector.items() if abs(entry) > least}
