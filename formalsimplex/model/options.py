"""The choices that steer one solve."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from formalsimplex.model.basis import Basis
from formalsimplex.model.progress import Progress
from formalsimplex.model.result_parts import Stage

METHODS = ("auto", "formal", "primal", "dual")
RULES = (
    "steepest-edge",
    "projected-steepest-edge",
    "devex",
    "dantzig",
    "bland",
    "largest-distance",
    "greatest-improvement",
    "nested",
)
TABLEAU_FORMS = ("auto", "dense", "sparse")


class Options(NamedTuple):
    method: str = "auto"
    rule: Any = None  # One of RULES, "file.py:Class", a PivotRule or its class; None takes the method's default.
    tableau_form: str = "auto"
    presolve: bool | None = None  # True forces the full path, even on a tiny model.
    textbook: bool = False
    exact: bool = False
    relax: bool = False
    trace: bool = False
    ranging: bool = False
    explain: bool = False
    basis: Basis | None = None
    time_limit: float | None = None
    iteration_limit: int | None = None
    seed: int = 0
    barrier: bool | None = None
    threads: int | None = None
    repair: bool = False
    hold: Sequence[str] = ()  # Shell patterns of the rows that a repair may not move.
    optima: int | None = None
    point: Any = None  # A value for each column, or for some by name.
    crossover: bool = True
    cutoff: float | None = None
    log: bool | Callable[[str], object] = False
    # The rest serve the commands, and are not arguments of `solve`.
    scale: bool = True
    plain: bool = False  # Leave out what not every method has: long steps, partial PRICE, sifting and dualisation.
    tally: Any = None  # A `Tally` of simplex/tally.py, which is to count the kinds of iteration.
    on_progress: Callable[[Progress], None] | None = None
    on_stage: Callable[[Stage], None] | None = None
    on_step: Callable[[Any], None] | None = None  # Gets a `Step` for every tableau; implies `textbook`.
