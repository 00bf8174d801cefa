"""The parts of the benchmark that solve from nothing. Each prints its details, and yields its figures."""

from __future__ import annotations

import math
import os
import shutil
import sys
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from typing import TYPE_CHECKING, Any

from numpy.random import Generator, default_rng

from formalsimplex.base.lazy import lazy_module
from formalsimplex.benchmark import timing
from formalsimplex.benchmark.bench import OURS, Bench, Figure, Loaders, against_the_fastest, mean_and_worst, ratio_text
from formalsimplex.cli import terminal
from formalsimplex.comparison import families
from formalsimplex.comparison.experiment import FSSE
from formalsimplex.comparison.peers import is_installed
from formalsimplex.model.faces import with_cost_as_row
from formalsimplex.model.model import Model, sense_sign

if TYPE_CHECKING:
    from formalsimplex.benchmark import applications as application_models
    from formalsimplex.benchmark import easy
    from formalsimplex.benchmark import untuned as untuned_models
else:
    application_models = lazy_module("formalsimplex.benchmark.applications")
    untuned_models = lazy_module("formalsimplex.benchmark.untuned")
    easy = lazy_module("formalsimplex.benchmark.easy")

PAPER_SIZES = ((400, 600), (1000, 1500))
TRANSPORT_SIZE = (1000, 1000)
BUDGET_SHORTFALL = 0.01
NOT_SHORT_SECONDS = 0.05
TINY = ("afiro", "sc50a", "sc50b", "kb2", "sc105", "adlittle", "blend", "share2b", "stocfor1", "scagr7")
FOR_THE_BARRIER = {"hard": ("dano3mip", "lp22", "nemswrld"), "real": ("miplib_core4284-1064", "miplib_triptim1")}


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
    bench.print_pairs("Tiny models", "model", times)
    if times:
        yield next(mean_and_worst(f"Tiny, {terminal.counted(len(times), 'model')}", times.values()))


def miplib(bench: Bench) -> Iterator[Figure]:
    """Every fourth model, in the order of their names, was kept out of all tuning."""
    loaders = bench.models("miplib")
    held_out = sorted(bench.names("miplib"))[3::4]
    pairs = {each.name: against_the_fastest(each) for each in bench.race("MIPLIB", loaders)}
    groups = {
        "MIPLIB": list(pairs.values()),
        "Held out": [pair for name, pair in pairs.items() if name in held_out],
        f"With the fastest peer over {NOT_SHORT_SECONDS:g} s": [
            pair for pair in pairs.values() if pair[1] >= NOT_SHORT_SECONDS
        ],
    }
    for title, group in groups.items():
        if shifted := [[seconds + timing.SHIFT_SECONDS for seconds in pair] for pair in group]:
            behind = sum(ours > theirs for ours, theirs in group)
            yield from mean_and_worst(
                f"{title}, {terminal.counted(len(group), 'model')}, behind on {behind}, shifted", shifted
            )


def real(bench: Bench) -> Iterator[Figure]:
    yield from _against_the_fastest(bench, "Real", bench.models("real"))


def hard(bench: Bench) -> Iterator[Figure]:
    yield from _against_the_fastest(bench, "Hard", bench.models("hard"))


def infeasible(bench: Bench) -> Iterator[Figure]:
    if timed := bench.time("Infeasible", bench.models("infeasible")):
        yield bench.figure(f"Infeasible, {terminal.counted(len(timed), 'model')}, shifted geometric mean", timed)


def budget(bench: Bench) -> Iterator[Figure]:
    """Time the real and the hard models with a row that asks for a better objective than there is."""
    times = {}
    for name, load in (bench.models("real") | bench.models("hard")).items():
        feasible = bench.time_ours(name, load)
        if optimum := feasible.objective:
            spoiled = bench.time_ours(f"{name} with a budget", partial(_with_a_budget, load, optimum))
            times[name] = spoiled.seconds or 0.0, feasible.seconds or 0.0
    rows = [[name, ratio_text(*pair), *(f"{seconds:.3f}" for seconds in pair)] for name, pair in times.items()]
    bench.print_table("With a budget", ["model", "ratio", "infeasible s", "feasible s"], rows)
    if times:
        yield from mean_and_worst(
            f"With a budget, {terminal.counted(len(times), 'model')}, against none", times.values()
        )


def _with_a_budget(load: Callable[[], Model], optimum: float) -> Model:
    model = load()
    limit = optimum - model.offset - sense_sign(model) * BUDGET_SHORTFALL * abs(optimum)
    return with_cost_as_row(model, "budget", *((-math.inf, limit) if sense_sign(model) > 0 else (limit, math.inf)))


def applications(bench: Bench) -> Iterator[Figure]:
    yield from _against_the_fastest(bench, "Applications", _generated(bench, application_models.FAMILIES.values()))


def untuned(bench: Bench) -> Iterator[Figure]:
    yield from _against_the_fastest(bench, "Untuned", _generated(bench, untuned_models.KINDS))


def growth(bench: Bench) -> Iterator[Figure]:
    large = _generated(bench, easy.STRUCTURES, 10)
    for name, small in _generated(bench, easy.STRUCTURES).items():
        times = (timing.time_solves(name, load, [OURS], math.inf).seconds(OURS) for load in (large[name], small))
        yield Figure(f"{name} at ten times the size, against our time on the small one", "s", *times)


def barrier(bench: Bench) -> Iterator[Figure]:
    for collection, names in FOR_THE_BARRIER.items():
        for name, load in bench.models(collection, names).items():
            yield Figure(f"{name} on two threads, against one", "s", *timing.time_shared(model := load()))
            if is_installed("hipo"):
                yield Figure(f"{name}, peak memory, against hipo", "MB", *bench.peaks(model, "hipo"))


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


def _generated(bench: Bench, kinds: Iterable[Callable[[Generator, float], Any]], scale: float = 1) -> Loaders:
    def build(kind: Callable[[Generator, float], Any]) -> Model:
        return Model(*kind(default_rng(bench.seed), scale / bench.shrink), name=kind.__name__)

    return {kind.__name__: partial(build, kind) for kind in kinds if bench.wants(kind.__name__)}


def _against_the_fastest(bench: Bench, title: str, loaders: Loaders) -> Iterator[Figure]:
    if pairs := list(map(against_the_fastest, bench.race(title, loaders))):
        yield from mean_and_worst(f"{title}, {terminal.counted(len(pairs), 'model')}, against the fastest peer", pairs)
