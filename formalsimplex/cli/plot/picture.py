"""`solve --plot`: the plane of a model with two variables, and otherwise the course of its iterations."""

from __future__ import annotations

from formalsimplex.cli import verdict
from formalsimplex.cli.plot.canvas import figure_at, label
from formalsimplex.cli.plot.course import draw_course
from formalsimplex.cli.plot.path import PivotPath
from formalsimplex.cli.plot.plane import draw_plane
from formalsimplex.cli.terminal import counted
from formalsimplex.model.result import Result

INCHES = 10.5, 6.8
LONGEST_TITLE = 90


def write_picture(result: Result, path: PivotPath | None, file: str) -> list[str]:
    """Draw the result into the file, and return warnings."""
    warnings: list[str] = []
    with figure_at(file, INCHES, warnings.append) as figure:
        if path is None:
            draw_course(figure, result)
        else:
            draw_plane(figure, result, path.visits(result))
        work = f"{counted(result.iterations, 'iteration')}{' on the presolved model' if result.presolved else ''}"
        lines = verdict.headline(result), f"{work}: {verdict.method_and_rule(result)}"
        figure.suptitle("\n".join(label(line, LONGEST_TITLE) for line in lines))
    return warnings
