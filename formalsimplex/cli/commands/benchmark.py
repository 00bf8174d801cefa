"""The project's benchmark: our time over that of HiGHS, row by row against its target."""

from __future__ import annotations

import bz2
import gzip
import math
import os
import platform
import shutil
import sys
import tempfile
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from importlib.metadata import version
from pathlib import Path
from typing import NamedTuple

import click

from formalsimplex.cli import flags, tables, terminal
from formalsimplex.cli.progress import StatusLine
from formalsimplex.cli.request import short_name
from formalsimplex.compare import families, timing
from formalsimplex.compare.experiment import FSSE, SHORT_NAMES
from formalsimplex.compare.peers import PEERS, Finish, is_installed
from formalsimplex.compare.race import claims
from formalsimplex.compare.timing import Timed
from formalsimplex.io.reading import read_quietly
from formalsimplex.io.writing import write_quietly
from formalsimplex.model import Model

OURS = "auto"
RUN_NAMES = {OURS: "ours", "highs": "HiGHS", "clp": "Clp", **SHORT_NAMES}
WORST_SHOWN = 8
PAPER_SIZES = ((400, 600), (1000, 1500))
TRANSPORT_SIZE = (1000, 1000)
# Each pair is a model, and one with ten times its nonzeros.
GROWTH = ((families.transport, (316, 316), (1000, 1000)), (families.paper, (316, 474), (1000, 1500)))


class Figure(NamedTuple):
    """A line of the last table: `ours / reference` may be at most `target`."""

    work: str
    unit: str
    target: float
    ours: float
    reference: float
    clp: float = math.nan


class Benchmark:
    """Each public method is a part: it prints its details, and yields its rows."""

    def __init__(self, folder: Path, only: Sequence[str], shrink: int, time_limit: float, scratch: Path) -> None:
        self._folder, self._only, self._shrink, self._time_limit = folder, only, shrink, time_limit
        self._scratch = scratch
        self._peers = [peer for peer in PEERS if is_installed(peer)]
        self.screen = terminal.console()
        self.unsound: list[Timed] = []

    def netlib(self) -> Iterator[Figure]:
        if timed := self._time_collection("netlib", [OURS, FSSE]):
            work = f"Netlib, {terminal.counted(len(timed), 'model')}"
            yield self._row(f"{work}, shifted geometric mean", 0.7, timed)
            yield self._row(f"{work}, total", 1.0, timed, combine=sum)
            yield self._row(f"{work}, {FSSE}", 1.2, timed, FSSE)

    def kennington(self) -> Iterator[Figure]:
        if timed := self._time_collection("kennington", [OURS]):
            yield self._row(f"Kennington, {terminal.counted(len(timed), 'model')}, shifted geometric mean", 1.0, timed)

    def paper(self) -> Iterator[Figure]:
        for timed in self._time("The paper's family", dict(self._member(families.paper, s) for s in PAPER_SIZES)):
            yield self._row(timed.name, 0.1, [timed])

    def transport(self) -> Iterator[Figure]:
        name, build = self._member(families.transport, TRANSPORT_SIZE)
        yield self._row(name, 1.0, self._time("Transport", {name: build}))
        yield Figure(f"{name}, peak memory", "MB", 1.0, *self._peaks(build()))

    def startup(self) -> Iterator[Figure]:
        script = shutil.which("fsimplex", path=os.path.dirname(sys.executable)) or shutil.which("fsimplex")
        solve = [*([script] if script else [sys.executable, "-m", "formalsimplex"]), "solve", "--json"]
        solve.append(str(self._unpacked("netlib", "afiro")))
        for extra, imports in (([], "numpy, click, pulp"), (["--reader", "direct"], "numpy, click")):
            times = timing.time_commands([*solve, *extra], [sys.executable, "-c", f"import {imports}"])
            yield Figure(f"{' '.join(['solve afiro.mps --json', *extra])}, against import {imports}", "s", 1.3, *times)

    def reading(self) -> Iterator[Figure]:
        yield Figure("Reading osa-14.mps", "s", 0.5, *timing.time_reading(self._unpacked("kennington", "osa-14")))

    def growth(self) -> Iterator[Figure]:
        members = dict(self._member(family, size) for family, *sizes in GROWTH for size in sizes)
        self._time("Growth: a model, and one of ten times its size", members)
        models = ((name, build()) for name, build in members.items())
        rows = [[name, f"{m.nonzeros:,}", *(f"{peak:.0f}" for peak in self._peaks(m))] for name, m in models]
        terminal.heading(self.screen, "Growth: peak MB of a process that reads and solves")
        tables.print_rows(self.screen, ["model", "nonzeros", "ours", "HiGHS"], rows)
        yield from ()

    def _member(self, family: Callable[[int, int], Model], size: tuple[int, int]) -> tuple[str, Callable[[], Model]]:
        first, second = (max(side // self._shrink, 1) for side in size)
        return f"{family.__name__} {first}x{second}", partial(family, first, second)

    def _files(self, collection: str) -> dict[str, Path]:
        files = {short_name(str(path)): path for path in sorted((self._folder / collection).glob("*.mps*"))}
        if not files:
            terminal.fail(f"no models in {self._folder / collection}: give their FOLDER, or set FSIMPLEX_INSTANCES")
        return files

    def _unpacked(self, collection: str, name: str) -> Path:
        packed = self._files(collection).get(name)
        if packed is None:
            terminal.fail(f"{name} is not in {self._folder / collection}")
        unpack: dict[str, Callable[[bytes], bytes]] = {".gz": gzip.decompress, ".bz2": bz2.decompress}
        plain = self._scratch / f"{name}.mps"
        plain.write_bytes(unpack.get(packed.suffix, bytes)(packed.read_bytes()))
        return plain

    def _peaks(self, model: Model) -> list[float]:
        path = self._scratch / "model.mps"
        write_quietly(model, path)
        return [timing.peak_megabytes(path, run, self._time_limit) for run in (OURS, "highs")]

    def _time_collection(self, collection: str, runs: Sequence[str]) -> list[Timed]:
        files = {name: path for name, path in self._files(collection).items() if not self._only or name in self._only}
        if not files:
            terminal.warn(f"--only names no model of {collection}")
            return []
        timed = self._time(
            collection.title(), {name: partial(read_quietly, path) for name, path in files.items()}, runs
        )
        for run in runs:
            self._print_losses(timed, run)
        return timed

    def _time(self, title: str, loads: dict[str, Callable[[], Model]], runs: Sequence[str] = (OURS,)) -> list[Timed]:
        runs = [*runs, *self._peers]
        timed: list[Timed] = []
        with StatusLine() as status:
            for name, load in loads.items():
                status.show(f"{title}: {name}, {len(timed) + 1} of {len(loads)}")
                timed.append(timing.time_solves(name, load, runs, self._time_limit))
        self.unsound += [each for each in timed if not each.is_sound()]
        headers = [header for run in runs for header in (f"{RUN_NAMES[run]} ms", "pivots", "us/pivot")]
        rows = [
            [each.name, _ratio(each.seconds(OURS), each.seconds("highs"))]
            + [cell for finish in each.finishes.values() for cell in _effort(finish)]
            for each in timed
        ]
        terminal.heading(self.screen, title)
        tables.print_rows(self.screen, ["model", "ours/HiGHS", *headers], rows)
        return timed

    def _print_losses(self, timed: Sequence[Timed], run: str) -> None:
        def shifted_ratio(each: Timed) -> float:
            return (each.seconds(run) + timing.SHIFT_SECONDS) / (each.seconds("highs") + timing.SHIFT_SECONDS)

        worst = sorted(timed, key=shifted_ratio, reverse=True)[:WORST_SHOWN]
        losses = [f"{each.name} {shifted_ratio(each):.2f}" for each in worst if shifted_ratio(each) > 1]
        summary = f"Worst for {RUN_NAMES[run]} (shifted, over HiGHS): {', '.join(losses) or 'none is slower'}"
        self.screen.print(terminal.text(summary))

    def _row(
        self,
        work: str,
        target: float,
        timed: Sequence[Timed],
        run: str = OURS,
        combine: Callable[[list[float]], float] = timing.shifted_geometric_mean,
    ) -> Figure:
        return Figure(
            work, "s", target, *(combine([each.seconds(who) for each in timed]) for who in (run, *self._peers))
        )


PARTS = ("netlib", "kennington", "paper", "transport", "startup", "reading", "growth")


def _ratio(ours: float, reference: float) -> str:
    return f"{ours / reference:.2f}" if reference and not math.isnan(ours + reference) else "-"


def _effort(finish: Finish) -> list[str]:
    seconds, pivots = finish.seconds or 0, finish.iterations or 0
    return [f"{1e3 * seconds:,.1f}", f"{pivots:,}", f"{1e6 * seconds / pivots:,.1f}" if pivots else "-"]


def _cells(row: Figure) -> list[str]:
    ratio = row.ours / row.reference
    figures = [f"{terminal.number(figure, digits=4)} {row.unit}" for figure in (row.ours, row.reference)]
    verdict = "-" if math.isnan(ratio) else "met" if ratio <= row.target else "MISSED"
    ratios = [_ratio(row.ours, row.reference), f"{row.target:g}", verdict, _ratio(row.clp, row.reference)]
    return [row.work, *figures, *ratios]


def _setting() -> str:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return (
        f"formalsimplex ({'compiled' if terminal.is_compiled() else 'INTERPRETED'}), highspy {version('highspy')}, "
        f"Python {platform.python_version()}, {platform.machine()}, on {terminal.counted(cores or 1, 'core')}. "
        f"Wall times, the best of {timing.REPEATS} up to {timing.SHORT_SECONDS:g} s. "
        "Clp's are its own, rounded down to steps of 10 ms."
    )


@click.command()
@click.argument("folder", envvar="FSIMPLEX_INSTANCES", default=".", type=click.Path(file_okay=False, path_type=Path))
@click.option("--part", "parts", multiple=True, type=click.Choice(PARTS), help="Run only this part. Repeat it.")
@click.option("--only", default="", metavar="NAME,...", help="Time only these models of Netlib and Kennington.")
@click.option("--shrink", type=flags.POSITIVE_COUNT, default=1, metavar="N", help="Divide generated sizes by N.")
@click.option("--time-limit", type=flags.SECONDS, default=300.0, metavar="S", help="For each solve. Default: 300.")
def command(folder: Path, parts: tuple[str, ...], only: str, shrink: int, time_limit: float) -> None:
    """Time formalsimplex against HiGHS, and against Clp where it is installed.

    FOLDER, or FSIMPLEX_INSTANCES, holds netlib/ and kennington/. The exit code is 6 if we and HiGHS reach no common
    verdict on a model. If Clp alone differs, that is a warning.

    \b
    Example:
      python -m formalsimplex.benchmark models --part netlib --only afiro,25fv47
    """
    if not is_installed("highs"):
        terminal.fail(f"the benchmark needs HiGHS: {PEERS['highs']}")
    with terminal.guarded_output(), tempfile.TemporaryDirectory() as scratch:
        benchmark = Benchmark(folder, only.split(",") if only else [], shrink, time_limit, Path(scratch))
        benchmark.screen.print(_setting())
        rows = [row for part in parts or PARTS for row in getattr(benchmark, part)()]
        if rows:
            terminal.heading(benchmark.screen, "Targets (the reference is HiGHS, unless the row names another)")
            headers = ["work", "ours", "reference", "ratio", "at most", "", "Clp's ratio"]
            tables.print_rows(benchmark.screen, headers, map(_cells, rows))
        for timed in benchmark.unsound:
            tell = terminal.warn if timed.is_sound(without="clp") else terminal.error
            tell(f"no common verdict on {timed.name}: {claims(timed.finishes)}")
    is_sound = all(timed.is_sound(without="clp") for timed in benchmark.unsound)
    sys.exit(0 if is_sound else terminal.ExitCode.NUMERICAL_FAILURE)
