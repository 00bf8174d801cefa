"""The parts of the benchmark that solve from nothing. Each prints its details, and yields its figures."""

from __future__ import annotations

import os
import shutil
import sys
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from statistics import geometric_mean

from formalsimplex.benchmark import timing
from formalsimplex.benchmark.bench import OURS, RUN_NAMES, Bench, Figure, Loaders, ratio_text
from formalsimplex.benchmark.timing import Timed
from formalsimplex.cli import terminal
from formalsimplex.compare import families
from formalsimplex.compare.experiment import FSSE
from formalsimplex.compare.peers import CLP_CLOCK_STEP, INTERIOR_POINT
from formalsimplex.compare.race import VERDICTS
from formalsimplex.model.model import Model

PAPER_SIZES = ((400, 600), (1000, 1500))
TRANSPORT_SIZE = (1000, 1000)
TINY = ("afiro", "sc50a", "sc50b", "kb2", "sc105", "adlittle", "blend", "share2b", "stocfor1", "scagr7")
GROWING = ("quantile_regression", "optimal_transport", "energy_planning")


def netlib(bench: Bench) -> Iterator[Figure]:
    if timed := bench.time("Netlib", bench.models("netlib"), [OURS, FSSE]):
        bench.print_losses(timed, OURS)
        bench.print_losses(timed, FSSE)
        work = f"Netlib, {terminal.counted(len(timed), 'model')}"
        yield bench.figure(f"{work}, shifted geometric mean", timed)
        yield bench.figure(f"{work}, total", timed, combine=sum)
        yield bench.figure(f"{work}, {FSSE}", timed, FSSE)


def kennington(bench: Bench) -> Iterator[Figure]:
    if timed := bench.time("Kennington", bench.models("kennington")):
        bench.print_losses(timed, OURS)
        yield bench.figure(f"Kennington, {terminal.counted(len(timed), 'model')}, shifted geometric mean", timed)


def tiny(bench: Bench) -> Iterator[Figure]:
    times = {name: timing.time_tiny(load()) for name, load in bench.models("netlib", TINY).items()}
    rows = [[name, ratio_text(*pair), *(f"{1e6 * each:,.0f}" for each in pair)] for name, pair in times.items()]
    bench.print_table("Tiny models", ["model", "ours/HiGHS", "ours us", "HiGHS us"], rows)
    if times:
        ours, highs = map(geometric_mean, zip(*times.values(), strict=True))
        yield Figure(f"Tiny, {terminal.counted(len(times), 'model')}, geometric mean", "s", ours, highs)


def hard(bench: Bench) -> Iterator[Figure]:
    yield from _against_the_fastest(bench, "Hard", bench.time("Hard", bench.models("hard")))


def applications(bench: Bench) -> Iterator[Figure]:
    from formalsimplex.benchmark.applications import FAMILIES, application

    loaders: Loaders = {
        name: partial(application, name, bench.seed, 1 / bench.shrink) for name in FAMILIES if bench.wants(name)
    }
    yield from _against_the_fastest(bench, "Applications", bench.time("Applications", loaders, [OURS, INTERIOR_POINT]))


def growth(bench: Bench) -> Iterator[Figure]:
    from formalsimplex.benchmark.applications import application

    for name in filter(bench.wants, GROWING):
        loaders: Loaders = {f"{name} x{k}": partial(application, name, bench.seed, k / bench.shrink) for k in (1, 10)}
        small, large = bench.time(f"Growth of {name}", loaders, [OURS, INTERIOR_POINT])
        peer = _fastest_peer(large)
        growths = (
            large.seconds(run) / max(small.seconds(run), CLP_CLOCK_STEP * (run == "clp")) for run in (OURS, peer)
        )
        yield Figure(f"{name}, time at ten times the size, against {RUN_NAMES[peer]}", "times", *growths)
        for label, load in loaders.items():
            yield Figure(f"{label}, peak memory", "MB", *bench.peaks(load()))


def paper(bench: Bench) -> Iterator[Figure]:
    for timed in bench.time("The paper's family", dict(_member(bench, families.paper, size) for size in PAPER_SIZES)):
        yield bench.figure(timed.name, [timed])


def transport(bench: Bench) -> Iterator[Figure]:
    name, build = _member(bench, families.transport, TRANSPORT_SIZE)
    yield bench.figure(name, bench.time("Transport with random costs", {name: build}))
    yield Figure(f"{name}, peak memory", "MB", *bench.peaks(build()))


def startup(bench: Bench) -> Iterator[Figure]:
    script = shutil.which("fsimplex", path=os.path.dirname(sys.executable)) or shutil.which("fsimplex")
    solve = [*([script] if script else [sys.executable, "-m", "formalsimplex"]), "solve", "--json"]
    solve.append(str(bench.unpacked("netlib", "afiro")))
    for extra, imports in (([], "numpy, click, pulp"), (["--reader", "direct"], "numpy, click")):
        times = timing.time_commands([*solve, *extra], [sys.executable, "-c", f"import {imports}"])
        yield Figure(f"{' '.join(['solve afiro.mps --json', *extra])}, against import {imports}", "s", *times)


def reading(bench: Bench) -> Iterator[Figure]:
    yield Figure("Reading osa-14.mps", "s", *timing.time_reading(bench.unpacked("kennington", "osa-14")))


def _member(
    bench: Bench, family: Callable[[int, int], Model], size: tuple[int, int]
) -> tuple[str, Callable[[], Model]]:
    first, second = (max(side // bench.shrink, 1) for side in size)
    return f"{family.__name__} {first}x{second}", partial(family, first, second)


def _fastest_peer(timed: Timed) -> str:
    """One that ran into the time limit counts only if all did."""
    peers = [run for run in timed.finishes if run != OURS]
    return min(peers, key=lambda run: (timed.finishes[run].status not in VERDICTS, _peer_seconds(timed, run)))


def _peer_seconds(timed: Timed, run: str) -> float:
    return max(timed.seconds(run), CLP_CLOCK_STEP) if run == "clp" else timed.seconds(run)


def _against_the_fastest(bench: Bench, title: str, timed: Sequence[Timed]) -> Iterator[Figure]:
    pairs = [(each.seconds(OURS), _peer_seconds(each, _fastest_peer(each))) for each in timed]
    rows = [
        [each.name, RUN_NAMES[_fastest_peer(each)], ratio_text(*pair)] for each, pair in zip(timed, pairs, strict=True)
    ]
    bench.print_table(f"{title}, against the fastest peer on each", ["model", "peer", "ours/peer"], rows)
    if timed:
        work = f"{title}, {terminal.counted(len(timed), 'model')}, against the fastest peer"
        yield Figure(f"{work}, geometric mean", "s", *map(geometric_mean, zip(*pairs, strict=True)))
        yield Figure(f"{work}, the worst", "s", *max(pairs, key=lambda pair: pair[0] / pair[1]))
