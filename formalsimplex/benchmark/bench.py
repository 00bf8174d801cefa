"""What the parts of the benchmark share: the models, the timing of solves, and the tables of details."""

from __future__ import annotations

import bz2
import gzip
import math
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from functools import partial
from pathlib import Path
from statistics import geometric_mean
from typing import NamedTuple

from formalsimplex.benchmark import timing
from formalsimplex.benchmark.timing import Timed
from formalsimplex.cli import tables, terminal
from formalsimplex.cli.progress import StatusLine
from formalsimplex.cli.request import short_name
from formalsimplex.comparison.experiment import SHORT_NAMES
from formalsimplex.comparison.peers import ALL_PEERS, CLP_CLOCK_STEP, PEERS, Finish, is_installed
from formalsimplex.io.reading import read_quietly
from formalsimplex.io.writing import write_quietly
from formalsimplex.model.model import Model
from formalsimplex.model.result import Status
from formalsimplex.model.result_parts import VERDICTS

OURS = "auto"
RUN_NAMES = {OURS: "ours", "highs": "HiGHS", "ipx": "ipx", "hipo": "hipo", "clp": "Clp", **SHORT_NAMES}
WORST_SHOWN = 8
Loaders = dict[str, Callable[[], Model]]


class Figure(NamedTuple):
    """A line of the last table."""

    work: str
    unit: str
    ours: float
    reference: float
    clp: float = math.nan


class Bench:
    def __init__(
        self, folder: Path, only: Sequence[str], shrink: int, seed: int, time_limit: float, scratch: Path
    ) -> None:
        self._folder, self._only, self._time_limit, self._scratch = folder, only, time_limit, scratch
        self.shrink, self.seed = shrink, seed
        self.peers = [peer for peer in PEERS if is_installed(peer)]
        self.screen = terminal.console()
        self.unsound: list[Timed] = []

    def wants(self, name: str) -> bool:
        return not self._only or name in self._only

    def models(self, collection: str, names: Iterable[str] | None = None) -> Loaders:
        """Return a loader for each named model of the collection, or for all. `--only` narrows the choice."""
        files = self._files(collection)
        chosen = [name for name in (files if names is None else names) if name in files and self.wants(name)]
        if not chosen:
            terminal.warn(f"--only names no model of {collection}")
        return {name: partial(read_quietly, files[name], relax=True) for name in chosen}

    def names(self, collection: str) -> list[str]:
        return list(self._files(collection))

    def _files(self, collection: str) -> dict[str, Path]:
        files = {short_name(str(path)): path for path in sorted((self._folder / collection).glob("*.[ml]p*"))}
        if not files:
            terminal.fail(f"no models in {self._folder / collection}: give their FOLDER, or set FSIMPLEX_INSTANCES")
        return files

    def unpacked(self, collection: str, name: str) -> Path:
        packed = self._files(collection).get(name)
        if packed is None:
            terminal.fail(f"{name} is not in {self._folder / collection}")
        unpack: dict[str, Callable[[bytes], bytes]] = {".gz": gzip.decompress, ".bz2": bz2.decompress}
        plain = self._scratch / f"{name}.mps"
        plain.write_bytes(unpack.get(packed.suffix, bytes)(packed.read_bytes()))
        return plain

    def peaks(self, model: Model, peer: str = "highs") -> list[float]:
        path = self._scratch / "model.mps"
        write_quietly(model, path)
        return [timing.peak_megabytes(path, run, self._time_limit) for run in (OURS, peer)]

    def time(self, title: str, loaders: Loaders, runs: Sequence[str] = (OURS,)) -> list[Timed]:
        runs = [*runs, *self.peers]
        timed = self._timed(title, loaders, runs, only_the_fastest=False)
        headers = [header for run in runs for header in (f"{RUN_NAMES[run]} ms", "pivots", "us/pivot")]
        rows = [
            [each.name, ratio_text(each.seconds(OURS), each.seconds("highs"))]
            + [cell for finish in each.finishes.values() for cell in _effort(finish)]
            for each in timed
        ]
        self.print_table(title, ["model", "ours/HiGHS", *headers], rows)
        return timed

    def time_ours(self, name: str, load: Callable[[], Model]) -> Finish:
        return self._timed("Ours alone", {name: load}, [OURS], only_the_fastest=False)[0].finishes[OURS]

    def race(self, title: str, loaders: Loaders) -> list[Timed]:
        """Time our solves against every installed peer, interior-point methods included, and print the table."""
        runs = [OURS, *filter(is_installed, ALL_PEERS)]
        timed = self._timed(title, loaders, runs, only_the_fastest=True)
        rows = [
            [each.name, RUN_NAMES[fastest_peer(each)], ratio_text(*against_the_fastest(each))]
            + [f"{'' if end.status in VERDICTS else '> '}{end.seconds or 0:.3f}" for end in each.finishes.values()]
            for each in timed
        ]
        self.print_table(title, ["model", "fastest", "ratio", *(f"{RUN_NAMES[run]} s" for run in runs)], rows)
        return timed

    def _timed(self, title: str, loaders: Loaders, runs: Sequence[str], *, only_the_fastest: bool) -> list[Timed]:
        timed: list[Timed] = []
        with StatusLine() as status:
            for name, load in loaders.items():
                status.show(f"{title}: {name}, {len(timed) + 1} of {len(loaders)}")
                timed.append(timing.time_solves(name, load, runs, self._time_limit, only_the_fastest=only_the_fastest))
        self.unsound += [each for each in timed if not each.is_sound()]
        return timed

    def print_table(self, title: str, headers: Sequence[str], rows: Sequence[Sequence[str]]) -> None:
        if rows:
            terminal.heading(self.screen, title)
            tables.print_rows(self.screen, list(headers), map(list, rows))

    def print_pairs(self, title: str, noun: str, times: Mapping[str, Sequence[float]]) -> None:
        """Print our time and that of HiGHS for each name, in microseconds."""
        rows = [[name, ratio_text(*pair), *(f"{1e6 * each:,.0f}" for each in pair)] for name, pair in times.items()]
        self.print_table(title, [noun, "ours/HiGHS", "ours us", "HiGHS us"], rows)

    def print_losses(self, timed: Sequence[Timed], run: str) -> None:
        def shifted_ratio(each: Timed) -> float:
            return (each.seconds(run) + timing.SHIFT_SECONDS) / (each.seconds("highs") + timing.SHIFT_SECONDS)

        worst = sorted(timed, key=shifted_ratio, reverse=True)[:WORST_SHOWN]
        losses = [f"{each.name} {shifted_ratio(each):.2f}" for each in worst if shifted_ratio(each) > 1]
        summary = f"Worst for {RUN_NAMES[run]} (shifted, over HiGHS): {', '.join(losses) or 'none is slower'}"
        self.screen.print(terminal.text(summary))

    def figure(
        self,
        work: str,
        timed: Sequence[Timed],
        run: str = OURS,
        combine: Callable[[list[float]], float] = timing.shifted_geometric_mean,
    ) -> Figure:
        return Figure(work, "s", *(combine([each.seconds(who) for each in timed]) for who in (run, *self.peers)))


def mean_and_worst(work: str, pairs: Collection[Sequence[float]]) -> Iterator[Figure]:
    """Yield the geometric mean of these pairs of our time and a reference, and then the pair of the worst ratio."""
    yield Figure(f"{work}, geometric mean", "s", *map(geometric_mean, zip(*pairs, strict=True)))
    yield Figure(f"{work}, the worst", "s", *max(pairs, key=lambda pair: pair[0] / pair[1]))


def fastest_peer(timed: Timed) -> str:
    """Return the fastest peer that has a verdict, else one that ran out of time, else one that failed."""
    ends = {run: finish.status for run, finish in timed.finishes.items() if run != OURS}
    return min(ends, key=lambda run: (ends[run] not in VERDICTS, ends[run] != Status.TIME_LIMIT, _counted(timed, run)))


def against_the_fastest(timed: Timed) -> tuple[float, float]:
    return timed.seconds(OURS), _counted(timed, fastest_peer(timed))


def _counted(timed: Timed, peer: str) -> float:
    """Clp's time counts as at least one step of its clock, and so hides no peer that is timed more finely."""
    return max(timed.seconds(peer), CLP_CLOCK_STEP * (peer == "clp"))


def ratio_text(ours: float, reference: float) -> str:
    return f"{ours / reference:.2f}" if reference and not math.isnan(ours + reference) else "-"


def _effort(finish: Finish) -> list[str]:
    seconds, pivots = finish.seconds or 0, finish.iterations or 0
    return [f"{1e3 * seconds:,.1f}", f"{pivots:,}", f"{1e6 * seconds / pivots:,.1f}" if pivots else "-"]
