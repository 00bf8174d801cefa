"""The parts of the benchmark about a solver that stays open: re-solves, and solves side by side in threads."""

from __future__ import annotations

import math
import time
from collections.abc import Callable, Iterator
from functools import partial
from statistics import geometric_mean

import numpy as np

from formalsimplex.base.tolerances import SAME_OBJECTIVE
from formalsimplex.benchmark import resolves, timing
from formalsimplex.benchmark.bench import Bench, Figure, ratio_text
from formalsimplex.benchmark.resolves import Editor, HighsEditor, Opener, OurEditor
from formalsimplex.cli import terminal
from formalsimplex.driver.solve import solve

EDITED_MODELS = ("share1b", "scfxm1", "bandm", "25fv47", "sctap3")  # From 117 to 1,480 rows.
EDITS = {"bound": resolves.tightened_bounds, "costs": resolves.changed_costs, "rhs": resolves.changed_right_hand_sides}
FLUX_MODEL = "iJO1366"  # COBRApy ships it.
THREADED_MODELS = ("pilot87", "pilot87")


def resolve(bench: Bench) -> Iterator[Figure]:
    loops: dict[str, Callable[[Opener], Editor]] = {}
    for name, load in bench.models("netlib", EDITED_MODELS).items():
        x = np.asarray(solve(model := load()).x)
        loops |= {f"{name}, {kind}": partial(edit, model, x) for kind, edit in EDITS.items()}
    loops["cutting stock"] = partial(resolves.cutting_stock, max(80 // bench.shrink, 10))
    loops["cutting planes"] = partial(resolves.cutting_planes, max(400 // bench.shrink, 1), 30)
    times = {name: _time_a_solve(name, loop) for name, loop in loops.items()}
    rows = [[name, ratio_text(*pair), *(f"{1e6 * each:,.0f}" for each in pair)] for name, pair in times.items()]
    bench.print_table("Re-solves", ["loop", "ours/HiGHS", "ours us", "HiGHS us"], rows)
    work = f"Re-solves, {terminal.counted(len(times), 'loop')}"
    yield Figure(f"{work}, geometric mean", "s", *map(geometric_mean, zip(*times.values(), strict=True)))
    yield Figure(f"{work}, the worst", "s", *max(times.values(), key=lambda pair: pair[0] / pair[1]))


def threads(bench: Bench) -> Iterator[Figure]:
    loaders = bench.models("netlib", THREADED_MODELS)
    if models := [loaders[name]() for name in THREADED_MODELS if name in loaders]:
        yield Figure("Two solves in two threads, against one after the other", "s", *timing.time_threads(models))


def flux(bench: Bench) -> Iterator[Figure]:
    """Flux variability through COBRApy: the least and the most of each reaction at the optimal growth."""
    try:
        import cobra

        from formalsimplex import optlang_interface
    except ImportError:
        terminal.warn("flux variability is left out: it needs COBRApy")
        return
    network, seconds, ranges = cobra.io.load_model(FLUX_MODEL), [], []
    for interface in (optlang_interface, "glpk"):
        network.solver, started = interface, time.perf_counter()
        reactions = network.reactions[:: bench.shrink]
        ranges.append(cobra.flux_analysis.flux_variability_analysis(network, reactions, processes=1).to_numpy())
        seconds.append(time.perf_counter() - started)
    if apart := np.count_nonzero(~np.isclose(ranges[0], ranges[1], SAME_OBJECTIVE, SAME_OBJECTIVE)):
        terminal.warn(f"{FLUX_MODEL}: we and GLPK differ on {apart} of {ranges[0].size} ends of ranges")
    yield Figure(f"Flux variability of {FLUX_MODEL} through COBRApy, against GLPK", "s", *seconds)


def _time_a_solve(name: str, loop: Callable[[Opener], Editor]) -> tuple[float, float]:
    """The mean time of an edit and its solve: ours, and highspy's."""
    rounds = [(loop(OurEditor), loop(HighsEditor)) for _ in range(timing.REPEATS)]
    ours, theirs = ((editor.objectives or [None])[-1] for editor in rounds[0])
    if "cutting planes" not in name and not math.isclose(ours or 0.0, theirs or 0.0, rel_tol=10 * SAME_OBJECTIVE):
        terminal.warn(f"{name}: we end at {ours}, and HiGHS at {theirs}")
    best = [
        min(editor.seconds / max(len(editor.objectives), 1) for editor in side) for side in zip(*rounds, strict=True)
    ]
    return best[0], best[1]
