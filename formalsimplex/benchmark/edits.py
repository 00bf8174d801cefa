"""The part of the benchmark that sets a warm solve against a cold one, after edits of every size."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import partial
from itertools import product
from typing import TYPE_CHECKING

import numpy as np
from numpy.random import Generator, default_rng

from formalsimplex.base.arrays import Reals
from formalsimplex.base.lazy import lazy_module
from formalsimplex.benchmark import timing
from formalsimplex.benchmark.bench import Bench, Figure, Loaders, mean_and_worst, ratio_text
from formalsimplex.driver.solve import solve
from formalsimplex.driver.solver import Solver
from formalsimplex.model.model import Model

if TYPE_CHECKING:
    from formalsimplex.benchmark import applications
else:
    applications = lazy_module("formalsimplex.benchmark.applications")

MODELS = {
    "netlib": ("25fv47", "pilot87"),
    "kennington": ("ken-13", "pds-10"),
    "hard": ("dano3mip",),
    "real": ("calliope_urban_scale_1mo", "dcopf_case9241_pegase", "miplib_biella1", "pypsa_stochastic"),
}
SHARES = (0.01, 1.0)  # Of the costs or bounds that one edit changes.
LIMIT_SECONDS = 5.0  # An edit may leave a model on the edge of feasibility, which takes any solver long.
SPREAD, GENERATED_SCALE = 0.3, 0.3


def _costs(solver: Solver, model: Model, x: Reals, share: float, random: Generator) -> None:
    columns = np.flatnonzero(random.random(model.columns) < share)
    solver.set_costs(columns, model.cost[columns] * random.uniform(1 - SPREAD, 1 + SPREAD, len(columns)))


def _right_hand_sides(solver: Solver, model: Model, x: Reals, share: float, random: Generator) -> None:
    rows = np.flatnonzero(random.random(model.rows) < share)
    factors = random.uniform(1 - SPREAD, 1 + SPREAD, len(rows))
    solver.set_row_bounds(rows, model.row_lower[rows] * factors, model.row_upper[rows] * factors)


def _bounds(solver: Solver, model: Model, x: Reals, share: float, random: Generator) -> None:
    """Cut off the optimum: some columns may no longer reach their values."""
    columns = np.flatnonzero((random.random(model.columns) < share) & (x > np.maximum(model.lower, 0.0)))
    solver.set_bounds(columns, upper=np.maximum((1 - SPREAD) * x[columns], model.lower[columns]))


Edit = Callable[[Solver, Model, Reals, float, Generator], None]
EDITS: dict[str, Edit] = {"costs": _costs, "rhs": _right_hand_sides, "bounds": _bounds}


def edits(bench: Bench) -> Iterator[Figure]:
    scale, times = GENERATED_SCALE / bench.shrink, {}
    loaders: Loaders = {}
    for collection, names in MODELS.items():
        loaders |= bench.models(collection, names)
    for name in filter(bench.wants, applications.FAMILIES):
        loaders[name] = partial(applications.application, name, bench.seed, scale)
    for name, load in loaders.items():
        model = load()
        for (kind, edit), share in product(EDITS.items(), SHARES):
            times[f"{name}, {share:.0%} of the {kind}"] = _warm_and_cold(model, edit, share, bench.seed)
    rows = [
        [name, end, ratio_text(warm, cold), f"{warm:.3f}", f"{cold:.3f}"] for name, (warm, cold, end) in times.items()
    ]
    bench.print_table("After an edit", ["edit", "status", "ratio", "warm s", "cold s"], rows)
    shift = timing.SHIFT_SECONDS
    for status in sorted({end for _, _, end in times.values()}):
        pairs = [(warm + shift, cold + shift) for warm, cold, end in times.values() if end == status]
        yield from mean_and_worst(f"Warm against cold, {len(pairs)} edits that end {status}, shifted", pairs)


def _warm_and_cold(model: Model, edit: Edit, share: float, seed: int) -> tuple[float, float, str]:
    """Return the two times, and the status."""
    solver = Solver(model, threads=1)
    x = solver.solve().x
    edit(solver, model, np.zeros(model.columns) if x is None else x, share, default_rng(seed))
    warm, cold = solver.solve(time_limit=LIMIT_SECONDS), solve(solver.model, threads=1, time_limit=LIMIT_SECONDS)
    return warm.seconds, cold.seconds, cold.status
