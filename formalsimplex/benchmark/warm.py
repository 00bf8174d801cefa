"""The parts of the benchmark about a solver that stays open: re-solves, and solves side by side in threads."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from functools import partial
from importlib.util import find_spec
from typing import TYPE_CHECKING

import numpy as np

from formalsimplex.adapters.registry import register
from formalsimplex.adapters.running import NAME
from formalsimplex.base.arrays import Reals
from formalsimplex.base.lazy import lazy_module
from formalsimplex.base.tolerances import SAME_AFTER_ROUNDS, SAME_OBJECTIVE
from formalsimplex.benchmark import resolves, timing
from formalsimplex.benchmark.bench import Bench, Figure, mean_and_worst
from formalsimplex.benchmark.resolves import Editor, HighsEditor, Opener, OurEditor
from formalsimplex.cli import terminal
from formalsimplex.comparison.peers import clocked
from formalsimplex.driver.solve import solve

if TYPE_CHECKING:
    import cobra
else:
    cobra = lazy_module("cobra")

EDITED_MODELS = ("share1b", "scfxm1", "bandm", "25fv47", "sctap3")  # From 117 to 1,480 rows.
EDITS = {"bound": resolves.tightened_bounds, "costs": resolves.changed_costs, "rhs": resolves.changed_right_hand_sides}
SPOILED_MODELS = ("degen2", *EDITED_MODELS)
CELLS = ("iJO1366", "salmonella")  # COBRApy ships them.
THREADED_MODELS = ("pilot87", "pilot87")


def resolve(bench: Bench) -> Iterator[Figure]:
    loops: dict[str, Callable[[Opener], Editor]] = {}
    for name, load in bench.models("netlib", EDITED_MODELS).items():
        x = np.asarray(solve(model := load()).x)
        loops |= {f"{name}, {kind}": partial(edit, model, x) for kind, edit in EDITS.items()}
    loops["cutting stock"] = partial(resolves.cutting_stock, max(80 // bench.shrink, 10))
    loops["cutting planes"] = partial(resolves.cutting_planes, max(400 // bench.shrink, 1), 30)
    times = {name: _time_a_solve(name, loop, ends_alike=name != "cutting planes") for name, loop in loops.items()}
    bench.print_pairs("Re-solves", "loop", times)
    yield from mean_and_worst(f"Re-solves, {terminal.counted(len(times), 'loop')}", times.values())


def farkas(bench: Bench) -> Iterator[Figure]:
    """Time the re-solves that often end with a Farkas vector."""
    models = bench.models("netlib", SPOILED_MODELS)
    loops = {f"{name}, spoiled": partial(resolves.spoiled_right_hand_sides, load()) for name, load in models.items()}
    times = {name: _time_a_solve(name, loop) for name, loop in loops.items()}
    bench.print_pairs("Infeasible re-solves", "loop", times)
    if times:
        yield from mean_and_worst(f"Infeasible re-solves, {terminal.counted(len(times), 'loop')}", times.values())
    benders = partial(resolves.benders, max(60 // bench.shrink, 5))
    yield Figure(
        "A round of Benders' method with Farkas cuts", "s", *_time_a_solve("Benders", benders, ends_alike=False)
    )


def threads(bench: Bench) -> Iterator[Figure]:
    loaders = bench.models("netlib", THREADED_MODELS)
    if models := [loaders[name]() for name in THREADED_MODELS if name in loaders]:
        yield Figure("Two solves in two threads, against one after the other", "s", *timing.time_threads(models))


def flux(bench: Bench) -> Iterator[Figure]:
    """Time gene deletions and then flux variability through COBRApy, against GLPK, after a first solve."""
    if find_spec("cobra") is None:
        terminal.warn("flux variability is left out: it needs COBRApy")
        return
    register("cobra")
    for name in filter(bench.wants, CELLS):
        ours, theirs = (_studies(name, solver, bench.shrink) for solver in (NAME, "glpk"))
        for (study, values, seconds), (_, other, reference) in zip(ours, theirs, strict=True):
            if apart := np.count_nonzero(~np.isclose(values, other, SAME_OBJECTIVE, SAME_OBJECTIVE, equal_nan=True)):
                terminal.warn(f"{study} of {name}: we and GLPK differ on {apart} of {values.size} values")
            yield Figure(f"{study} of {name}, against GLPK", "s", seconds, reference)


def _studies(name: str, solver: str, stride: int) -> Iterator[tuple[str, Reals, float]]:
    cell, analysis = cobra.io.load_model(name), cobra.flux_analysis
    cell.solver = solver
    cell.optimize()
    deletions, seconds = clocked(lambda: analysis.single_gene_deletion(cell, cell.genes[::stride], processes=1))
    yield "Gene deletions", deletions.growth.to_numpy()[np.argsort(list(map(min, deletions.ids)))], seconds
    ranges, seconds = clocked(lambda: analysis.flux_variability_analysis(cell, cell.reactions[::stride], processes=1))
    yield "Flux variability", ranges.to_numpy(), seconds


def _time_a_solve(name: str, loop: Callable[[Opener], Editor], *, ends_alike: bool = True) -> list[float]:
    """The mean time of an edit and its solve: ours, and highspy's."""
    rounds = [(loop(OurEditor), loop(HighsEditor)) for _ in range(timing.REPEATS)]
    ours, theirs = ((editor.objectives or [None])[-1] for editor in rounds[0])
    if ends_alike and not math.isclose(ours or 0.0, theirs or 0.0, rel_tol=SAME_AFTER_ROUNDS):
        terminal.warn(f"{name}: we end at {ours}, and HiGHS at {theirs}")
    return [
        min(editor.seconds / max(len(editor.objectives), 1) for editor in side) for side in zip(*rounds, strict=True)
    ]
