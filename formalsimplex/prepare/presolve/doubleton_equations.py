"""An equation with two entries makes one column follow the other. It hands over its bounds and is substituted."""

from __future__ import annotations

try:
    import cython
except ImportError:
    from formalsimplex.base import no_cython as cython

from formalsimplex.base.tolerances import PRESOLVE_PIVOT_SHARE, PRESOLVE_SCALE_GAP

if not cython.compiled:
    from formalsimplex.prepare.presolve.free_columns import is_affordable, substitute
    from formalsimplex.prepare.presolve.lines import MatrixLines
    from formalsimplex.prepare.presolve.presolve_matrix import PresolveMatrix
    from formalsimplex.prepare.presolve.singleton_rows import pass_bounds


def reduce_doubleton_equation(lp: PresolveMatrix, row: int) -> None:
    lines = lp.lines
    leaving, staying = lines.start[row], lines.start[row] + 1
    if _is_better_pivot(lines, staying, leaving):
        leaving, staying = staying, leaving
    leader, follower, pivot = lines.other[staying], lines.other[leaving], lines.value[leaving]
    ratio = -lines.value[staying] / pivot
    if abs(ratio) * PRESOLVE_SCALE_GAP < 1 or not is_affordable(lp, row, follower):
        return
    step = pass_bounds(lp, leader, follower, ratio, lp.lower[row] / pivot)
    if step is not None:
        step.equation, step.entry = row, pivot
        substitute(lp, follower, lines.counterpart[leaving])


def _is_better_pivot(lines: MatrixLines, k: int, rival: int) -> bool:
    """Whether entry k is a better pivot than `rival`: in the shorter column, unless it is much the smaller entry."""
    size, rival_size = abs(lines.value[k]), abs(lines.value[rival])
    length, rival_length = lines.length(lines.other[k]), lines.length(lines.other[rival])
    if length == rival_length or min(size, rival_size) < PRESOLVE_PIVOT_SHARE * max(size, rival_size):
        return bool(size > rival_size)
    return length < rival_length
