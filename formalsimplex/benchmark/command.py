"""The project's benchmark: our time over that of other solvers in the same run."""

from __future__ import annotations

import platform
import sys
import tempfile
from importlib.metadata import version
from pathlib import Path

import click

from formalsimplex.benchmark import cold, edits, timing, warm, workflows, writing
from formalsimplex.benchmark.bench import Bench, Figure, ratio_text
from formalsimplex.cli import flags, terminal
from formalsimplex.comparison.peers import INTERIOR_POINTS, PEERS, is_installed
from formalsimplex.comparison.race import claims

SECOND_OPINIONS = ("clp", *INTERIOR_POINTS)
PARTS = {
    part.__name__: part
    for part in (
        *(cold.miplib, cold.real, cold.netlib, cold.kennington, cold.hard, cold.applications, cold.untuned),
        *(cold.infeasible, cold.budget, cold.paper, cold.transport, cold.tiny, cold.barrier),
        *(warm.resolve, warm.farkas, edits.edits, warm.threads, warm.flux, cold.startup, cold.reading),
        *(writing.writing, cold.growth, workflows.workflows),
    )
}


def _cells(row: Figure) -> list[str]:
    figures = [f"{terminal.number(figure, digits=4)} {row.unit}" for figure in (row.ours, row.reference)]
    return [row.work, *figures, ratio_text(row.ours, row.reference), ratio_text(row.clp, row.reference)]


def _setting() -> str:
    return (
        f"formalsimplex ({'compiled' if terminal.is_compiled() else 'INTERPRETED'}), highspy {version('highspy')}, "
        f"Python {platform.python_version()}, {platform.machine()}, on one core. "
        f"Wall times, the best of {timing.REPEATS} up to {timing.SHORT_SECONDS:g} s. "
        "Clp's are its own, rounded down to steps of 10 ms."
    )


@click.command()
@click.argument("folder", envvar="FSIMPLEX_INSTANCES", default=".", type=click.Path(file_okay=False, path_type=Path))
@click.option("--part", "parts", multiple=True, type=click.Choice(list(PARTS)), help="Run only this part. Repeat it.")
@click.option("--only", default="", metavar="NAME,...", help="Time only these models and applications.")
@click.option("--shrink", type=flags.POSITIVE_COUNT, default=1, metavar="N", help="Divide generated sizes by N.")
@click.option("--seed", type=click.IntRange(0), default=0, metavar="N", help="Of generated models. Default: 0.")
@click.option("--time-limit", type=flags.SECONDS, default=300.0, metavar="S", help="For each solve. Default: 300.")
def command(folder: Path, parts: tuple[str, ...], only: str, shrink: int, seed: int, time_limit: float) -> None:
    """Time formalsimplex against HiGHS, and against Clp where it is installed.

    FOLDER, or FSIMPLEX_INSTANCES, holds miplib/, real/, netlib/, infeasible/, kennington/ and hard/. The exit code is 6
    if we and HiGHS's simplex reach no common verdict on a model. If another peer differs, that is a warning.

    \b
    Example:
      python -m formalsimplex.benchmark models --part netlib --only afiro,25fv47
    """
    if not is_installed("highs"):
        terminal.fail(f"the benchmark needs HiGHS: {PEERS['highs']}")
    with terminal.guarded_output(), tempfile.TemporaryDirectory() as scratch:
        bench = Bench(folder, only.split(",") if only else [], shrink, seed, time_limit, Path(scratch))
        bench.screen.print(_setting())
        rows = [_cells(row) for part in parts or PARTS for row in PARTS[part](bench)]
        title = "Results (the reference is HiGHS's simplex, unless the row names another)"
        bench.print_table(title, ["work", "ours", "reference", "ratio", "Clp's ratio"], rows)
        for timed in bench.unsound:
            tell = terminal.warn if timed.is_sound(without=SECOND_OPINIONS) else terminal.error
            tell(f"no common verdict on {timed.name}: {claims(timed.finishes)}")
    is_sound = all(timed.is_sound(without=SECOND_OPINIONS) for timed in bench.unsound)
    sys.exit(0 if is_sound else terminal.ExitCode.NUMERICAL_FAILURE)
