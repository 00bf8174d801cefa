"""The part of the benchmark that writes models as MPS and as LP."""

from __future__ import annotations

import tempfile
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from numpy.random import default_rng

from formalsimplex.base.lazy import lazy_module
from formalsimplex.benchmark import timing
from formalsimplex.benchmark.bench import Bench, Figure
from formalsimplex.comparison.peers import clocked, loaded_highs
from formalsimplex.io.writing import write_quietly
from formalsimplex.model.model import Model

if TYPE_CHECKING:
    from formalsimplex.benchmark import easy
else:
    easy = lazy_module("formalsimplex.benchmark.easy")

SCALE = 20  # 200,000 rows.


def writing(bench: Bench) -> Iterator[Figure]:
    """One model has whole numbers. In the other most numbers differ, and we write all 17 digits where HiGHS has 15."""
    with tempfile.TemporaryDirectory() as folder:
        for kind in (easy.stock_keeping, easy.one_budget):
            model = Model(*kind(default_rng(bench.seed), SCALE / bench.shrink))
            writers = partial(write_quietly, model), loaded_highs(model).writeModel
            for suffix in ("mps", "lp"):
                measures = [partial(_seconds, write, Path(folder, f"model.{suffix}")) for write in writers]
                work = f"Writing {kind.__name__}, {model.rows:,} rows, as {suffix.upper()}"
                yield Figure(work, "s", *timing.in_turns(measures, timing.REPEATS))


def _seconds(write: Callable[[str], object], path: Path) -> float:
    seconds = clocked(partial(write, str(path)))[1]
    path.unlink()  # This fails if nothing was written.
    return seconds
