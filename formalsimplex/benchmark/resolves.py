"""Loops that edit a model and solve again, written once for our `Solver` and for highspy's own incremental calls.

The clock runs only inside a solver's calls, and the point and the duals, or the Farkas vector, are read after
each solve.
"""

from __future__ import annotations

import time
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, NamedTuple

import numpy as np

from formalsimplex.base.arrays import Ints, Reals
from formalsimplex.base.tolerances import BENCHMARK_MARGIN
from formalsimplex.comparison.peers import loaded_highs
from formalsimplex.driver.solver import Solver
from formalsimplex.model.matrix import Matrix
from formalsimplex.model.model import Model

ROUNDS = 100
EDITED = 5  # Costs, or right-hand sides, in each round.
ROLL_WIDTH = 1000


class PointAndDuals(NamedTuple):
    """For an infeasible model, `duals` is its Farkas vector."""

    objective: float | None
    x: Any
    duals: Any


class Editor(ABC):
    """A solver that stays open. `seconds` and `objectives` record all that follows its first solve."""

    def __init__(self) -> None:
        self.first = self._solve()
        self.seconds = 0.0
        self.objectives: list[float | None] = []

    @contextmanager
    def timed(self) -> Iterator[None]:
        started = time.perf_counter()
        yield
        self.seconds += time.perf_counter() - started

    def solve(self) -> PointAndDuals:
        solution = self._solve()
        self.objectives.append(solution.objective)
        return solution

    @abstractmethod
    def _solve(self) -> PointAndDuals: ...

    @abstractmethod
    def set_bounds(self, column: int, lower: float, upper: float) -> None: ...

    @abstractmethod
    def set_costs(self, columns: Ints, costs: Reals) -> None: ...

    @abstractmethod
    def set_row_bounds(self, rows: Ints, lower: Reals, upper: Reals) -> None: ...

    @abstractmethod
    def add_column(self, rows: Ints, values: Reals, cost: float) -> None: ...

    @abstractmethod
    def add_row(self, columns: Ints, values: Reals, upper: float) -> None: ...


class OurEditor(Editor):
    def __init__(self, model: Model) -> None:
        self._solver = Solver(model)
        super().__init__()

    def _solve(self) -> PointAndDuals:
        result = self._solver.solve()
        return PointAndDuals(
            result.objective, result.x, result.certificate.vector if result.certificate else result.duals
        )

    def set_bounds(self, column: int, lower: float, upper: float) -> None:
        self._solver.set_bounds(column, lower, upper)

    def set_costs(self, columns: Ints, costs: Reals) -> None:
        self._solver.set_costs(columns, costs)

    def set_row_bounds(self, rows: Ints, lower: Reals, upper: Reals) -> None:
        self._solver.set_row_bounds(rows, lower, upper)

    def add_column(self, rows: Ints, values: Reals, cost: float) -> None:
        self._solver.add_column(dict(zip(rows.tolist(), values.tolist(), strict=True)), cost)

    def add_row(self, columns: Ints, values: Reals, upper: float) -> None:
        self._solver.add_row(dict(zip(columns.tolist(), values.tolist(), strict=True)), upper=upper)


class HighsEditor(Editor):
    def __init__(self, model: Model) -> None:
        self._highs = loaded_highs(model)
        self._highs.setOptionValue("simplex_strategy", 0)
        super().__init__()

    def _solve(self) -> PointAndDuals:
        self._highs.run()
        if self._highs.getModelStatus().name != "kOptimal":
            return PointAndDuals(None, None, self._highs.getDualRay()[2])
        solution = self._highs.getSolution()
        return PointAndDuals(self._highs.getObjectiveValue(), solution.col_value, solution.row_dual)

    def set_bounds(self, column: int, lower: float, upper: float) -> None:
        self._highs.changeColBounds(column, lower, upper)

    def set_costs(self, columns: Ints, costs: Reals) -> None:
        self._highs.changeColsCost(len(columns), columns, costs)

    def set_row_bounds(self, rows: Ints, lower: Reals, upper: Reals) -> None:
        self._highs.changeRowsBounds(len(rows), rows, lower, upper)

    def add_column(self, rows: Ints, values: Reals, cost: float) -> None:
        self._highs.addCol(cost, 0.0, np.inf, len(rows), rows, values)

    def add_row(self, columns: Ints, values: Reals, upper: float) -> None:
        self._highs.addRow(-np.inf, upper, len(columns), columns, values)


Opener = Callable[[Model], Editor]


def tightened_bounds(model: Model, x: Reals, opened: Opener) -> Editor:
    """Tighten a bound to cut off the optimum x, solve, and put the bound back, as branching does."""
    editor, random = opened(model), np.random.default_rng(0)
    is_inside = (x > model.lower + BENCHMARK_MARGIN) & (x < model.upper - BENCHMARK_MARGIN)
    for j in random.choice(np.flatnonzero(is_inside), ROUNDS).tolist():
        lower, upper = model.lower.item(j), model.upper.item(j)
        tightened = x.item(j) - 0.1 * min(x.item(j) - lower, 1 + abs(x.item(j)))
        with editor.timed():
            editor.set_bounds(j, lower, tightened)
            editor.solve()
            editor.set_bounds(j, lower, upper)
    return editor


def changed_costs(model: Model, x: Reals, opened: Opener) -> Editor:
    editor, random = opened(model), np.random.default_rng(0)
    for _ in range(ROUNDS):
        columns = _some(random, model.cost != 0)
        costs = model.cost[columns] * random.uniform(0.8, 1.2, len(columns))
        with editor.timed():
            editor.set_costs(columns, costs)
            editor.solve()
    return editor


def changed_right_hand_sides(model: Model, x: Reals, opened: Opener) -> Editor:
    editor, random = opened(model), np.random.default_rng(0)
    sides = np.where(np.isfinite(model.row_upper), model.row_upper, model.row_lower)
    is_movable = np.isfinite(sides) & (sides != 0)
    for _ in range(ROUNDS):
        rows = _some(random, is_movable if is_movable.any() else np.isfinite(sides))
        shift = random.uniform(-0.05, 0.05, len(rows)) * (np.abs(sides[rows]) if is_movable.any() else 1.0)
        lower, upper = model.row_lower[rows] + shift, model.row_upper[rows] + shift
        with editor.timed():
            editor.set_row_bounds(rows, lower, upper)
            editor.solve()
    return editor


def spoiled_right_hand_sides(model: Model, opened: Opener) -> Editor:
    """Move some right-hand sides so far that the model is often infeasible, solve, and put them back."""
    editor, random = opened(model), np.random.default_rng(0)
    sides = np.where(np.isfinite(model.row_upper), model.row_upper, model.row_lower)
    for _ in range(ROUNDS):
        rows = _some(random, np.isfinite(sides))
        shift = random.uniform(-1, 1, len(rows)) * (1 + 2 * np.abs(sides[rows]))
        lower, upper = model.row_lower[rows], model.row_upper[rows]
        moved = lower + shift, upper + shift
        with editor.timed():
            editor.set_row_bounds(rows, *moved)
            editor.solve()
            editor.set_row_bounds(rows, lower, upper)
    return editor


def benders(plants: int, opened: Opener) -> Editor:
    """Buy capacity for a transport with losses. The subproblem's Farkas vector, or its duals, give each cut.

    The editor that is returned is the subproblem's, with the master's time added. J. F. Benders, "Partitioning
    procedures for solving mixed-variables programming problems", Numerische Mathematik 4 (1962), 238-252.
    """
    random, markets, reach = np.random.default_rng(0), 3 * plants, 4
    market, routes = np.repeat(np.arange(markets), reach), np.arange(reach * markets)
    plant, demand = (market // 3 + np.tile(np.arange(reach), markets)) % plants, random.integers(10, 99, markets)
    entries = np.append(np.ones(len(routes)), random.integers(80, 100, len(routes)) / 100)
    matrix = Matrix.from_entries(
        (plants + markets, len(routes)), np.append(plant, plants + market), np.tile(routes, 2), entries
    )
    no_floor, capacities = np.full(plants, -np.inf), np.arange(plants, dtype=np.int32)
    transport = opened(Model(random.integers(1, 9, len(routes)), matrix, np.append(no_floor, demand)))
    master = opened(Model(np.append(random.integers(20, 60, plants), 1), np.ones((1, plants + 1)), row_lower=0))
    x, columns = np.array(master.first.x), np.arange(plants + 1, dtype=np.int32)
    for _ in range(3 * ROUNDS):
        with transport.timed():
            transport.set_row_bounds(capacities, no_floor, x[:plants])
            found = transport.solve()
        if found.objective is not None and found.objective <= x[plants] * (1 + BENCHMARK_MARGIN):
            break
        y = np.array(found.duals)
        cut = np.append(y[:plants], 0.0 if found.objective is None else -1.0)
        used, values = columns[cut != 0], cut[cut != 0]
        with transport.timed():
            master.add_row(used, values, -float(y[plants:] @ demand))
            x = np.array(master.solve().x)
    return transport


def _some(random: np.random.Generator, is_eligible: Any) -> Ints:
    eligible = np.flatnonzero(is_eligible)
    return np.sort(random.choice(eligible, min(EDITED, len(eligible)), replace=False)).astype(np.int32)


def cutting_stock(widths: int, opened: Opener) -> Editor:
    """Column generation. P. C. Gilmore and R. E. Gomory, "A linear programming approach to the cutting-stock problem",
    Operations Research 9 (1961), 849-859."""
    random = np.random.default_rng(0)
    width, demand = random.choice(np.arange(80, 500), widths, replace=False), random.integers(10, 100, widths)
    editor = opened(Model(np.ones(widths), np.diag(ROLL_WIDTH // width), row_lower=demand))
    duals = np.array(editor.first.duals)
    while (pattern := _best_pattern(width, duals)) @ duals > 1 + BENCHMARK_MARGIN:
        rows = np.flatnonzero(pattern).astype(np.int32)
        counts = pattern[rows]
        with editor.timed():
            editor.add_column(rows, counts, 1.0)
            solution = editor.solve()
        duals = np.array(solution.duals)
    return editor


def _best_pattern(width: Any, worth: Reals) -> Reals:
    """Return the pattern of most worth: an unbounded knapsack, by dynamic programming over the roll's length."""
    best, last, step = np.zeros(ROLL_WIDTH + 1), np.full(ROLL_WIDTH + 1, -1), int(width.min())
    for first in range(step, ROLL_WIDTH + 1, step):  # Lengths less than a width apart do not depend on each other.
        lengths = np.arange(first, min(first + step, ROLL_WIDTH + 1))
        gains = np.where(lengths[:, None] >= width, best[np.maximum(lengths[:, None] - width, 0)] + worth, -1.0)
        best[lengths], last[lengths] = gains.max(axis=1), gains.argmax(axis=1)
    pattern, length = np.zeros(len(width)), ROLL_WIDTH
    while last[length] >= 0:
        pattern[last[length]] += 1
        length -= width[last[length]]
    return pattern


def cutting_planes(cuts: int, dimensions: int, opened: Opener) -> Editor:
    """Minimise over the unit ball, which is known only by a tangent that cuts off the latest point."""
    cost = np.random.default_rng(0).normal(size=dimensions)
    editor = opened(Model(cost, np.ones((1, dimensions)), row_upper=dimensions, lower=-1, upper=1))
    x, columns = np.array(editor.first.x), np.arange(dimensions, dtype=np.int32)
    for _ in range(cuts):
        normal = x / np.linalg.norm(x)
        with editor.timed():
            editor.add_row(columns, normal, 1.0)
            solution = editor.solve()
        x = np.array(solution.x)
    return editor
